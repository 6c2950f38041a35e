import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { report } from '../../src/report/report.ts';
import { runTwin } from '../../src/run/cpu.ts';
import { runKernels } from '../support/gpu.ts';
import { expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure) => (await run({ link, measure }, { backend: 'webgpu' })).curves[0];
const importance = { method: 'importance', symbols: 2e4 };

test.each([
  ['bpsk', 'symbol', 'none'],
  ['8psk', 'symbol', 'bartlett'],
  ['16qam', 'symbol', 'none'],
  ['64qam', 'ensemble', 'none'],
])(
  '%s against the %s mean with weighting %s agrees with plain Monte Carlo',
  async (modulation, normalisation, weighting) => {
    const link = { modulation, weighting, waveform: { subcarriers: 14, dcNull: true, oversampling: 2 } };
    const shared = { normalisation, probabilities: [1e-1, 1e-2, 1e-3] };
    const [weighed, plain] = [
      await curveOf(link, { ...importance, ...shared }),
      await curveOf(link, { ...shared, symbols: 3e5 }),
    ];
    expect(weighed.levels).toHaveLength(3);
    for (const { db } of weighed.levels) {
      const [own, other] = [weighed, plain].map(({ ccdf }) => {
        const at = ccdf.db.findIndex((edge) => edge > db - 0.1);
        return { value: ccdf.probability[at], low: ccdf.low[at], high: ccdf.high[at] };
      });
      expectWithin(own.value, own, other.value, other.high - other.low);
    }
  },
);

test('QPSK on 64 subcarriers has the levels of an independent float64 run, down to 1e-12', async () => {
  const known = { 1e-3: 10.676, 1e-5: 12.008, 1e-7: 12.981, 1e-9: 13.736, 1e-12: 14.618 };
  const { levels } = await curveOf(
    { waveform: { subcarriers: 64 } },
    { ...importance, probabilities: Object.keys(known).map(Number) },
  );
  expect(levels).toHaveLength(5);
  for (const level of levels) expectWithin(level.db, level, known[level.probability]);
});

test('weighted tallies add up exactly over batches, and give the curve of the twin, which sums over the phases', async () => {
  const link = { modulation: '16qam', waveform: { subcarriers: 12, oversampling: 2 } };
  const { measurement } = prepare({ link, measure: { ...importance, probabilities: [1e-7] } }).curves[0];
  const [{ job }] = measurement.parts;
  const tally = (firstFrame, frames) => runKernels(job.counters, job.gpu, { firstFrame, frames, hardware: true });
  const [whole, first, second] = [await tally(0, 2000), await tally(0, 777), await tally(777, 1223)];
  expect(whole).toEqual(first.map((count, i) => count + second[i]));

  const twin = runTwin(job, { seed: 1, firstFrame: 0, frames: 2000 });
  const [ours, theirs] = [whole, twin].map((counters) => measurement.summarise([{ frames: 2000, counters }]).ccdf);
  expect(ours.db).toEqual(theirs.db);
  expect(ours.probability.at(-1)).toBeLessThan(1e-7);
  // A symbol within rounding of a bin's edge may fall the other way.
  const close = ours.probability.filter((p, i) => Math.abs(p / theirs.probability[i] - 1) < 1e-3);
  expect(close.length).toBeGreaterThan(0.99 * ours.db.length);
});

test('a link that it does not cover is refused with the reason, and is not offered it', async () => {
  expect(() => prepare({ link: { code: 'parity' }, measure: importance })).toThrow(
    /^measure\.method: .*"parity" makes the subcarriers depend/,
  );
  const offers = async (link) => report(await run({ link, measure: { symbols: 10 } }, { backend: 'cpu' })).offers;
  expect(await offers({ code: 'parity' })).toMatchObject([{ measure: { method: 'auto' } }]);
  expect(await offers({})).toMatchObject([{ measure: { method: 'importance' } }]);
});
