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

export function digitsOf(word: number, { alphabet, length }: WordSpace): number[] {
  const digits = new Array<number>(length);
  for (let k = length - 1, rest = word; k >= 0; k--) {
    const higher = Math.floor(rest / alphabet);
    digits[k] = rest - higher * alphabet;
    rest = higher;
  }
  return digits;
}

export function wordOf(digits: readonly number[], alphabet: number): number {
  return digits.reduce((word, digit) => word * alphabet + digit, 0);
}

export function spell(word: number, { alphabet, length }: WordSpace): string {
  return word.toString(alphabet).padStart(length, '0');
}

/** The places 0..count − 1 in runs of `size`, of which the last may be shorter. */
export function runsOf(count: number, size: number): number[][] {
  return range(Math.ceil(count / size)).map((run) =>
    range(Math.min(size, count - run * size)).map((i) => run * size + i),
  );
}
