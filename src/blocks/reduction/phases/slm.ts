import slmShader from '../../../../shaders/reduction/slm.wgsl?raw';
import { wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { integer } from '../../../options/fields.ts';
import { range } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { twinRandomWords } from '../../random.ts';
import { defineReduction, patternOption, type ReductionContext } from '../reduction.ts';
import { orBlind, repetitionsOf, sideInformationOptions, signallingAcrossBand } from '../side-information.ts';
import type { Reduction, Signalling } from '../reduction.ts';
import { blindCandidate, signalledCandidate } from './detection.ts';
import { breadthFor, rotationMethod, type RotationSearch } from './rotation.ts';
import { nearest } from '../../../options/phrases.ts';
import { prominence } from '../../../options/prominence.ts';
import { jointOption, sharingOf } from '../joint.ts';
import { selectionMethod } from '../selection/select.ts';
import { type Sequences, MAX_CANDIDATES, sequencesOption, sequencesOf } from '../selection/sequences.ts';

const USUAL_CANDIDATES = 8;
/** Random patterns that differ at all do so within this many subcarriers. */
const COMPARED_SUBCARRIERS = 64;

/**
 * A candidate's quarter turns, 16 to a word: random, or the user's on the data subcarriers. Pilots are not rotated, and
 * signalling subcarriers carry the candidate's index in BPSK.
 */
function patternOf(
  candidate: number,
  source: number | NonNullable<Sequences['quarterTurns']>,
  { grid, waveform, dataSubcarriers }: ReductionContext,
  signalling?: Signalling,
): number[] {
  const count = Math.ceil(grid.subcarriers / 16);
  const words =
    typeof source === 'number' && candidate > 0
      ? twinRandomWords({ seed: source, index: 0 }, 'pattern', candidate, count).slice(0, count)
      : new Array<number>(count).fill(0);
  const set = (position: number, turns: number): void => {
    const shift = 30 - 2 * (position % 16);
    words[position >> 4] = ((words[position >> 4] & ~(3 << shift)) | (turns << shift)) >>> 0;
  };
  if (typeof source !== 'number')
    dataSubcarriers().forEach((position, point) => set(position, source(candidate, point)));
  for (const position of waveform.pilots?.keys() ?? []) set(position, 0);
  signalling?.positions.forEach((copies, bit) =>
    copies.forEach((position) => set(position, 2 * ((candidate >> bit) & 1))),
  );
  return words;
}

/** Refuses a link on which blind detection would fail even without noise. */
function checkBlind(
  candidates: number,
  quarterTurns: RotationSearch['quarterTurns'],
  { grid, waveform, constellation }: ReductionContext,
): void {
  if (constellation.family === 'custom')
    refuse(
      'sideInformation',
      '"blind" relies on the symmetries of PSK and QAM, and these points are your own. Use "known" or "sent".',
    );
  if (waveform.precoder)
    refuse(
      'sideInformation',
      '"blind" looks for the constellation on each subcarrier, and a DFT has spread the points over all. Use "sent".',
    );
  const compared = range(grid.subcarriers)
    .filter((position) => !waveform.pilots?.has(position))
    .slice(0, COMPARED_SUBCARRIERS);
  const patterns = range(candidates).map((candidate) =>
    compared.map((position) => quarterTurns(candidate, position) % 2).join(''),
  );
  if (new Set(patterns).size < candidates)
    refuse(
      'candidates',
      `a blind receiver cannot tell all ${candidates} apart on ${compared.length} subcarriers. Use fewer, or other patterns.`,
    );
}

export const slm = defineReduction({
  type: 'slm',
  help: 'Selected mapping: the lowest peak among fixed random rotations of the data subcarriers',
  options: {
    candidates: integer(1, MAX_CANDIDATES)
      .optional()
      .describe(
        `Rotations to try, U. The first random one leaves the symbol as it is. By default ${USUAL_CANDIDATES}, or all your own`,
      )
      .register(prominence, { leading: true }),
    patternSeed: patternOption,
    sequences: sequencesOption,
    joint: jointOption,
    ...sideInformationOptions,
    sideInformation: orBlind,
  },
  build({ patternSeed, ...given }, context) {
    const { candidates = given.sequences?.length ?? USUAL_CANDIDATES } = given;
    if (candidates > (given.sequences?.length ?? Infinity))
      refuse(
        'candidates',
        `${candidates} are more than the rows of sequences. ${nearest([given.sequences?.length ?? 0])}`,
      );
    const own = given.sequences && sequencesOf(given.sequences.slice(0, candidates), context);
    const [sharing, blind] = [sharingOf(given, context), given.sideInformation === 'blind'];
    const bits = Math.ceil(Math.log2(candidates));
    const repetitions = repetitionsOf(given);
    const signalling = repetitions && bits > 0 ? signallingAcrossBand(bits, repetitions, context) : undefined;
    const finished = (method: Reduction, check?: () => void): Reduction => ({
      ...method,
      check: (layout) => (own?.check(layout), check?.()),
      derived: { candidates, repetitions },
      unused: { ...method.unused, patternSeed: own && 'the sequences are your own' },
    });
    if (own && !own.quarterTurns) {
      if (blind) refuse('sideInformation', '"blind" takes sequences of 1, j, −1 and −j alone. Use "known" or "sent".');
      return finished(selectionMethod(own.candidates, sharing, signalling, context));
    }
    const table = lazy(() =>
      range(candidates).map((candidate) => patternOf(candidate, own?.quarterTurns ?? patternSeed, context, signalling)),
    );
    const quarterTurns = (candidate: number, k: number): number =>
      (table()[candidate][k >> 4] >>> (30 - 2 * (k % 16))) & 3;

    const breadth = breadthFor(candidates, context);
    const search: RotationSearch = {
      breadth,
      rounds: Math.ceil(candidates / breadth),
      bits: blind ? 0 : bits,
      quarterTurns,
      candidates,
      propose: (_, round, position) => Math.min(round * breadth + position, candidates - 1),
      detector: blind
        ? blindCandidate(candidates, quarterTurns, context)
        : signalling && signalledCandidate(signalling, 1, candidates, context),
      gpu: (program) =>
        wgsl(slmShader, {
          table: program.wordTable(table().flat()),
          WORDS: table()[0].length,
          BREADTH: breadth,
          CANDIDATES: candidates,
        }),
    };
    return finished(
      rotationMethod(search, sharing, context),
      blind ? () => checkBlind(candidates, quarterTurns, context) : undefined,
    );
  },
});
