import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { now, Pace } from '../../src/gpu/pace.ts';
import { batchCounters, twinFlagForHost } from '../../src/measures/verification.ts';
import { batches } from '../../src/run/batches.ts';
import { nextCheck } from '../../src/run/stop-rule.ts';
import { range } from '../../src/theory/integers.ts';
import { busyShare, modelRunner, sleep } from '../support/device-model.ts';

// The loop that feeds a device, against models of devices, on a fake clock.

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const job = { counters: 1, costPerFrame: 2000, cuttable: true };
const after = (seconds) => (endedAt) => endedAt + seconds;

/** Each tally of a span counts its frames whose number is a multiple of `every`. */
const multiplesOf =
  (every) =>
  ({ firstFrame, frames, cuts }) => {
    const before = [0, ...cuts, frames].map((frame) => Math.ceil((firstFrame + frame) / every));
    return Float64Array.from(range(cuts.length + 1), (i) => before[i + 1] - before[i]);
  };

async function feed(part, model, { hostSeconds = 0 } = {}) {
  const runner = modelRunner({ heardAt: after(0.01), counters: multiplesOf(1), ...model });
  const start = now();
  const running = (async () => {
    let tally;
    for await (tally of batches(runner, part, 1, new Pace(part.job.costPerFrame))) await sleep(hostSeconds);
    return { tally, end: now() };
  })();
  await vi.runAllTimersAsync();
  const { tally, end } = await running;
  const longest = Math.max(...runner.log.map(({ from, to }) => to - from));
  return { tally, log: runner.log, seconds: end - start, longest, busy: busyShare(runner, start, end) };
}

test.each([
  [10, '10 ms of latency', after(0.01), 0],
  [20, "Firefox's timer of 100 ms", (endedAt) => Math.ceil(10 * endedAt + 1e-9) / 10, 0],
  [60, 'a host that takes 150 ms over each batch', after(0.01), 0.15],
])('a fast device is busy for 90 percent of a job of %i s, with %s', async (seconds, _, heardAt, hostSeconds) => {
  const part = { job, frames: 9e9 * seconds };
  const { tally, busy, longest } = await feed(part, { secondsFor: (frames) => frames / 9e9, heardAt }, { hostSeconds });
  expect(tally).toEqual({ frames: part.frames, counters: Float64Array.of(part.frames) });
  expect(busy).toBeGreaterThan(0.9);
  expect(longest).toBeLessThan(1.1);
});

test.each([0.15, 0.6, 1.3])(
  'where one frame takes %f s and 4096 take no longer, batches fill the device',
  async (serial) => {
    const secondsFor = (frames) => serial * Math.max(1, frames / 4096);
    const { log, longest } = await feed({ job: { ...job, costPerFrame: 1e9 }, frames: 4096 * 200 }, { secondsFor });
    expect(log[0].span.frames).toBe(1);
    expect(log.at(-3).span.frames).toBeGreaterThanOrEqual(4096);
    expect(longest).toBeLessThan(2);
  },
);

test('batches shrink when the device slows down', async () => {
  const start = now();
  const secondsFor = (frames) => frames / (now() < start + 2 ? 1e6 : 2e5);
  const { log } = await feed({ job, frames: 4e6 }, { secondsFor });
  expect(log.at(-3).to - log.at(-3).from).toBeLessThan(0.15);
});

const stoppingAt = (errors) => ({ job, frames: 1e12, stop: { progress: ({ counters }) => counters[0] / errors } });

test('a point that stops at 8192 frames takes at most 5 round trips on a fast device, and little more work on a slow one', async () => {
  const [fast, slow] = [1e7, 1e3].map((rate) => ({ secondsFor: (frames) => frames / rate, counters: multiplesOf(40) }));
  const { tally, seconds } = await feed(stoppingAt(200), fast);
  expect(tally.frames).toBe(8192);
  expect(seconds).toBeLessThan(5 * 0.012);
  const { log } = await feed(stoppingAt(200), slow);
  expect(log.at(-1).span.firstFrame + log.at(-1).span.frames).toBeLessThan(1.1 * 8192);
});

test('whatever the speed of the device, a stop rule ends at the first check that is enough', async () => {
  const sizes = [fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 1, max: 300 }), fc.integer({ min: 3, max: 10 })];
  const property = fc.asyncProperty(...sizes, fc.boolean(), async (every, errors, digits, cuttable) => {
    const model = { secondsFor: (frames) => frames / 10 ** digits, counters: multiplesOf(every) };
    const { tally } = await feed({ ...stoppingAt(errors), job: { ...job, cuttable } }, model);
    const frames = nextCheck((errors - 1) * every);
    expect(tally).toEqual({ frames, counters: Float64Array.of(Math.ceil(frames / every)) });
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('where flagged overflow, each item still reaches the host once and in order', async () => {
  const items = [];
  const verifier = {
    uniforms: () => new Map(),
    verify: (tally, batch) => (batch.forEach((item) => items.push(item)), tally),
  };
  const flagging = { counters: 1, costPerFrame: 1, verifier };
  const counters = ({ firstFrame, frames }) => {
    const tally = new Float64Array(batchCounters(flagging));
    for (let frame = Math.max(firstFrame, 5e5); frame < firstFrame + frames; frame++)
      twinFlagForHost(tally, BigInt(frame));
    return tally;
  };
  await feed({ job: flagging, frames: 7e5 }, { secondsFor: (frames) => frames / 1e8, counters });
  expect([items.length, items.every((item, i) => item === BigInt(5e5 + i))]).toEqual([2e5, true]);
});
