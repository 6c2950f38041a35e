import { Option, type Command } from 'commander';
import { withValueAt } from '../experiment/edit.ts';
import type { Result, Shard } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { refuse, within } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { resumedStates } from '../run/resume.ts';
import { runPrepared, type RunOptions } from '../run/run.ts';
import { selectBackend, type BackendOptions } from '../run/select.ts';
import { checkedShard } from '../run/shard.ts';
import { addOutFlags, CheckpointFile, type OutFlags } from './checkpoint.ts';
import { addOutputFlags, planOutputs, type OutputFlags } from './outputs.ts';
import { progressBar } from './progress-bar.ts';
import { announce } from './terminal.ts';
import { planWordFile } from './word-file.ts';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 };

/** Ctrl-C, and what a scheduler sends before it kills a job. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

export interface EngineFlags extends BackendOptions {
  readonly quiet?: boolean;
}

/** With the adapter, these decide a tally. */
export interface TallyFlags {
  readonly seed?: string;
  readonly plan?: string;
}

interface RunFlags extends EngineFlags, TallyFlags, OutputFlags, OutFlags {
  readonly shard?: string;
  readonly saveWords?: string;
}

export function addAdapterFlags(command: Command): Command {
  return command
    .optionsGroup('Engine:')
    .option('--adapter <name>', "Part of the adapter's name, such as swiftshader (or set CRESTLAB_ADAPTER)")
    .option('--baseline', "Keep to WebGPU's default limits, with no optional feature");
}

export function addBackendFlags(command: Command): Command {
  return addAdapterFlags(command).option('--backend <name>', 'auto, webgpu or cpu', 'auto');
}

export function addEngineFlags(command: Command): Command {
  return addBackendFlags(command).option('-q, --quiet', 'Show no progress bar');
}

export function addTallyFlags(command: Command): Command {
  return command
    .option('--seed <number>', 'The seed of all randomness (default: 1)')
    .option('--plan <json>', "The kernels' plan, as a curve of a result has it; {} is the default plan");
}

export function addRunFlags(command: Command): Command {
  addTallyFlags(addEngineFlags(command)).option('--shard <i/n>', 'Run the i-th of n shares of the frames, for merge');
  return addOutFlags(addOutputFlags(command)).addOption(
    new Option('--resume', 'Go on from the checkpoint in the file of --out, if there is one').conflicts('force'),
  );
}

export function parsePlan(text: string | undefined): RunOptions['plan'] {
  if (text === undefined) return undefined;
  try {
    const plan: unknown = JSON.parse(text);
    if (isRecord(plan)) return plan as RunOptions['plan'];
  } catch {
    // Refused below, like any other text that is not an object.
  }
  return refuse('--plan', `${quote(text)} is not a JSON object. Copy "plan" from a curve of a result.`);
}

/** Runs work under a progress bar. The first Ctrl-C stops it in good order, and a second ends the process. */
export async function interruptibly<Value>(
  quiet: boolean | undefined,
  work: (options: RunOptions & { signal: AbortSignal }) => Promise<Value>,
): Promise<Value> {
  const stop = new AbortController();
  const interrupt = (): void => {
    process.exitCode = EXIT.interrupted;
    stop.abort();
  };
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  const bar = quiet ? undefined : progressBar();
  try {
    return await work({ signal: stop.signal, onProgress: bar?.update });
  } finally {
    bar?.stop();
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

export function withSeed(experiment: unknown, { seed }: TallyFlags): unknown {
  return seed !== undefined && isRecord(experiment) ? withValueAt(experiment, ['seed'], seed) : experiment;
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
  const write = planOutputs(flags);
  const [plan, shard] = [parsePlan(flags.plan), parseShard(flags.shard)];
  const out = await CheckpointFile.open(flags);
  const resume = out?.earlier;
  if (resume) within(out.file, () => resumedStates(prepared, resume, shard));
  const openWords = planWordFile(flags, prepared, resume);
  const backend = await selectBackend(flags);
  announce(backend.environment);

  const words = openWords?.();
  const save = (result: Result): void => out?.save({ ...result, wordsSaved: words?.flush() });
  const full = new AbortController();
  const result = await interruptibly(flags.quiet, ({ signal, onProgress }) =>
    runPrepared(prepared, backend, {
      ...{ plan, shard, resume, onWords: words?.add },
      signal: AbortSignal.any([signal, full.signal]),
      onProgress(progress) {
        onProgress?.(progress);
        // A finished result is not replaced by the checkpoints of reading it through again.
        if (!out?.due || (resume?.complete && progress.fraction === 1)) return;
        try {
          save(progress.result);
        } catch (error) {
          full.abort(error);
        }
      },
    }),
  );
  // What was counted is printed even if it cannot be saved.
  try {
    save(result);
    words?.finish(result.complete);
    full.signal.throwIfAborted();
  } finally {
    write(result);
  }
}
