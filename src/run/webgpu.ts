import type { Device } from '../gpu/device.ts';
import { planProgram, warmUp, type PlanStore } from '../gpu/planner.ts';
import { Program, type Plan, type Target } from '../gpu/program.ts';
import { errorsIn } from '../gpu/user-code.ts';
import type { Job } from '../measures/measure.ts';
import { batchCounters } from '../measures/referrals.ts';
import { refuse } from '../options/errors.ts';
import { quote, suggestion } from '../options/phrases.ts';
import { sum } from '../theory/integers.ts';
import type { Backend } from './backend.ts';

export function describeJob(job: Job, target: Target, plan: Plan = {}): Program {
  const program = new Program(target, batchCounters(job), plan);
  job.gpu(program);
  return program;
}

function describeUnder(job: Job, target: Target, plan: Plan = {}): Program {
  const program = describeJob(job, target, plan);
  for (const [choice, names] of program.choices) {
    if (!(choice in plan) || plan[choice] === program.plan[choice]) continue;
    refuse(`plan.${choice}`, `${quote(plan[choice])} does not fit this adapter. ${suggestion(plan[choice], names)}`);
  }
  return program;
}

export function webgpuBackend(device: Device, store: PlanStore, notice?: string): Backend {
  return {
    environment: { backend: 'webgpu', adapter: device.name, softwareAdapter: device.target.software, notice },
    vet: (code) => errorsIn(code, device),
    async load(job, { parts, plan, signal }) {
      const { costPerFrame } = job;
      const { parameter } = parts[parts.length - 1];
      // Of the parts that may stop early, count on only the last to run its length.
      const frames = sum(parts.filter((part, i) => !part.enough || i === parts.length - 1).map((part) => part.frames));
      const describe = (candidate: Plan): Program => describeJob(job, device.target, candidate);
      // A referee's guide decides how much work a frame is, and a trial has none.
      const program =
        plan || job.referee
          ? describeUnder(job, device.target, plan)
          : await planProgram(device, { describe, frames, costPerFrame, parameter, store, signal });
      const executable = await warmUp(device, program, parameter);
      return { plan: program.plan, run: (span) => executable.run(span), dispose: () => executable.dispose() };
    },
  };
}
