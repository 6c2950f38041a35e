import type { Device } from '../gpu/device.ts';
import type { Executable, Span } from '../gpu/executable.ts';
import { planProgram, warmUp, type PlanStore } from '../gpu/planner.ts';
import { Program, type Plan, type Target } from '../gpu/program.ts';
import { errorsIn } from '../gpu/user-code.ts';
import type { Job } from '../measures/measure.ts';
import { batchCounters } from '../measures/referrals.ts';
import { refuse } from '../options/errors.ts';
import { quote, suggestion } from '../options/phrases.ts';
import { sum } from '../theory/integers.ts';
import type { Backend, Runner } from './backend.ts';

export function describeJob(job: Job, target: Target, plan: Plan = {}): Program {
  const program = new Program(target, batchCounters(job), plan);
  job.gpu(program);
  return program;
}

export function describeUnder(job: Job, target: Target, plan: Plan = {}): Program {
  const program = describeJob(job, target, plan);
  for (const [choice, names] of program.choices) {
    if (!(choice in plan) || plan[choice] === program.plan[choice]) continue;
    refuse(`plan.${choice}`, `${quote(plan[choice])} does not fit this adapter. ${suggestion(plan[choice], names)}`);
  }
  return program;
}

/** A device that is lost this many times in a row, on ever smaller batches, is given up. */
const MOST_LOSSES = 3;

/** Gives the device in use, or a new one once that is lost. */
export type DeviceSource = () => Promise<Device>;

/** A runner that redoes a batch on a new device if its own is lost. Smaller dispatches keep clear of a watchdog. */
async function steadfastRunner(devices: DeviceSource, program: Program, parameter?: number): Promise<Runner> {
  let current: { device: Device; executable?: Executable } | undefined;
  let mostFrames = Infinity;
  const run = async (span?: Span): Promise<Float64Array> => {
    for (let losses = 1; ; losses++) {
      current ??= { device: await devices() };
      try {
        current.executable ??= await warmUp(current.device, program, parameter, mostFrames);
        return span ? await current.executable.run(span) : new Float64Array();
      } catch (error) {
        if (!(await current.device.isLost()) || losses > MOST_LOSSES) throw error;
        mostFrames = Math.ceil(Math.min(mostFrames, span?.frames ?? Infinity) / 2);
        current = undefined;
      }
    }
  };
  await run();
  return { plan: program.plan, run, dispose: () => current?.executable?.dispose() };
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
      const describe = (candidate: Plan): Program => describeJob(job, target, candidate);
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
