import type { Command } from 'commander';
import { experimentSchema } from '../experiment/schema.ts';
import { formatJson } from '../experiment/text.ts';

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description("Print the experiment's JSON Schema, for an editor")
    .action(() => console.log(formatJson(experimentSchema())));
}
