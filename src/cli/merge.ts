import type { Command } from 'commander';
import type { Result } from '../experiment/format.ts';
import { merge } from '../run/merge.ts';
import { addOutFlags, CheckpointFile, type OutFlags } from './checkpoint.ts';
import { readResult } from './files.ts';
import { addOutputFlags, planOutputs, type OutputFlags } from './outputs.ts';

async function mergeFiles(files: readonly string[], flags: OutputFlags & OutFlags): Promise<void> {
  const write = planOutputs(flags);
  const out = await CheckpointFile.open(flags, readResult);
  const shards: Result[] = [];
  for (const file of files) shards.push(await readResult(file));
  const result = merge(shards, [...files]);
  out?.save(result);
  write(result);
}

export function addMergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .description('Join the shards of a run into its result')
    .argument('<files...>', 'The result of each --shard');
  addOutFlags(addOutputFlags(command)).action(mergeFiles);
}
