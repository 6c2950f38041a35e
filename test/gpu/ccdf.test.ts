import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { selectBackend } from '../../src/run/select.ts';
import { selfTest } from '../../src/run/self-test.ts';

const onGpu = (experiment, options) => run(experiment, { backend: 'webgpu', ...options });

// From an independent float64 simulation of `of` symbols. A level's standard error is 0.35 dB / √(symbols × probability),
// and twice that for BPSK.
test.each([
  { modulation: 'qpsk', subcarriers: 64, oversampling: 4, symbols: 4e5, of: 1e8, db: [8.578, 9.775, 10.674] },
  { modulation: 'qpsk', subcarriers: 256, oversampling: 1, symbols: 2e5, of: 1e8, db: [8.9, 10.029, 10.909] },
  { modulation: 'qpsk', subcarriers: 256, oversampling: 4, symbols: 1e5, of: 3e7, db: [9.409, 10.457, 11.279] },
  { modulation: 'qpsk', subcarriers: 4096, oversampling: 4, symbols: 4e3, of: 1e6, db: [10.658, 11.472] },
  { modulation: 'bpsk', subcarriers: 128, oversampling: 6, symbols: 1e5, of: 1e7, db: [8.685, 10.015, 10.97] },
  { modulation: '16qam', subcarriers: 64, oversampling: 4, symbols: 2e5, of: 2e7, db: [8.549, 9.733, 10.619] },
  { modulation: '64qam', subcarriers: 1200, oversampling: 4, symbols: 1e4, of: 2e6, db: [10.152, 11.056] },
])(
  '$modulation, N = $subcarriers, L = $oversampling has the reference levels',
  async ({ modulation, symbols, of, db, ...waveform }) => {
    const probabilities = db.map((_, i) => 10 ** -(i + 1));
    const { curves } = await onGpu({
      link: { modulation, waveform },
      measure: { type: 'ccdf', symbols, probabilities },
    });
    expect(curves[0].levels.map((level) => level.probability)).toEqual(probabilities);
    curves[0].levels.forEach((level, i) => {
      const sigma = (modulation === 'bpsk' ? 0.7 : 0.35) * Math.sqrt((1 / symbols + 1 / of) / level.probability);
      expect(Math.abs(level.db - db[i])).toBeLessThan(4 * sigma + 0.005);
    });
  },
);

test.each([64, 4096])('the tally for N = %i is the same at any batch size', async (subcarriers) => {
  const [{ measurement }] = prepare({ link: { waveform: { subcarriers } } }).curves;
  const runner = await (
    await selectBackend({ backend: 'webgpu' })
  ).load(measurement.parts[0].job, { parts: measurement.parts });
  const whole = await runner.run({ seed: 9, firstFrame: 0, frames: 700 });
  const pieces = new Float64Array(whole.length);
  let firstFrame = 0;
  for (const frames of [1, 16, 333, 50, 300]) {
    (await runner.run({ seed: 9, firstFrame, frames })).forEach((count, i) => (pieces[i] += count));
    firstFrame += frames;
  }
  runner.dispose();
  expect(whole.reduce((a, b) => a + b)).toBe(700);
  expect(pieces).toEqual(whole);
});

test.each([
  { statistic: 'peak', normalisation: 'ensemble' },
  { statistic: 'sample', normalisation: 'ensemble' },
  { statistic: 'sample', normalisation: 'symbol' },
])('%o gives the levels of the cpu backend', async (options) => {
  const experiment = {
    link: { modulation: '16qam', waveform: { subcarriers: 8 } },
    measure: { type: 'ccdf', symbols: 2000, probabilities: [0.5, 0.1, 0.01], ...options },
  };
  const [gpu, cpu] = [await onGpu(experiment), await run(experiment, { backend: 'cpu' })].map(
    ({ curves }) => curves[0].levels,
  );
  expect(gpu).toHaveLength(3);
  gpu.forEach((level, i) => expect(Math.abs(level.db - cpu[i].db)).toBeLessThan(0.011));
});

test('the power of the samples of a wide signal is exponential: ln 10 and ln 100 times the mean at 1e-1 and 1e-2', async () => {
  const measure = { type: 'ccdf', symbols: 1000, probabilities: [0.1, 0.01], statistic: 'sample' };
  const { curves } = await onGpu({ link: { waveform: { subcarriers: 1024, oversampling: 1 } }, measure });
  // 4 standard errors of a million samples are 0.04 dB at 1e-2.
  expect(Math.abs(curves[0].levels[0].db - 3.622)).toBeLessThan(0.04);
  expect(Math.abs(curves[0].levels[1].db - 6.632)).toBeLessThan(0.04);
});

test('a run that is stopped keeps what it counted, which is the start of a whole run', async () => {
  const link = { waveform: { subcarriers: 64 } };
  const stop = new AbortController();
  const onProgress = ({ phase }) => phase === 'running' && stop.abort();
  const stopped = await onGpu({ link, measure: { symbols: 1e12 } }, { signal: stop.signal, onProgress, plan: {} });
  expect(stopped.complete).toBe(false);
  const whole = await onGpu({ link, measure: { symbols: stopped.curves[0].samples } }, { plan: {} });
  expect(stopped.curves[0].histogram).toEqual(whole.curves[0].histogram);
});

test('a result names its plan, which can be asked for; an unknown plan is refused', async () => {
  const experiment = { link: { waveform: { subcarriers: 64 } }, measure: { symbols: 100 } };
  const plan = { 'fft 64→256': 'workgroup 8×8' };
  expect((await onGpu(experiment, { plan })).curves[0].plan).toEqual(plan);
  await expect(onGpu(experiment, { plan: { 'fft 64→256': 'workgroup 9×9' } })).rejects.toThrow(
    /"workgroup 9×9" does not fit/,
  );
});

test('the self-test fails an adapter that counts nothing', async () => {
  const broken = { load: async (job) => ({ plan: {}, run: async () => new Float64Array(job.counters), dispose() {} }) };
  expect((await selfTest(broken).next()).value.passed).toBe(false);
});
