import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { now, Pace } from '../../src/gpu/pace.ts';
import { NO_TRIALS_YET } from '../../src/gpu/planner.ts';
import { Program } from '../../src/gpu/program.ts';
import { BASELINE_GPU } from '../../src/gpu/target.ts';
import { batches } from '../../src/run/batches.ts';
import { areAlike } from '../../src/run/likeness.ts';
import { RunnerWithTrials } from '../../src/run/trials.ts';
import { sleep } from '../support/device-model.ts';

// The planner's trials, against a model of a device, on a fake clock.

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const RATE = 1e8;
const COMPILE_SECONDS = 0.5;

/** Runs a job that takes `seconds` under the first of some plans. Each has a `speed`, and may have a fault. */
async function race(candidates, seconds, standings = NO_TRIALS_YET) {
  const [log, remembered, open] = [[], [], new Set()];
  const contender = (plan) => {
    const program = new Program(BASELINE_GPU, 1, plan);
    const { name, speed, fault } = program.choose('work', candidates);
    if (fault === 'compiling') throw new Error('No such kernel.');
    open.add(name);
    const run = async ({ frames }) => {
      if (!open.has(name) || (fault === 'running' && frames > RATE / 50)) throw new Error('The batch failed.');
      const from = Math.max(now(), log.at(-1)?.to ?? 0);
      const to = from + frames / RATE / speed;
      log.push({ name, from, to });
      await sleep(to + 0.01 - now());
      return Float64Array.of(fault === 'counting' ? frames / 2 : frames);
    };
    return { schedule: program, runner: { run, dispose: () => open.delete(name) } };
  };
  const part = { job: { counters: 1, costPerFrame: 2000 }, frames: RATE * seconds };
  const runner = new RunnerWithTrials(contender(standings.plan), {
    standings,
    frames: part.frames,
    leastSeconds: 2,
    open: (plan) => sleep(COMPILE_SECONDS).then(() => contender(plan)),
    agree: areAlike,
    remember: (latest) => remembered.push(latest),
  });
  const start = now();
  const running = (async () => {
    let tally;
    for await (tally of batches(runner, part, 1, new Pace(part.job.costPerFrame)));
    runner.dispose();
    return { tally, taken: now() - start };
  })();
  await vi.runAllTimersAsync();
  const { tally, taken } = await running;
  expect(tally.counters).toEqual(Float64Array.of(part.frames));
  expect([...open]).toEqual([]);
  return { runner, taken, log, standings: remembered.at(-1) };
}

const usual = { name: 'usual', speed: 1 };
const quick = { name: 'quick', speed: 2 };

test('a job of a second holds no trial', async () => {
  const { runner, standings } = await race([usual, quick], 1);
  expect([runner.plan, runner.otherPlans, standings]).toEqual([{ work: 'usual' }, [], undefined]);
});

test('a rival twice as fast takes over a job of 20 s, with no frame lost or counted twice, and is remembered', async () => {
  const { runner, taken, standings } = await race([usual, quick], 20);
  expect([runner.plan, runner.otherPlans]).toEqual([{ work: 'quick' }, [{ work: 'usual' }]]);
  expect(standings).toEqual({ plan: { work: 'quick' }, tried: ['work: quick'] });
  expect(taken).toBeLessThan(12);
});

test('rivals that lose cost a job of 20 s under 1.5 s, and no batch comes near the watchdog', async () => {
  const rivals = [1.02, 0.7, 0.01].map((speed) => ({ name: `at ${speed}`, speed }));
  const { runner, taken, log, standings } = await race([usual, ...rivals], 20);
  expect(runner.plan).toEqual({ work: 'usual' });
  expect(standings.tried).toHaveLength(3);
  expect(taken).toBeLessThan(21.5);
  expect(Math.max(...log.map(({ from, to }) => to - from))).toBeLessThan(1);
});

test.each(['compiling', 'running', 'counting'])(
  'a fast rival that fails in %s loses, and the next has its trial',
  async (fault) => {
    const { runner } = await race([usual, { name: 'faulty', speed: 4, fault }, quick], 20);
    expect([runner.plan, runner.otherPlans]).toEqual([{ work: 'quick' }, [{ work: 'usual' }]]);
  },
);

test('the trials go on where those of an earlier run ended', async () => {
  const candidates = [usual, quick, { name: 'quicker', speed: 3 }];
  const { log, standings } = await race(candidates, 20, { plan: {}, tried: ['work: quick'] });
  expect(new Set(log.map(({ name }) => name))).toEqual(new Set(['usual', 'quicker']));
  expect((await race(candidates, 20, standings)).runner.otherPlans).toEqual([]);
});
