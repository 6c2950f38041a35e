import type { Command } from 'commander';
import { withValueAt } from '../experiment/edit.ts';
import { prepare } from '../experiment/prepare.ts';
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { runPrepared, type RunOptions } from '../run/run.ts';
import { selectBackend, type BackendOptions } from '../run/select.ts';
import { addOutputFlags, planOutputs, type OutputFlags } from './outputs.ts';
import { progressBar } from './progress-bar.ts';
import { announce } from './terminal.ts';
import { planWordFile } from './word-file.ts';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 };

export interface EngineFlags extends BackendOptions {
  readonly quiet?: boolean;
}

interface RunFlags extends EngineFlags, OutputFlags {
  readonly seed?: string;
  readonly plan?: string;
  readonly saveWords?: string;
}

export function addAdapterFlags(command: Command): Command {
  return command
    .optionsGroup('Engine:')
    .option('--adapter <name>', "Part of the adapter's name, such as swiftshader (or set CRESTLAB_ADAPTER)")
    .option('--baseline', "Keep to WebGPU's default limits, with no optional feature");
}

export function addEngineFlags(command: Command): Command {
  return addAdapterFlags(command)
    .option('--backend <name>', 'auto, webgpu or cpu', 'auto')
    .option('-q, --quiet', 'Show no progress bar');
}

export function addRunFlags(command: Command): Command {
  return addOutputFlags(
    addEngineFlags(command)
      .option('--seed <number>', 'The seed of all randomness (default: 1)')
      .option('--plan <json>', "The kernels' plan, as a curve of a result has it; {} is the default plan"),
  );
}

function parsePlan(text: string): RunOptions['plan'] {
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
  work: (options: RunOptions) => Promise<Value>,
): Promise<Value> {
  const stop = new AbortController();
  const interrupt = (): void => {
    process.exitCode = EXIT.interrupted;
    stop.abort();
  };
  process.once('SIGINT', interrupt);
  const bar = quiet ? undefined : progressBar();
  try {
    return await work({ signal: stop.signal, onProgress: bar?.update });
  } finally {
    bar?.stop();
    process.off('SIGINT', interrupt);
  }
}

/** Checks everything, runs the experiment, and writes its result. */
export async function execute(experiment: unknown, flags: RunFlags): Promise<void> {
  const seeded =
    flags.seed !== undefined && isRecord(experiment) ? withValueAt(experiment, ['seed'], flags.seed) : experiment;
  const prepared = prepare(seeded);
  const write = planOutputs(flags);
  const plan = flags.plan === undefined ? undefined : parsePlan(flags.plan);
  const openWords = planWordFile(flags.saveWords, prepared);
  const backend = await selectBackend(flags);
  announce(backend.environment);
  const words = await openWords?.();
  const result = await interruptibly(flags.quiet, (options) =>
    runPrepared(prepared, backend, { ...options, plan, onWords: words?.add }),
  );
  await words?.close(result.complete);
  write(result);
}
