import type { Device } from '../gpu/device.ts';
import { keyOf, NO_TRIALS_YET, type PlanStore, type Standings } from '../gpu/planner.ts';
import { FULL_DISPATCH, Program, type Plan } from '../gpu/program.ts';
import { capacityOf } from '../gpu/scheduler/memory.ts';
import { scheduleOf, type Schedule } from '../gpu/scheduler/schedule.ts';
import type { Target } from '../gpu/target.ts';
import { errorsIn } from '../gpu/user-code.ts';
import type { Job } from '../measures/measure.ts';
import { batchCounters } from '../measures/verification.ts';
import { refuse } from '../options/errors.ts';
import { quote, suggestion } from '../options/phrases.ts';
import { sum } from '../theory/integers.ts';
import type { Backend, LoadOptions, Runner } from './backend.ts';
import { areAlike } from './likeness.ts';
import { recoveringRunner, type DeviceSource } from './recovery.ts';
import { RunnerWithTrials, type Contender } from './trials.ts';

/** A job's kernels, for dispatches of as many frames as memory holds, or of `frames` if that is fewer. */
export function describeJob(job: Job, target: Target, plan: Plan = {}, frames = Infinity): Schedule {
  const describe = (framesAtOnce?: number): Schedule => {
    const program = new Program(
      target,
      batchCounters(job),
      plan,
      framesAtOnce,
      job.members,
      frames * (job.members ?? 1),
    );
    job.gpu(program);
    return scheduleOf(program);
  };
  let schedule = describe();
  // A plan for fewer frames may take more memory for each, so that still fewer fit.
  while (!target.software && schedule.walksFrames) {
    const framesAtOnce = Math.min(frames, capacityOf(schedule)) * schedule.members;
    if (framesAtOnce >= Math.min(FULL_DISPATCH, schedule.framesAtOnce)) break;
    schedule = describe(framesAtOnce);
  }
  return schedule;
}

/** Refuses a plan that names a candidate which none of some schedules, all made under it, could take. */
export function checkPlan(plan: Plan, schedules: readonly Schedule[]): void {
  for (const [choice, names] of schedules[0].choices) {
    if (!(choice in plan) || schedules.some((schedule) => schedule.plan[choice] === plan[choice])) continue;
    refuse(`plan.${choice}`, `${quote(plan[choice])} does not fit this adapter. ${suggestion(plan[choice], names)}`);
  }
}

/** A job of this many seconds holds trials. A software adapter compiles on the cores that would run the job. */
const TRIALS_FROM_SECONDS = { hardware: 2, software: 30 };

/** Of the parts that may stop early, only the last is counted on to run its length. */
function expectedFrames(parts: LoadOptions['parts']): number {
  const lasting = parts.filter((part, i) => !part.stop || i === parts.length - 1);
  return sum(lasting.map((part) => part.expectedFrames?.([]) ?? part.frames));
}

export function webgpuBackend(first: Device, devices: DeviceSource, store: PlanStore, notice?: string): Backend {
  const { name, target } = first;
  /** Linking takes a while, so what `prefetch` has described waits here for `load`. */
  const described = new WeakMap<Job, Map<string, Schedule>>();

  const describe = (job: Job, { parts, plan }: LoadOptions, candidate: Plan): Schedule => {
    const schedules = described.get(job) ?? new Map<string, Schedule>();
    // A given plan is the same for any length of job.
    const longest = plan ? Infinity : Math.max(...parts.map((part) => part.frames));
    const key = JSON.stringify([candidate, longest]);
    const schedule = schedules.get(key) ?? describeJob(job, target, candidate, longest);
    described.set(job, schedules.set(key, schedule));
    return schedule;
  };

  /** The schedule that a job starts on; and where its plan is the planner's to change, what the planner knows. */
  const opening = async (
    job: Job,
    options: LoadOptions,
  ): Promise<{ schedule: Schedule; known?: { key: string; standings: Standings } }> => {
    const { plan, keptPlan } = options;
    const schedule = describe(job, options, keptPlan ?? plan ?? {});
    if (plan && !keptPlan) checkPlan(plan, [schedule]);
    // The host's reading sets the pace of a recording, under any plan.
    if (keptPlan ?? plan ?? job.upload) return { schedule };
    const key = keyOf(first, schedule);
    const standings = (await store.get(key).catch(() => undefined)) ?? NO_TRIALS_YET;
    return { schedule: describe(job, options, standings.plan), known: { key, standings } };
  };

  return {
    environment: { backend: 'webgpu', adapter: name, softwareAdapter: target.software, notice },
    timesKernels: first.hasTimestamps,
    checkUserCode: async (code) => errorsIn(code, await devices()),
    async prefetch(job, options) {
      const [device, { schedule }] = [await devices(), await opening(job, options)];
      for (const kernel of schedule.kernels) void device.pipeline(kernel);
    },
    async load(job, options): Promise<Runner> {
      const { parts } = options;
      const open = async (schedule: Schedule): Promise<Contender> => {
        described.delete(job);
        const { parameter } = parts[parts.length - 1];
        return { schedule, runner: await recoveringRunner(devices, schedule, parameter, job.upload?.mostFrames) };
      };
      const { schedule, known } = await opening(job, options);
      const contender = await open(schedule);
      if (!known) return contender.runner;
      return new RunnerWithTrials(contender, {
        standings: known.standings,
        frames: expectedFrames(parts),
        leastSeconds: TRIALS_FROM_SECONDS[target.software ? 'software' : 'hardware'],
        open: async (plan) => open(describe(job, options, plan)),
        // A rounding sends a population of splitting another way, and flagged items come in any order.
        agree: (a, b) => Boolean(job.members) || areAlike(a.subarray(0, job.counters), b),
        remember: (standings) => void store.set(known.key, standings).catch(() => undefined),
      });
    },
  };
}
