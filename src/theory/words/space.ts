import { range } from '../integers.ts';

/**
 * The words of q-PSK: digit d on a subcarrier is the point exp(j2πd/q).
 * A word is held as the number that its digits spell, the first subcarrier's highest.
 */
export interface WordSpace {
  /** q */
  readonly alphabet: number;
  readonly length: number;
}

export function wordCount({ alphabet, length }: WordSpace): number {
  return alphabet ** length;
}

/** A word of up to 64 bits is worked on as two numbers, since bigints are slow. The low one has this many bits. */
export const LOW_BITS = 24;
const [LOW_SHIFT, LOW_MASK] = [BigInt(LOW_BITS), 2n ** BigInt(LOW_BITS) - 1n];

/** The low and the high part of a word. */
export function partsOf(word: bigint | number): [number, number] {
  if (typeof word === 'number') return [word % 2 ** LOW_BITS, Math.floor(word / 2 ** LOW_BITS)];
  return [Number(word & LOW_MASK), Number(word >> LOW_SHIFT)];
}

/** The position of the first digit that lies in the low part. */
function firstLowDigit({ alphabet, length }: WordSpace): number {
  return Math.max(0, length - LOW_BITS / Math.log2(alphabet));
}

export function digitsOf(word: bigint | number, space: WordSpace): number[] {
  const { alphabet, length } = space;
  const digits = new Array<number>(length);
  const [low, high] = partsOf(word);
  const boundary = firstLowDigit(space);
  for (let k = length - 1, rest = low; k >= 0; k--) {
    if (k === boundary - 1) rest = high;
    digits[k] = rest % alphabet;
    rest = (rest - digits[k]) / alphabet;
  }
  return digits;
}

export function wordOf(digits: readonly number[], alphabet: number): bigint {
  const boundary = firstLowDigit({ alphabet, length: digits.length });
  let [low, high] = [0, 0];
  for (let k = 0; k < boundary; k++) high = high * alphabet + digits[k];
  for (let k = boundary; k < digits.length; k++) low = low * alphabet + digits[k];
  return (BigInt(high) << LOW_SHIFT) | BigInt(low);
}

/** Alphabetical order, for `sort`. */
export function compareWords(a: bigint, b: bigint): number {
  return a < b ? -1 : Number(a > b);
}

export function spell(word: bigint, { alphabet, length }: WordSpace): string {
  return word.toString(alphabet).padStart(length, '0');
}

/** The positions 0..count − 1 in runs of `size`, of which the last may be shorter. */
export function runsOf(count: number, size: number): number[][] {
  return range(Math.ceil(count / size)).map((run) =>
    range(Math.min(size, count - run * size)).map((i) => run * size + i),
  );
}
