import { type Command } from 'commander';
import { withValueAt } from '../experiment/edit.ts';
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { type RunOptions } from '../run/run.ts';
import { type BackendOptions } from '../run/select.ts';

export interface EngineFlags extends BackendOptions {
  readonly quiet?: boolean;
}

/** With the adapter, these decide a tally. */
export interface TallyFlags {
  readonly seed?: string;
  readonly plan?: string;
}

export function addAdapterFlags(command: Command): Command {
  return command
    .optionsGroup('Engine:')
    .option('--adapter <name>', "Part of the adapter's name, such as swiftshader (or set CRESTLAB_ADAPTER)")
    .option('--baseline', "Keep to WebGPU's default limits, with no optional feature");
}

export function addBackendFlags(command: Command): Command {
  return addAdapterFlags(command).option(
    '--backend <name>',
    'auto; webgpu, on any adapter; hardware, on a real GPU only; or cpu',
    'auto',
  );
}

export function addEngineFlags(command: Command): Command {
  return addBackendFlags(command).option('-q, --quiet', 'Show no progress bar');
}

export function addTallyFlags(command: Command): Command {
  return command
    .option('--seed <number>', 'The seed of all randomness (default: 1)')
    .option('--plan <json>', "The kernels' plan, as a curve of a result has it; {} is the default plan");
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

export function withSeed(experiment: unknown, { seed }: TallyFlags): unknown {
  return seed !== undefined && isRecord(experiment) ? withValueAt(experiment, ['seed'], seed) : experiment;
}
