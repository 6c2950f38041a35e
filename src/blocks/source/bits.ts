import shader from '../../../shaders/common/biased.wgsl?raw';
import { computedBits } from '../../gpu/graph/bits.ts';
import type { Bits } from '../../gpu/graph/nodes.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { range, unpackBits } from '../../theory/integers.ts';
import type { BitRow, Frame } from '../frame.ts';
import { randomBits, twinRandomBits, twinRandomWords } from '../random.ts';

/** The data of a link's frames. */
export interface BitSource {
  /** The probability of a 1. Absent where the bits are fair. */
  readonly ones?: number;
  gpu(rows: number, length: number): Bits;
  twin(frame: Frame, rows: number, length: number): BitRow[];
}

export const fairBits: BitSource = {
  gpu: (rows, length) => randomBits('data', rows, length),
  twin: (frame, rows, length) => twinRandomBits(frame, 'data', rows, length),
};

/** A probability is rounded to this many binary digits. */
export const DIGITS = 24;
const VECTOR = 128;

/** A word whose bits are 1 with a probability. From its lowest binary digit up, a 1 ORs a fair word in and a 0 ANDs it. */
export function biasedWord(ones: number, fair: (digit: number) => number): number {
  const scaled = Math.round(ones * 2 ** DIGITS);
  let word = -(scaled >> DIGITS);
  for (let digit = 0; digit < DIGITS; digit++)
    if (scaled % 2 ** (digit + 1) > 0) word = (scaled >> digit) & 1 ? word | fair(digit) : word & fair(digit);
  return word;
}

export function biasedBits(ones: number): BitSource {
  const ONES = Math.round(ones * 2 ** DIGITS);
  return {
    ones,
    gpu: (rows, length) =>
      computedBits(
        { rows, length },
        wgsl(shader, { fair: fairBits.gpu(rows, Infinity).vector, ONES, DIGITS }).get('vector'),
      ),
    twin: (frame, rows, length) =>
      range(rows).map((row) => {
        const fair = twinRandomWords(frame, 'data', row, 4 * DIGITS * Math.ceil(length / VECTOR));
        const words = range(Math.ceil(length / 32)).map((i) =>
          biasedWord(ones, (digit) => fair[4 * (DIGITS * (i >> 2) + digit) + (i & 3)]),
        );
        return unpackBits(words, length);
      }),
  };
}
