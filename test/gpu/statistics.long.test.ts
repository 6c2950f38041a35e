import { expect, test } from 'vitest';
import { merge, run } from '../../src/index.ts';
import { fromDb } from '../../src/theory/complex.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { expectWithin } from '../support/statistics.ts';

async function shardsOf(experiment, count) {
  const shards = [];
  for (const i of range(count)) shards.push(await run(experiment, { shard: { index: i + 1, count } }));
  return shards;
}

test('where a frame sends one symbol 8 times, an interval is as wide as that of an eighth of the symbols', async () => {
  const waveform = { subcarriers: 16, oversampling: 2 };
  const code = { type: 'repetition', repetitions: 8, frameBits: 32 };
  const link = { waveform, code, interleaver: { type: 'block', columns: 8 } };
  for (const type of ['ccdf', 'picr']) {
    const levelOf = async (experiment) => (await run(experiment)).curves[0].levels[0];
    const truth = await levelOf({ link: { waveform }, measure: { type, symbols: 2e5, probabilities: 0.1 } });
    const covered = [];
    for (const seed of range(60)) {
      const { low, high } = await levelOf({
        seed: seed + 2,
        link,
        measure: { type, symbols: 4000, probabilities: 0.1 },
      });
      covered.push(Number(low <= truth.db && truth.db <= high));
    }
    // Three standard errors below 95%.
    expect(sum(covered), type).toBeGreaterThanOrEqual(52);
  }
});

const fading = {
  link: { modulation: 'bpsk', waveform: 'none', code: { frameBits: 64 }, channel: 'rayleigh' },
  measure: { type: 'ber', snrDb: [20, 21], frameErrors: 1e9, maxFrames: 64 * 64, minBer: 2e-3 },
};

test('a point after one near minBer holds the frames of every shard, and has the BER of Rayleigh fading', async () => {
  const shards = await shardsOf(fading, 64);
  const { points, warnings } = merge(shards).curves[0];
  expect([points, warnings]).toEqual([(await run(fading)).curves[0].points, undefined]);
  expect(points[1].frames).toBe(64 * 64);
  expectWithin(points[1].ber, points[1], (1 - Math.sqrt(1 / (1 + fromDb(-21)))) / 2);

  const [curve] = shards[5].curves;
  const tallies = curve.tallies.with(1, { frames: 0, places: [], counts: [] });
  const lacking = merge(shards.with(5, { ...shards[5], curves: [{ ...curve, tallies }] })).curves[0];
  expect(lacking).toMatchObject({ points: [points[0]], warnings: [expect.stringMatching(/shard 6 left out a point/)] });
});

test('a merged run that goes on uses no frame of its shards again', async () => {
  const measure = { type: 'ber', snrDb: 10, frameErrors: 2, maxFrames: 256 };
  const merged = merge(await shardsOf({ ...fading, measure }, 2));
  expect(merged.curves[0].samples).toBe(128);
  const endless = { ...fading, measure: { ...measure, frameErrors: 1e9 } };
  const { bitErrors } = (await run(endless, { resume: merged })).curves[0].points[0];
  const fresh = await run(
    { ...fading, measure: { ...endless.measure, maxFrames: 384 } },
    { shard: { index: 3, count: 3 } },
  );
  expect(bitErrors).toBe(merged.curves[0].points[0].bitErrors + fresh.curves[0].points[0].bitErrors);
});

test("a shard's own spectrum has intervals, whichever groups its frames fall into", async () => {
  const experiment = { link: { waveform: { subcarriers: 16 } }, measure: { type: 'spectrum', symbols: 22 * 16 } };
  const [whole, half] = [await run(experiment), await run(experiment, { shard: { index: 2, count: 2 } })];
  expectWithin(half.curves[0].aclrDb.value, half.curves[0].aclrDb, whole.curves[0].aclrDb.value);
});
