import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { report } from '../../src/report/report.ts';
import { run, runPrepared } from '../../src/run/run.ts';
import { webgpuBackend } from '../../src/run/webgpu.ts';
import { sum } from '../../src/theory/integers.ts';
import { device } from '../support/gpu.ts';

const CHOICE = 'fft 16→64';
const experiment = { link: { waveform: { subcarriers: 16 } }, measure: { type: 'ccdf', symbols: 100 } };

async function planUnder(standings, options = {}) {
  const gpu = await device();
  const backend = webgpuBackend(gpu, async () => gpu, { get: async () => standings, set: async () => {} });
  return (await runPrepared(prepare(experiment), backend, options)).curves[0].plan[CHOICE];
}

test('a remembered plan is used, unless it is no longer on offer or a plan is given', async () => {
  const remembering = (name) => ({ plan: { [CHOICE]: name }, tried: [] });
  const usual = await planUnder(undefined);
  expect(usual).not.toBe('lane 4');
  expect(await planUnder(remembering('lane 4'))).toBe('lane 4');
  expect(await planUnder(remembering('gone'))).toBe(usual);
  expect(await planUnder(remembering('lane 4'), { plan: {} })).toBe(usual);
});

test('a profile has the time and the dispatches of each kernel, and changes no count', async () => {
  const link = { waveform: { subcarriers: 16 }, reduction: [{ type: 'slm', candidates: 4 }] };
  const job = { link, measure: { type: 'ccdf', symbols: 2e4 } };
  const [result, plain] = [await run(job, { profileKernels: true }), await run(job)];
  const [{ kernels, busyShare, seconds, tallies }] = result.curves;
  expect(tallies).toEqual(plain.curves[0].tallies);
  expect(plain.curves[0]).not.toHaveProperty('kernels');
  const fft = kernels.find(({ name }) => name === 'fft');
  expect(fft.dispatches).toBeGreaterThanOrEqual(4);
  expect(fft.seconds).toBeGreaterThan(0);
  expect(busyShare).toBeCloseTo(sum(kernels.map((kernel) => kernel.seconds)) / seconds, 6);
  expect(
    report(result)
      .tables.at(-1)
      .rows.map(([name]) => name),
  ).toEqual(kernels.map(({ name }) => name));
});

test('a profile is refused where there are no timestamps', async () => {
  for (const options of [{ backend: 'cpu' }, { baseline: true }])
    await expect(run(experiment, { ...options, profileKernels: true })).rejects.toThrow(/gives no timestamps/);
});
