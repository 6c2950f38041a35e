import type { Device } from '../gpu/device.ts';
import type { Executable, Span } from '../gpu/executable.ts';
import { capacityOf } from '../gpu/memory.ts';
import { planProgram, warmUp, type PlanStore } from '../gpu/planner.ts';
import { FULL_DISPATCH, Program, type Plan } from '../gpu/program.ts';
import type { Target } from '../gpu/target.ts';
import { errorsIn } from '../gpu/user-code.ts';
import type { Job } from '../measures/measure.ts';
import { batchCounters } from '../measures/referrals.ts';
import { refuse } from '../options/errors.ts';
import { quote, suggestion } from '../options/phrases.ts';
import { sum } from '../theory/integers.ts';
import type { Backend, Runner } from './backend.ts';

/** A job's kernels, for dispatches of as many frames as memory holds, or of `frames` if that is fewer. */
export function describeJob(job: Job, target: Target, plan: Plan = {}, frames = Infinity): Program {
  const describe = (framesAtOnce?: number): Program => {
    const program = new Program(target, batchCounters(job), plan, framesAtOnce);
    job.gpu(program);
    return program;
  };
  let program = describe();
  // A plan for fewer frames may take more memory for each, so that still fewer fit.
  while (!target.software && program.walksFrames) {
    const framesAtOnce = Math.min(frames, capacityOf(program));
    if (framesAtOnce >= Math.min(FULL_DISPATCH, program.framesAtOnce)) break;
    program = describe(framesAtOnce);
  }
  return program;
}

/** Refuses a plan that names a candidate which none of some programs, all made under it, could take. */
export function checkPlan(plan: Plan, programs: readonly Program[]): void {
  for (const [choice, names] of programs[0].choices) {
    if (!(choice in plan) || programs.some((program) => program.plan[choice] === plan[choice])) continue;
    refuse(`plan.${choice}`, `${quote(plan[choice])} does not fit this adapter. ${suggestion(plan[choice], names)}`);
  }
}

function describeUnder(job: Job, target: Target, plan: Plan = {}): Program {
  const program = describeJob(job, target, plan);
  checkPlan(plan, [program]);
  return program;
}

/** A device that is lost this many times in a row, on ever smaller batches, is given up. */
const MOST_LOSSES = 3;

/** Gives the device in use, or a new one once that is lost. */
export type DeviceSource = () => Promise<Device>;

interface Opened {
  readonly device: Device;
  readonly executable: Promise<Executable>;
}

/** A runner that redoes a batch on a new device if its own is lost. Smaller dispatches keep clear of a watchdog. */
async function steadfastRunner(devices: DeviceSource, program: Program, parameter?: number): Promise<Runner> {
  let mostFrames = Infinity;
  let disposed = false;
  const open = async (): Promise<Opened> => {
    const device = await devices();
    return { device, executable: warmUp(device, program, parameter, mostFrames) };
  };
  let current = open();
  const run = async (span?: Span): Promise<Float64Array> => {
    for (let losses = 1; ; losses++) {
      const used = current;
      const { device, executable } = await used;
      try {
        const ready = await executable;
        return span ? await ready.run(span) : new Float64Array();
      } catch (error) {
        if (disposed || !(await device.isLost()) || losses > MOST_LOSSES) throw error;
        // All batches in flight fail together, and the first of them opens the next device.
        if (current !== used) continue;
        mostFrames = Math.ceil(Math.min(mostFrames, span?.frames ?? Infinity) / 2);
        current = open();
      }
    }
  };
  const dispose = (): void => {
    disposed = true;
    current.then(async ({ executable }) => (await executable).dispose()).catch(() => undefined);
  };
  await run();
  return { plan: program.plan, queued: true, run, dispose };
}

export function webgpuBackend(first: Device, devices: DeviceSource, store: PlanStore, notice?: string): Backend {
  const { name, target } = first;
  return {
    environment: { backend: 'webgpu', adapter: name, softwareAdapter: target.software, notice },
    vet: async (code) => errorsIn(code, await devices()),
    async load(job, { parts, plan, keptPlan, signal }) {
      const { costPerFrame } = job;
      const { parameter } = parts[parts.length - 1];
      // Of the parts that may stop early, count on only the last to run its length.
      const frames = sum(parts.filter((part, i) => !part.enough || i === parts.length - 1).map((part) => part.frames));
      const describe = (candidate: Plan): Program =>
        describeJob(job, target, candidate, Math.max(...parts.map((part) => part.frames)));
      const planned = async (): Promise<Program> => {
        if (keptPlan) return describe(keptPlan);
        // A referee's guide decides how much work a frame is, and a trial has none.
        if (plan || job.referee) return describeUnder(job, target, plan);
        const device = await devices();
        return planProgram(device, { describe, frames, costPerFrame, parameter, store, signal }).catch(
          async (error: unknown) => {
            if (await device.isLost()) return describe({});
            throw error;
          },
        );
      };
      return steadfastRunner(devices, await planned(), parameter);
    },
  };
}
