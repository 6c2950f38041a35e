import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { expectWithin } from '../support/statistics.ts';

const ON_GPU = { backend: 'webgpu' };
const BPSK = { modulation: 'bpsk', waveform: 'none', code: { type: 'none', frameBits: 256 } };

test('autoSnr finds where BPSK has a BER of 1e-2 and of 1e-3 with a few points, also when it is run longer', async () => {
  const measure = { type: 'ber', autoSnr: true, targetBer: [1e-2, 1e-3], frameErrors: 100 };
  const first = await run({ link: BPSK, measure }, ON_GPU);
  const longer = { link: BPSK, measure: { ...measure, frameErrors: 200 } };
  const [resumed, whole] = [await run(longer, { ...ON_GPU, resume: first }), await run(longer, ON_GPU)];
  const [{ targets, points }] = whole.curves;
  expect(resumed.curves[0].points).toEqual(points);
  expect(targets).toHaveLength(2);
  // Q(√(2·Eb/N0)) has these values at 4.323 and 6.790 dB.
  [4.323, 6.79].forEach((db, i) => expectWithin(targets[i].snrDb, targets[i], db));
  expect(points.length).toBeLessThan(16);
  expect(points.at(-1).frames).toBeLessThan(1e4);
  await expect(run(longer, { ...ON_GPU, shard: { index: 1, count: 2 } })).rejects.toThrow(/cannot be split: autoSnr/);
});
