import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { range } from '../../src/theory/integers.ts';
import { expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure, seed = 1) =>
  (await run({ seed, link, measure }, { backend: 'webgpu' })).curves[0];

function beyond({ ccdf }, db) {
  const at = ccdf.db.findIndex((edge) => edge > db);
  return { value: ccdf.probability[at], low: ccdf.low[at], high: ccdf.high[at] };
}

test.each([
  ['bpsk', 24],
  ['qpsk', 12],
])(
  '%s at N = %i: over 200 seeds, the intervals cover what enumeration gives 95 times in 100',
  async (modulation, subcarriers) => {
    const link = { modulation, waveform: { subcarriers } };
    const probabilities = [1e-2, 1e-4, 2e-6];
    const exact = await curveOf(link, { method: 'exhaustive', probabilities });
    const places = exact.levels.map(({ db }) => db - 0.01);
    const long = await curveOf(link, { method: 'importance', probabilities, symbols: 1e6 });
    for (const db of places) expectWithin(beyond(long, db).value, beyond(long, db), beyond(exact, db).value);

    const covered = places.map(() => 0);
    for (const seed of range(200)) {
      const curve = await curveOf(link, { method: 'importance', probabilities, symbols: 1e4 }, seed);
      places.forEach(
        (db, i) =>
          (covered[i] += Number(
            beyond(curve, db).low <= beyond(exact, db).value && beyond(exact, db).value <= beyond(curve, db).high,
          )),
      );
    }
    // 190, less 3.3σ of a binomial count; and all 200 would show intervals that are too wide.
    for (const count of covered) expect([count >= 180, count < 200], `${covered}`).toEqual([true, true]);
  },
);

test('QPSK on 256 subcarriers has the levels of an independent float64 run, down to 1e-12', async () => {
  const known = { 1e-3: 11.278, 1e-4: 11.961, 1e-5: 12.546, 1e-7: 13.512, 1e-9: 14.297, 1e-12: 15.239 };
  const { levels } = await curveOf({}, { method: 'importance', probabilities: Object.keys(known).map(Number) });
  expect(levels).toHaveLength(6);
  for (const level of levels) expectWithin(level.db, level, known[level.probability], 0.005);
});
