import { d } from 'typegpu';
import parityShader from '../../../../shaders/coding/parity.wgsl?raw';
import { wgsl, writing } from '../../../gpu/wgsl.ts';
import { choice, integer } from '../../../options/fields.ts';
import { unitVector } from '../../../theory/codes/linear.ts';
import { greatestCommonDivisor, product, range } from '../../../theory/integers.ts';
import { defineCode, frameBitsOption } from '../code.ts';
import { blockCode } from './block-code.ts';
import type { BlockDecoder } from './decoders.ts';

const PRODUCT_ITERATIONS = 4;
/** In a longer symbol, whole blocks leave little room for padding. */
const MAX_UNPADDED_BITS = 1024;

const decision = choice('soft', 'hard').default('soft').describe('Decoder input: soft (LLRs) or hard decisions');

/** Min-sum: a check's message to a bit has the sign that the other bits imply, and their least magnitude. */
function minSumDecoder(rows: number, columns: number, odd: boolean): BlockDecoder {
  const iterations = rows > 1 ? PRODUCT_ITERATIONS : 1;
  const checks = [
    ...range(rows).map((row) => range(columns).map((column) => row * columns + column)),
    ...range(rows > 1 ? columns : 0).map((column) => range(rows).map((row) => row * columns + column)),
  ];
  const K = Math.max(1, rows - 1) * (columns - 1);
  return {
    name: rows > 1 ? `Min-sum in ${iterations} iterations` : 'Min-sum',
    complexity: (2 * iterations * checks.flat().length) / K,
    gpu(received, program) {
      const [BLOCKS, WORDS] = [received.length / (rows * columns), Math.ceil(K / 32)];
      const decoded = writing(program.scratch(d.u32, received.rows * BLOCKS * WORDS));
      const sizes = { ROWS: rows, COLUMNS: columns, K, BLOCKS, WORDS, ITERATIONS: iterations };
      const decoder = wgsl(parityShader, { ...sizes, ODD: odd, llr: received.llr, decoded });
      program.each('min-sum', decoder.get('visit'), received.rows, BLOCKS);
      return { rows: received.rows, length: BLOCKS * WORDS, piece: decoder.get('piece') };
    },
    twin(llrs) {
      const beliefs = [...llrs];
      const told = checks.map((check) => check.map(() => 0));
      for (let done = 0; done < iterations; done++) {
        checks.forEach((check, c) => {
          const others = check.map((at, i) => beliefs[at] - told[c][i]);
          check.forEach((at, i) => {
            const rest = others.toSpliced(i, 1);
            told[c][i] = (odd ? -1 : 1) * product(rest.map(Math.sign)) * Math.min(...rest.map(Math.abs));
            beliefs[at] = others[i] + told[c][i];
          });
        });
      }
      const positions = range(K).map((i) => i + Math.floor(i / (columns - 1)));
      return Uint8Array.from(positions, (at) => Number((beliefs[at] || llrs[at]) < 0));
    },
  };
}

export const parity = defineCode({
  type: 'parity',
  help: 'A parity bit after each group of bits. Hard decisions correct nothing',
  options: {
    dataBits: integer(1, 255).default(3).describe('Bits in a group, before its parity'),
    sense: choice('odd', 'even').default('odd').describe('Even or odd parity'),
    frameBits: frameBitsOption,
    decision,
  },
  build({ dataBits, sense, ...options }, context) {
    const length = dataBits + 1;
    const generator = range(dataBits).map((bit) => unitVector(length, bit).fill(1, dataBits));
    const name = `${sense === 'odd' ? 'Odd' : 'Even'} parity(${length}, ${dataBits})`;
    const offset = sense === 'odd' ? unitVector(length, dataBits) : undefined;
    return blockCode(
      { name, generator, offset, designedDistance: 2, decoder: minSumDecoder(1, length, sense === 'odd') },
      options,
      context,
    );
  },
});

export const productParity = defineCode({
  type: 'product-parity',
  help: 'Even parity on each row and each column of a square of bits, sent row by row',
  options: {
    side: integer(2, 16).default(8).describe('Data bits along a side of the square'),
    frameBits: frameBitsOption.describe(
      'Information bits in a frame. By default the fewest squares that fill whole symbols',
    ),
    decision,
  },
  build({ side, ...options }, context) {
    const width = side + 1;
    const generator = range(side ** 2).map((bit) => {
      const inLine = (position: number, own: number): boolean => position === own || position === side;
      const covers = (at: number): boolean =>
        inLine(Math.floor(at / width), Math.floor(bit / side)) && inLine(at % width, bit % side);
      return Uint8Array.from(range(width ** 2), (at) => Number(covers(at)));
    });
    const { symbolBits } = context;
    const unpadded = (side ** 2 * symbolBits) / greatestCommonDivisor(symbolBits, width ** 2);
    const { frameBits = symbolBits <= MAX_UNPADDED_BITS ? unpadded : undefined } = options;
    const definition = {
      name: `Product parity(${side}×${side})`,
      generator,
      designedDistance: 4,
      decoder: minSumDecoder(width, width, false),
    };
    return blockCode(definition, { ...options, frameBits }, context);
  },
});
