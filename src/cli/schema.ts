import type { Command } from 'commander';
import { formatJson } from '../experiment/json.ts';
import { experimentSchema } from '../experiment/schema.ts';

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description("Print the experiment's JSON Schema, for an editor")
    .action(() => console.log(formatJson(experimentSchema())));
}
