import { expect, test } from 'vitest';
import { allocationCcdf, extremeValueCcdf, nyquistCcdf } from '../../src/theory/ccdf.ts';
import { add, fromDb, multiply, phasor, ZERO } from '../../src/theory/complex.ts';
import { dft, inverseDft } from '../../src/theory/dft.ts';
import { range } from '../../src/theory/integers.ts';
import { binomialInterval, clusteredInterval } from '../../src/theory/intervals.ts';
import { threefry } from '../../src/theory/threefry.ts';
import { expectRowsClose } from '../support/gpu.ts';
import { THREEFRY } from '../support/known-answers.ts';

test.each(THREEFRY)("Threefry gives Random123's known answer for the counter $counter", ({ counter, key, output }) => {
  expect(threefry(counter, key)).toEqual(output);
});

test.each([1, 2, 13, 64, 210, 396])('the transforms of size %i equal their defining sums', (size) => {
  const input = range(size).map((k) => ({ re: Math.sin(k * k + 1), im: Math.cos(3 * k) }));
  const direct = (sign) =>
    range(size).map((n) => input.map((x, k) => multiply(x, phasor((sign * k * n) / size))).reduce(add, ZERO));
  expectRowsClose([inverseDft(input), dft(input)], [direct(1), direct(-1)], 1e-10);
});

test.each([
  ['1 − (1 − e^−γ)^N', nyquistCcdf, [10.06, 10.95, 11.69]],
  ['eq. 9', extremeValueCcdf, [10.42, 11.25, 11.94]],
  ['eq. 10', allocationCcdf, [10.57, 11.4, 12.09]],
])('%s reaches 1e-2, 1e-3 and 1e-4 at the independently computed levels for N = 256', (_, formula, levels) => {
  // The allocation that the paper gives for an even N: ±1 to ±128, with DC empty.
  const frequencies = range(128).flatMap((l) => [-l - 1, l + 1]);
  levels.forEach((db, i) => {
    expect(formula(fromDb(db - 0.006), frequencies)).toBeGreaterThan(10 ** -(i + 2));
    expect(formula(fromDb(db + 0.006), frequencies)).toBeLessThan(10 ** -(i + 2));
  });
});

test('5 events in 20 trials have the Clopper–Pearson interval 0.0866 to 0.4910', () => {
  expect(binomialInterval(5, 20)).toEqual({ low: expect.closeTo(0.0866, 4), high: expect.closeTo(0.491, 4) });
});

test('rare events in very many trials have the Poisson bounds: 3.689 for none, and 4.795 to 18.39 for ten', () => {
  for (const trials of [1e6, 1e10, 1e14]) {
    expect(binomialInterval(0, trials).low).toBe(0);
    expect(binomialInterval(0, trials).high * trials).toBeCloseTo(3.689, 2);
    expect(binomialInterval(10, trials).low * trials).toBeCloseTo(4.795, 2);
    expect(binomialInterval(10, trials).high * trials).toBeCloseTo(18.39, 2);
  }
});

test('events that fill whole groups count as one event a group', () => {
  const scatter = 50 * (100 - 5) ** 2 + 950 * 5 ** 2;
  const { low, high } = clusteredInterval({ events: 5000, trials: 1e5, groups: 1000, scatter });
  expect(low).toBeCloseTo(binomialInterval(50, 1000).low, 3);
  expect(high).toBeCloseTo(binomialInterval(50, 1000).high, 3);
});
