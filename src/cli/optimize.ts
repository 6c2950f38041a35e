import type { Command } from 'commander';
import { formatJson } from '../experiment/json.ts';
import { compare } from '../measures/compare/index.ts';
import { codeSearchSpecOf, searchOptions } from '../optimize/spec.ts';
import { optimizeOn } from '../optimize/optimize.ts';
import { isRecord } from '../options/fields.ts';
import { optimizationReport, verdictOf } from '../report/optimization.ts';
import { selectBackend } from '../run/select.ts';
import { addArchiveFlags, openArchive } from './archive.ts';
import type { OutFlags } from './checkpoint.ts';
import { addEngineFlags, withSeed, type EngineFlags } from './engine-flags.ts';
import { interruptibly } from './exit.ts';
import { readExperiment } from './files.ts';
import { addExperimentFlags, addOptionFlags } from './option-flags.ts';
import { announce, printable, tableText } from './terminal.ts';

export function addOptimizeCommand(program: Command): void {
  const command = program
    .command('optimize')
    .description('Search for the convolutional code with the best net gain on a link')
    .argument('[file]', 'An experiment to start from');
  const search = addOptionFlags(command, 'The search:', searchOptions);
  const experiment = addExperimentFlags(command, compare);
  addArchiveFlags(addEngineFlags(command))
    .option('--seed <number>', 'The seed of the first round (default: 1)')
    .option('--json', 'Print JSON, in place of the tables')
    .action(async (file?: string) => {
      const flags = command.opts<EngineFlags & OutFlags & { json?: boolean; seed?: string }>();
      const base = file === undefined ? {} : await readExperiment(file);
      const spec = codeSearchSpecOf(withSeed(isRecord(base) ? experiment(base) : base, flags), search());
      const archive = await openArchive('optimize', flags);
      const backend = await selectBackend(flags);
      announce(backend.environment);
      const found = await interruptibly(flags.quiet, (options) =>
        optimizeOn(spec, backend, { ...options, ...archive() }),
      );
      const { tables, notes } = optimizationReport(found);
      console.log(
        flags.json
          ? formatJson(found)
          : [...tables.map(tableText), ...notes.map(printable), verdictOf(found)].join('\n'),
      );
    });
}
