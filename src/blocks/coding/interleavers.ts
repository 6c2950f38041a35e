import shader from '../../../shaders/coding/interleaver.wgsl?raw';
import { bitsFromWords, wordCount } from '../../gpu/graph/bits.ts';
import type { Bits } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { family } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { inversePermutation, range } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import { shuffled } from '../random.ts';
import { passThrough, withLlr, type Stage } from '../stage.ts';
import type { Code, CodeContext } from './code.ts';

export interface Interleaver extends Stage<'bits', 'bits'> {
  /** The interleaver permutes the bits of each OFDM symbol, padding included, and not the bits of a codeword. */
  readonly withinSymbols?: boolean;
}

/** The origin of an output bit that is always 0. */
export const ZERO_BIT = -1;
const RUN_OF_ZEROS = 32;

/** The runs that make one word of the output, as interleaver.wgsl packs them. A run stays within one word of the source. */
function runsOf(origins: readonly number[]): number[] {
  const runs: number[] = [];
  origins.forEach((origin, i) => {
    const before = origins[i - 1];
    const continues = i > 0 && (origin === ZERO_BIT ? before === ZERO_BIT : origin === before + 1 && origin % 32 > 0);
    if (continues) runs[runs.length - 1]++;
    else runs.push(origin === ZERO_BIT ? RUN_OF_ZEROS : 64 * origin);
  });
  return runs;
}

/** Bit i of the output is bit origins[i] of the input. */
export function permuteOnGpu(bits: Bits, origins: readonly number[], program: Program): Bits {
  const words = range(wordCount(origins.length)).map((word) => runsOf(origins.slice(32 * word, 32 * word + 32)));
  const MOST_VECTORS = Math.ceil(words.reduce((most, { length }) => Math.max(most, length), 1) / 4);
  const runs = program.vectorTable(
    words.flatMap((own) => range(4 * MOST_VECTORS).map((i) => own.at(i) ?? RUN_OF_ZEROS)),
  );
  const externals = { source: bits, runs, MOST_VECTORS };
  return bitsFromWords(program, 'interleave', wgsl(shader, externals).get('word'), bits.rows, origins.length);
}

function permutation(makeOrigins: () => readonly number[]): Stage<'bits', 'bits'> {
  const origins = lazy(makeOrigins);
  const destinations = lazy(() => inversePermutation(origins()));
  return {
    gpu(bits, program) {
      return {
        output: permuteOnGpu(bits, origins(), program),
        receive(soft) {
          const externals = { received: soft.llr, destinations: program.wordTable(destinations()) };
          return withLlr(soft, wgsl(shader, externals).get('deinterleavedLlr'));
        },
      };
    },
    twin: (rows) => ({
      output: rows.map((bits) => bits.map((_, i) => bits[origins()[i]])),
      receive: (soft) => soft.map((llrs) => llrs.map((_, i) => llrs[destinations()[i]])),
    }),
  };
}

/** 802.11a's two permutations: a block interleaver of 16 columns, then a rotation of the bits of each axis. */
export function wifiDestinations(symbolBits: number, bitsPerPoint: number): number[] {
  const axisBits = Math.max(1, bitsPerPoint / 2);
  return range(symbolBits).map((k) => {
    const i = (symbolBits / 16) * (k % 16) + Math.floor(k / 16);
    return axisBits * Math.floor(i / axisBits) + ((i + symbolBits - Math.floor((16 * i) / symbolBits)) % axisBits);
  });
}

const defineInterleaver = family<Code & CodeContext, Interleaver>();

export const interleavers = [
  defineInterleaver({ type: 'none', help: 'No interleaver', options: {}, build: () => passThrough<'bits'>() }),
  defineInterleaver({
    type: 'block',
    help: "Writes a frame's coded bits by rows, and reads them by columns",
    options: {
      columns: integer(1, 2 ** 22)
        .optional()
        .describe(
          "Bits in a row. By default one of the code's own words, or for a code without short words about the root of the frame's bits",
        ),
    },
    build(options, { codedBits, wordBits }) {
      // One column, or one row, would leave the bits in their order.
      const { columns = wordBits > 1 && wordBits < codedBits ? wordBits : Math.round(Math.sqrt(codedBits)) } = options;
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
        .describe("The seed of the permutation, apart from the experiment's"),
    },
    build: ({ pattern }, { codedBits }) => permutation(() => shuffled(codedBits, pattern)),
  }),
  defineInterleaver({
    type: '802.11',
    help: 'The two permutations of 802.11a, within each symbol',
    options: {},
    build(_, { codedBits, symbolBits, modulation, grid }) {
      const { bitsPerPoint } = modulation.constellation;
      if ((bitsPerPoint > 1 && bitsPerPoint % 2 === 1) || symbolBits % (16 * Math.max(1, bitsPerPoint / 2)) !== 0)
        refuse(
          '',
          `a symbol of ${symbolBits} bits does not make 16 columns of whole axes. Use a multiple of 16 data subcarriers, and no 8psk or cross QAM.`,
        );
      if (!grid && codedBits % symbolBits !== 0)
        refuse(
          '',
          `without a waveform nothing pads ${codedBits} coded bits to whole blocks of ${symbolBits}. Use "ofdm", or change link.code.frameBits.`,
        );
      const stage = permutation(() => {
        const origins = inversePermutation(wifiDestinations(symbolBits, bitsPerPoint));
        return range(grid ? symbolBits : codedBits).map((i) => i - (i % symbolBits) + origins[i % symbolBits]);
      });
      return { ...stage, withinSymbols: true };
    },
  }),
] as const;
