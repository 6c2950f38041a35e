import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { distribution } from '../../src/measures/ccdf/distribution.ts';
import { BINS, twinRecord } from '../../src/measures/ccdf/histogram.ts';
import { twinRandomWords } from '../../src/blocks/random.ts';
import { splitCounters } from '../../src/measures/frame-groups.ts';
import { toDb } from '../../src/theory/complex.ts';
import { range } from '../../src/theory/integers.ts';

const exponentials = (seed, count) =>
  twinRandomWords({ seed, index: 0 }, 'data', 0, count).map((word) => -Math.log((word + 0.5) / 2 ** 32));

test.each([
  { values: 'independent values', groups: 1, copies: 1 },
  { values: 'values that come eight times each', groups: 16, copies: 8 },
])('intervals from $values cover the true level in about 95% of samples', ({ groups, copies }) => {
  const covered = range(150).filter((seed) => {
    const tally = new Float64Array(groups * BINS);
    // A floor keeps the histogram short, and leaves the level at 0.1 where it is.
    exponentials(seed, 800).forEach((value, i) =>
      range(copies).forEach(() => twinRecord(tally, i % groups, Math.max(value, 1.8))),
    );
    const [{ low, high }] = distribution(
      groups > 1 ? { groups: splitCounters(tally, BINS) } : { ungrouped: tally, groups: [] },
      [0.1],
    ).levels;
    return low <= toDb(Math.LN10) && toDb(Math.LN10) <= high;
  });
  // Three standard errors below 95%; an interval that always covers is too wide.
  expect(covered.length / 150).toBeGreaterThan(0.896);
  expect(covered.length).toBeLessThan(150);
});

test('a level that the sample cannot support is absent, and the last point is only a bound', async () => {
  const measure = { symbols: 1000, probabilities: [1e-1, 1e-2, 1e-3] };
  const [curve] = (await run({ link: { waveform: { subcarriers: 8 } }, measure }, { backend: 'cpu' })).curves;
  expect(curve.levels.map(({ probability }) => probability)).toEqual([1e-1, 1e-2]);
  expect(curve.histogram.counts.reduce((a, b) => a + b)).toBe(1000);
  expect([curve.ccdf.probability.at(-1), curve.ccdf.high.at(-1)]).toEqual([0, expect.closeTo(3.68e-3, 4)]);
});

test('two BPSK subcarriers always peak at 3.01 dB', async () => {
  const experiment = {
    link: { modulation: 'bpsk', waveform: { subcarriers: 2 } },
    measure: { symbols: 100, probabilities: 0.5 },
  };
  const [curve] = (await run(experiment, { backend: 'cpu' })).curves;
  expect(curve.levels).toEqual([{ probability: 0.5, db: 3.01, low: 3.005, high: 3.015 }]);
});

test.each([
  ['a peak that one symbol in a hundred reaches', { modulation: 'bpsk', waveform: { subcarriers: 8 } }, 9.03],
  ['a constant envelope', { waveform: { type: 'ce-ofdm', subcarriers: 4 } }, 0],
])('a few long frames still give the level of %s', async (_, link, db) => {
  const code = { type: 'convolutional', frameBits: 794 };
  const { curves } = await run(
    { link: { ...link, code }, measure: { symbols: 12_000, probabilities: 1e-3 } },
    { backend: 'cpu' },
  );
  expect(curves[0].levels.map((level) => level.db)).toEqual([db]);
});
