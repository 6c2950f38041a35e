import type { Command } from 'commander';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepare } from '../experiment/prepare.ts';
import { HARDWARE, type Plan } from '../gpu/program.ts';
import { describeUnder } from '../run/webgpu.ts';
import { parsePlan } from './engine-flags.ts';
import { makeFolder, readExperiment, writing } from './files.ts';
import { printable } from './terminal.ts';

async function writeShaders(file: string, flags: { out: string; plan?: string }): Promise<void> {
  const { curves } = prepare(await readExperiment(file));
  const plan: Plan = parsePlan(flags.plan) ?? {};
  const described = curves.map(({ label, measurement }) => ({
    label,
    programs: [...new Set(measurement.parts.map(({ job }) => job))].map((job) => describeUnder(job, HARDWARE, plan)),
  }));
  makeFolder('--out', flags.out);
  described.forEach(({ label, programs }, curve) => {
    console.log(printable(label));
    for (const { choices, plan: chosen } of programs) {
      for (const [choice, names] of choices)
        console.log(`  ${JSON.stringify(choice)}: ${JSON.stringify(chosen[choice])}, of ${JSON.stringify(names)}`);
    }
    programs
      .flatMap(({ kernels }) => kernels)
      .forEach(({ name, code }, i) => {
        const path = join(flags.out, `${curve + 1}-${i + 1}-${name.replace(/\W+/g, '-')}.wgsl`);
        writing(path, () => writeFileSync(path, code));
        console.log(`  ${path}`);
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
