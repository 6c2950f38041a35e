import type { Command } from 'commander';
import type { Result, Shard } from '../experiment/format.ts';
import { faultsOf } from '../experiment/migrations/faults.ts';
import { prepare } from '../experiment/prepare.ts';
import { refuse, within } from '../options/errors.ts';
import { quote } from '../options/phrases.ts';
import type { Progress } from '../run/progress.ts';
import { continuing, resumedStates } from '../run/resume.ts';
import { runPrepared, type RunOptions } from '../run/run.ts';
import { selectBackend } from '../run/select.ts';
import { checkedShard } from '../run/shard.ts';
import { addOutFlags, addResumeFlag, CheckpointFile, type Checkpoint, type OutFlags } from './checkpoint.ts';
import {
  addEngineFlags,
  addTallyFlags,
  parsePlan,
  withSeed,
  type EngineFlags,
  type TallyFlags,
} from './engine-flags.ts';
import { interruptibly } from './exit.ts';
import { readResult } from './files.ts';
import { addOutputFlags, planOutputs, type OutputFlags } from './outputs.ts';
import { checkApart, outputsIn, recordingsIn } from './paths.ts';
import { announce, inform } from './terminal.ts';
import { planWordFile } from './word-file.ts';

interface RunFlags extends EngineFlags, TallyFlags, OutputFlags, OutFlags {
  readonly shard?: string;
  readonly profileKernels?: boolean;
  readonly saveWords?: string;
}

export function addRunFlags(command: Command): Command {
  addTallyFlags(addEngineFlags(command))
    .option('--shard <i/n>', 'Run the i-th of n shares of the frames, for merge')
    .option('--profile-kernels', "Show each kernel's time, and the share of the run in which the GPU was busy");
  return addResumeFlag(addOutFlags(addOutputFlags(command)));
}

function parseShard(text: string | undefined): Shard | undefined {
  if (text === undefined) return undefined;
  const [index, count, ...rest] = text.split('/');
  if (!count || rest.length > 0) refuse('--shard', `${quote(text)} is not i/n. Write 1/4 for the first of four.`);
  return within('--shard', () => checkedShard({ index, count }));
}

/** Checks everything, runs the experiment, and writes its result. */
export async function execute(experiment: unknown, flags: RunFlags): Promise<void> {
  const prepared = prepare(withSeed(experiment, flags));
  await checkApart(outputsIn(flags), recordingsIn(prepared));
  const write = planOutputs(flags);
  const [plan, shard] = [parsePlan(flags.plan), parseShard(flags.shard)];
  const out = await CheckpointFile.open<Checkpoint>(flags, readResult);
  const resume = out?.earlier;
  // Whether a recording is still the same shows only once it has been read.
  if (resume && !resume.experiment.recordings)
    within(out.file, () => resumedStates(continuing(prepared, resume), resume, shard));
  for (const [i, fault] of (resume ? faultsOf(resume) : []).entries())
    if (fault) inform(`${fault}, so the curve ${quote(resume?.curves[i].label)} starts anew.`);
  const openWords = planWordFile(flags, prepared, resume);
  const backend = await selectBackend(flags);
  announce(backend.environment);

  const words = openWords?.();
  // An older result gives way only to one that has counted something.
  const isWorthSaving = ({ complete, curves }: Result): boolean =>
    !out?.replaces || complete || curves.some(({ samples }) => samples > 0);
  const withWords = (result: Result): Checkpoint => ({ ...result, wordsSaved: words?.flush() });
  const full = new AbortController();
  const checkpoint = (progress: Progress): void => {
    // A finished result is not replaced by the checkpoints of reading it through again.
    if (!out?.due || (resume?.complete && progress.fraction === 1) || (resume && progress.phase === 'reading')) return;
    const { result } = progress;
    try {
      if (isWorthSaving(result)) out.saveUnfinished(withWords(result));
    } catch (error) {
      full.abort(error);
    }
  };
  const work = ({ signal, onProgress }: RunOptions & { signal: AbortSignal }): Promise<Result> =>
    runPrepared(prepared, backend, {
      plan,
      shard,
      profileKernels: flags.profileKernels,
      resume,
      onWords: words?.add,
      signal: AbortSignal.any([signal, full.signal]),
      onProgress: (progress) => (onProgress?.(progress), checkpoint(progress)),
    });
  await interruptibly(
    flags.quiet,
    (options) => out?.guarding(() => work(options)) ?? work(options),
    (result) => {
      // What was counted is printed even if it cannot be saved.
      try {
        if (isWorthSaving(result)) out?.save(withWords(result));
        else inform(`Nothing was counted, so "${out?.file}" is as it was.`);
        words?.finish(result.complete);
        full.signal.throwIfAborted();
      } finally {
        write(result);
      }
    },
  );
}
