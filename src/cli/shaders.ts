import type { Command } from 'commander';
import { join } from 'node:path';
import { prepare } from '../experiment/prepare.ts';
import type { Plan } from '../gpu/program.ts';
import { capacityOf, workgroupsOf } from '../gpu/scheduler/memory.ts';
import { representatives, type Schedule } from '../gpu/scheduler/schedule.ts';
import { BASELINE_GPU, USUAL_GPU } from '../gpu/target.ts';
import { compact } from '../presentation/numbers.ts';
import { checkPlan, describeJob } from '../run/webgpu.ts';
import { parsePlan } from './engine-flags.ts';
import { makeFolder, readExperiment } from './files.ts';
import { replaceFile } from './replace.ts';
import { printable } from './terminal.ts';

/** The files of the second target have the suffix, and are written only for a curve whose kernels differ there. */
const TARGETS = [
  { name: "Under WebGPU's default limits, with 16 KiB of workgroup memory", target: BASELINE_GPU, suffix: '' },
  { name: 'On a usual GPU, with 32 KiB and subgroups', target: USUAL_GPU, suffix: '-32k' },
];

function codeOf(schedules: readonly Schedule[]): string {
  return schedules.flatMap(({ kernels }) => kernels.map(({ code }) => code)).join();
}

function writeKernels(schedules: readonly Schedule[], pathOf: (kernel: string, index: number) => string): void {
  for (const { choices, plan } of schedules) {
    for (const [choice, names] of choices)
      console.log(`    ${JSON.stringify(choice)}: ${JSON.stringify(plan[choice])}, of ${JSON.stringify(names)}`);
  }
  schedules
    .flatMap((schedule) => {
      const frames = capacityOf(schedule) * schedule.members;
      const kernels = representatives(schedule).map((place) => schedule.kernels[place]);
      return kernels.map((kernel) => ({
        ...kernel,
        invocations: workgroupsOf(kernel, frames) * kernel.workgroupSize,
      }));
    })
    .forEach(({ name, code, invocations }, i) => {
      const path = pathOf(name.replace(/\W+/g, '-'), i);
      replaceFile(path, code);
      console.log(`    ${path}: up to ${compact(invocations)} invocations`);
    });
}

async function writeShaders(file: string, flags: { out: string; plan?: string }): Promise<void> {
  const { curves } = prepare(await readExperiment(file));
  const plan: Plan = parsePlan(flags.plan) ?? {};
  const described = curves.map(({ measurement }) => {
    const jobs = [...new Set(measurement.parts.map(({ job }) => job))];
    return TARGETS.map(({ target }) => jobs.map((job) => describeJob(job, target, plan)));
  });
  // A plan may name what only one of the targets offers.
  described.forEach(([baseline, usual]) => baseline.forEach((schedule, i) => checkPlan(plan, [usual[i], schedule])));
  makeFolder('--out', flags.out);
  described.forEach((schedules, curve) => {
    console.log(printable(curves[curve].label));
    TARGETS.forEach(({ name, suffix }, i) => {
      const same = i > 0 && codeOf(schedules[i]) === codeOf(schedules[0]);
      console.log(`  ${name}${same ? ': the same kernels' : ''}`);
      if (!same)
        writeKernels(schedules[i], (kernel, at) => join(flags.out, `${curve + 1}-${at + 1}-${kernel}${suffix}.wgsl`));
    });
  });
}

export function addShadersCommand(program: Command): void {
  program
    .command('shaders')
    .description("Write the whole WGSL of an experiment's kernels, as a real GPU gets them")
    .argument('<file>', 'The experiment')
    .requiredOption('--out <folder>', 'Where the files go')
    .option('--plan <json>', 'Choices in place of the default plan. The command lists them')
    .action(writeShaders);
}
