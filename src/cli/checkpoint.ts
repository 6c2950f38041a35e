import { Option, type Command } from 'commander';
import { existsSync } from 'node:fs';
import type { Result } from '../experiment/format.ts';
import { formatJson } from '../experiment/json.ts';
import { refuse } from '../options/errors.ts';
import { checkReplaceable, replaceFile } from './files.ts';
import type { WordsSaved } from './word-file.ts';

const LEAST_MILLISECONDS = 1000;
/** Checkpoints come less often where they would take more than this share of the time. */
const TIME_SHARE = 0.05;

export interface OutFlags {
  readonly out?: string;
  readonly force?: boolean;
  readonly resume?: boolean;
}

/** A result, and how far the file of its words had come. */
export type Checkpoint = Result & { readonly wordsSaved?: WordsSaved };

export function addOutFlags(command: Command, help = 'Write the result as JSON to this file'): Command {
  return command.option('--out <file>', help).option('--force', 'Replace a result that is there already');
}

export function addResumeFlag(command: Command): Command {
  return command.addOption(
    new Option('--resume', 'Go on from the checkpoint in the file of --out, if there is one').conflicts('force'),
  );
}

/** The file of `--out`. It always holds a whole checkpoint. */
export class CheckpointFile<Saved> {
  private dueAt = 0;

  private constructor(
    readonly file: string,
    /** What an earlier run left, to go on from. */
    readonly earlier?: Saved,
  ) {}

  static async open<Saved>(
    { out, force, resume }: OutFlags,
    read: (file: string) => Promise<Saved>,
  ): Promise<CheckpointFile<Saved> | undefined> {
    if (out === undefined) {
      if (resume) refuse('--resume', 'there is no file to go on from. Name it with --out FILE.');
      return undefined;
    }
    checkReplaceable('--out', out);
    if (!existsSync(out)) return new CheckpointFile(out);
    if (resume) return new CheckpointFile(out, await read(out));
    if (!force)
      refuse('--out', `"${out}" exists. Give another name, --force to replace it, or --resume to go on with its run.`);
    return new CheckpointFile(out);
  }

  get due(): boolean {
    return performance.now() >= this.dueAt;
  }

  save(checkpoint: Saved): void {
    const start = performance.now();
    replaceFile(this.file, `${formatJson(checkpoint)}\n`);
    this.dueAt = start + Math.max(LEAST_MILLISECONDS, (performance.now() - start) / TIME_SHARE);
  }
}
