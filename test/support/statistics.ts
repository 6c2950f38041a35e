import erfc from '@stdlib/math-base-special-erfc';
import { expect } from 'vitest';
import { sum } from '../../src/theory/integers.ts';
import { meanInterval } from '../../src/theory/intervals.ts';

/** The value lies within the estimate's own 95% interval, doubled to about 4σ, and the margin of the value itself. */
export function expectWithin(estimate, { low, high }, value, margin = 0) {
  expect(value).toBeGreaterThanOrEqual(2 * low - estimate - margin);
  expect(value).toBeLessThanOrEqual(2 * high - estimate + margin);
}

/** The mean of independent values, with its 95% interval. */
export function meanOf(values) {
  const value = sum(values) / values.length;
  const variance = sum(values.map((one) => (one - value) ** 2)) / (values.length - 1);
  return { value, ...meanInterval(value, variance, values.length) };
}

/** Q(√(2·Eb/N0)) */
export function bpskBer(ebn0Db) {
  return erfc(10 ** (ebn0Db / 20)) / 2;
}
