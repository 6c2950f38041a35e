import shader from '../../../shaders/common/biased.wgsl?raw';
import type { Bits } from '../../gpu/bits.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { range } from '../../theory/integers.ts';
import { randomBits, twinRandomBits } from '../random.ts';
import type { BitRow, Frame } from '../stage.ts';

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
const DIGITS = 24;
const QUAD = 128;

export function biasedBits(ones: number): BitSource {
  const ONES = Math.round(ones * 2 ** DIGITS);
  const digits = range(DIGITS).filter((digit) => ONES % 2 ** (digit + 1) > 0);
  return {
    ones,
    gpu: (rows, length) => ({
      rows,
      length,
      quad: wgsl(shader, { fair: fairBits.gpu(rows, Infinity).quad, ONES, DIGITS }).get('quad'),
    }),
    twin: (frame, rows, length) =>
      fairBits.twin(frame, rows, digits.length && DIGITS * QUAD * Math.ceil(length / QUAD)).map((fair) =>
        new Uint8Array(length).map((_, i) =>
          digits.reduce((bit, digit) => {
            const drawn = fair[(DIGITS * Math.floor(i / QUAD) + digit) * QUAD + (i % QUAD)];
            return (ONES >> digit) & 1 ? bit | drawn : bit & drawn;
          }, ONES >> DIGITS),
        ),
      ),
  };
}
