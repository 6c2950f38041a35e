import { afterEach, expect, test, vi } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { describeProgress } from '../../src/report/progress.ts';
import { cpuBackend } from '../../src/run/cpu.ts';
import { runPrepared } from '../../src/run/run.ts';

afterEach(() => vi.useRealTimers());

const experiment = { link: { waveform: { subcarriers: 8 }, amplifier: 'rapp' }, measure: { symbols: 10 } };

test.each(['compiles', 'runs a batch'])('a stop acts within a second while the device %s', async (activity) => {
  vi.useFakeTimers();
  const dispose = vi.fn();
  const slowly = (value) => new Promise((resolve) => setTimeout(resolve, 30_000, value));
  const runner = { plan: {}, queued: true, dispose, run: () => slowly(new Float64Array()) };
  const backend = { ...cpuBackend(), load: () => (activity === 'compiles' ? slowly(runner) : Promise.resolve(runner)) };
  const stop = new AbortController();
  const done = vi.fn();
  void runPrepared(prepare(experiment), backend, { signal: stop.signal }).then(done);
  await vi.advanceTimersByTimeAsync(5000);
  stop.abort();
  await vi.advanceTimersByTimeAsync(1000);
  expect(done).toHaveBeenCalledWith(expect.objectContaining({ complete: false }));
  // The buffers are in use until the device has finished.
  expect(dispose).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(30_000);
  expect(dispose).toHaveBeenCalledOnce();
});

test('progress says that it is compiling before each job, with no rate of 0 and no time left', async () => {
  const said = [];
  const twins = cpuBackend();
  const load = (...request) => (said.push('load'), twins.load(...request));
  await runPrepared(prepare(experiment), { ...twins, load }, { onProgress: (now) => said.push(describeProgress(now)) });
  const beforeLoads = said.filter((_, i) => said[i + 1] === 'load');
  expect(beforeLoads).toEqual(Array(3).fill('QPSK, N = 8, rapp amplifier · planning and compiling'));
  expect(said.join()).not.toMatch(/ 0 symbols/);
});
