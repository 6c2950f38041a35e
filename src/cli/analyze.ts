import type { Command } from 'commander';
import { recordingOptions } from '../blocks/source/index.ts';
import { analyze } from '../measures/analyze/index.ts';
import { addRunFlags, execute } from './execute.ts';
import { addExperimentFlags, addOptionFlags } from './option-flags.ts';

export function addAnalyzeCommand(program: Command): void {
  const command = program
    .command(analyze.type)
    .description(analyze.help)
    .argument('<file>', recordingOptions.file.description);
  const fields = Object.fromEntries(Object.entries(recordingOptions).filter(([name]) => name !== 'file'));
  const reading = addOptionFlags(command, 'The recording:', fields);
  const experiment = addExperimentFlags(command, analyze, ['reduction', 'amplifier']);
  addRunFlags(command).action((file: string) => {
    const given = Object.entries(reading()).filter(([, value]) => value !== undefined);
    const source = { type: 'recording', file, ...Object.fromEntries(given) };
    return execute(experiment({ link: { source } }), command.opts());
  });
}
