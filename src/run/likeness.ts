import { sum } from '../theory/integers.ts';

/** f32 rounding tips about one value in a thousand over a boundary, into the next counter or into another decision. */
const TOLERANCE = 0.01;

/** The sum of the differences between some counters and the first as many of others. */
export function gapBetween(expected: Float64Array, found: Float64Array): number {
  return sum(expected.map((count, i) => Math.abs(count - found[i])));
}

/** Whether two tallies of the same frames differ by no more than f32 rounding explains. */
export function areAlike(expected: Float64Array, found: Float64Array): boolean {
  return gapBetween(expected, found) <= 2 * (1 + TOLERANCE * sum(expected));
}
