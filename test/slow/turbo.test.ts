import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';

// Eb/N0, frames and wrong frames of Turbo_N18432_K6144_BCJR_i6_p32_LTE, from AFF3CT's error_rate_references.
// Its scaling is 0.75, but for the LLRs that go into the last iteration.
const AFF3CT = [
  [0.3, 824, 725],
  [0.4, 1148, 644],
  [0.5, 2508, 555],
  [0.6, 13188, 507],
  [0.7, 128480, 500],
];

test("K = 6144 within the default limits has AFF3CT's frame error rates", async () => {
  const link = {
    code: { type: 'turbo', frameBits: 6144, iterations: 6, scaling: 0.75, lastScaling: 1 },
    modulation: 'bpsk',
    waveform: 'none',
  };
  const measure = { type: 'ber', snrDb: AFF3CT.map(([snrDb]) => snrDb), frameErrors: 300, maxFrames: 12000 };
  const [{ points }] = (await run({ link, measure }, { backend: 'webgpu', baseline: true })).curves;
  AFF3CT.forEach(([, frames, errors], i) => {
    const fer = errors / frames;
    const deviation = Math.sqrt(fer * (1 - fer) * (1 / frames + 1 / points[i].frames));
    expect(Math.abs(points[i].fer - fer)).toBeLessThan(4 * deviation);
  });
});
