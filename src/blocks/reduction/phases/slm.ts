import slmShader from '../../../../shaders/reduction/slm.wgsl?raw';
import { wgsl } from '../../../gpu/wgsl.ts';
import { integer } from '../../../options/fields.ts';
import { range } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { twinRandomWords } from '../../random.ts';
import { defineReduction, patternOption } from '../reduction.ts';
import { breadthFor, rotationMethod } from './rotation.ts';

export const slm = defineReduction({
  type: 'slm',
  help: 'Selected mapping: the lowest peak among fixed random rotations of the data subcarriers. The receiver is told which',
  options: {
    candidates: integer(1, 1024).default(8).describe('Rotations to try, U. The first leaves the symbol as it is'),
    patternSeed: patternOption,
  },
  build({ candidates, patternSeed }, context) {
    const words = Math.ceil(context.grid.subcarriers / 16);
    // A receiver needs its pilots as they are, so their two bits in each word are cleared.
    const pilotBits = (word: number): number =>
      range(16).reduce((bits, i) => (bits << 2) | (context.waveform.pilots?.has(16 * word + i) ? 3 : 0), 0);
    const table = lazy(() =>
      range(candidates).map((candidate) =>
        twinRandomWords({ seed: patternSeed, index: 0 }, 'pattern', candidate, words)
          .slice(0, words)
          .map((word, i) => (candidate > 0 ? (word & ~pilotBits(i)) >>> 0 : 0)),
      ),
    );
    const breadth = breadthFor(candidates, context);
    return rotationMethod(
      {
        breadth,
        rounds: Math.ceil(candidates / breadth),
        bits: Math.ceil(Math.log2(candidates)),
        propose: (_, round, place) => Math.min(round * breadth + place, candidates - 1),
        quarterTurns: (candidate, k) => (table()[candidate][k >> 4] >>> (30 - 2 * (k % 16))) & 3,
        candidates,
        gpu: (program) =>
          wgsl(slmShader, {
            table: program.wordTable(table().flat()),
            WORDS: words,
            BREADTH: breadth,
            CANDIDATES: candidates,
          }),
      },
      context,
    );
  },
});
