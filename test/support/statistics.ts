import { expect } from 'vitest';

/** The value lies within the estimate's own 95% interval, doubled to about 4σ, and the margin of the value itself. */
export function expectWithin(estimate, { low, high }, value, margin = 0) {
  expect(value).toBeGreaterThanOrEqual(2 * low - estimate - margin);
  expect(value).toBeLessThanOrEqual(2 * high - estimate + margin);
}
