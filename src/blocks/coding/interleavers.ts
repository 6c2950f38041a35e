import deinterleaveShader from '../../../shaders/coding/deinterleave.wgsl?raw';
import interleaveShader from '../../../shaders/coding/interleave.wgsl?raw';
import { bitsFromWords, storedBits, type Bits } from '../../gpu/bits.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { family } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { inversePermutation, range } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import { twinRandomWords } from '../random.ts';
import { passThrough, type Stage } from '../stage.ts';
import type { Code } from './code.ts';

/** Bit i of the output is bit origins[i] of the input. */
export function permuteOnGpu(bits: Bits, origins: readonly number[], program: Program): Bits {
  const externals = { source: storedBits(program)(bits), origins: program.wordTable(origins), LENGTH: bits.length };
  return bitsFromWords(program, 'interleave', wgsl(interleaveShader, externals).get('word'), bits.rows, bits.length);
}

function permutation(makeOrigins: () => readonly number[]): Stage<'bits', 'bits'> {
  const origins = lazy(makeOrigins);
  const destinations = lazy(() => inversePermutation(origins()));
  return {
    gpu(bits, program) {
      return {
        output: permuteOnGpu(bits, origins(), program),
        receive: (soft) => ({
          ...soft,
          llr: wgsl(deinterleaveShader, { received: soft.llr, destinations: program.wordTable(destinations()) }).get(
            'llr',
          ),
        }),
      };
    },
    twin: (rows) => ({
      output: rows.map((bits) => bits.map((_, i) => bits[origins()[i]])),
      receive: (soft) => soft.map((llrs) => llrs.map((_, i) => llrs[destinations()[i]])),
    }),
  };
}

/** Fisher and Yates's shuffle. */
export function shuffled(length: number, seed: number): number[] {
  const places = range(length);
  const words = twinRandomWords({ seed, index: 0 }, 'interleaver', 0, length);
  for (let i = length - 1; i > 0; i--) {
    const other = Math.floor((words[i] / 2 ** 32) * (i + 1));
    [places[i], places[other]] = [places[other], places[i]];
  }
  return places;
}

const defineInterleaver = family<Code, Stage<'bits', 'bits'>>();

export const interleavers = [
  defineInterleaver({ type: 'none', help: 'No interleaver', options: {}, build: () => passThrough() }),
  defineInterleaver({
    type: 'block',
    help: "Writes a frame's coded bits by rows, and reads them by columns",
    options: {
      columns: integer(1, 2 ** 22)
        .optional()
        .describe("Bits in a row. By default one of the code's own words"),
    },
    build(options, { codedBits, wordBits }) {
      const { columns = wordBits } = options;
      if (columns > codedBits)
        refuse('columns', `${columns} is more than the bits of a frame. ${nearest([codedBits])}`);
      const column = (first: number): number[] =>
        range(Math.ceil((codedBits - first) / columns)).map((row) => row * columns + first);
      return { ...permutation(() => range(columns).flatMap(column)), derived: { columns } };
    },
  }),
  defineInterleaver({
    type: 'random',
    help: "One random order of a frame's coded bits, the same in every frame",
    options: {
      pattern: integer(0, 2 ** 32)
        .default(1)
        .describe("The seed of that order, apart from the experiment's"),
    },
    build: ({ pattern }, { codedBits }) => permutation(() => shuffled(codedBits, pattern)),
  }),
] as const;
