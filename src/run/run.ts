import { version } from '../../package.json';
import { FORMAT_VERSION, type Curve, type Experiment, type Result } from '../experiment/format.ts';
import { prepare, type Prepared } from '../experiment/prepare.ts';
import type { Plan } from '../gpu/program.ts';
import type { MeasureType } from '../measures/index.ts';
import type { ListedWord } from '../measures/measure.ts';
import { InputError } from '../options/errors.ts';
import { sum } from '../theory/integers.ts';
import type { Backend } from './backend.ts';
import { NOT_BEGUN, runCurve, toCurve, totalOf, type CurveState } from './curve.ts';
import { costLeft, type Progress } from './progress.ts';
import { selectBackend, type BackendOptions } from './select.ts';

export interface RunOptions<Type extends MeasureType = MeasureType> extends BackendOptions {
  /** Stops the run after the batch in hand. `run` then resolves with what was counted, and `complete: false`. */
  readonly signal?: AbortSignal;
  /** Called after each batch, about ten times a second. */
  readonly onProgress?: (progress: Progress<Type>) => void;
  /** The kernels' plan, as a curve of an earlier result has it. By default the planner chooses. */
  readonly plan?: Plan;
  /** Takes the words of a `codebook` search as they are found, however many. The search waits for what it returns. */
  readonly onWords?: (words: readonly ListedWord[], label: string) => void | Promise<void>;
}

/** Refuses a user's WGSL that the backend cannot run, before any work. */
async function vetUserCode(curves: Prepared['curves'], backend: Backend): Promise<void> {
  const vetted = new Set<string>();
  for (const [i, { userCode }] of curves.flatMap(({ link }) => [...link.reductions.entries()])) {
    if (!userCode || vetted.has(userCode.source)) continue;
    vetted.add(userCode.source);
    const errors = await backend.vet(userCode);
    if (errors.length > 0)
      throw new InputError(errors.map((message) => ({ path: `link.reduction[${i}].wgsl`, message })));
  }
}

export async function runPrepared(
  { experiment, curves, relate }: Prepared,
  backend: Backend,
  options: RunOptions,
): Promise<Result> {
  await vetUserCode(curves, backend);
  const environment = { crestlab: version, ...backend.environment };
  const resultOf = (complete: boolean, counted: readonly Curve[]): Result => ({
    version: FORMAT_VERSION,
    complete,
    experiment,
    environment,
    curves: relate(counted),
  });

  let finished: readonly Curve[] = [];
  let [costDone, costPerSecond] = [0, 0];
  for (const [index, curve] of curves.entries()) {
    const { measurement, label } = curve;
    const before = finished;
    const later = sum(curves.slice(index + 1).map((other) => costLeft(other.measurement)));
    const report = (phase: Progress['phase'], state: CurveState): void => {
      const spent = totalOf(measurement, state, 'costPerFrame');
      const left = later + costLeft(measurement, state.tallies);
      if (state.seconds > 0) costPerSecond = spent / state.seconds;
      options.onProgress?.({
        phase,
        label,
        fraction: (costDone + spent) / (costDone + spent + left),
        secondsLeft: costPerSecond > 0 ? left / costPerSecond : undefined,
        samplesPerSecond: totalOf(measurement, state, 'samplesPerFrame') / state.seconds || 0,
        unit: measurement.unit,
        size: measurement.size,
        get result() {
          return resultOf(false, phase === 'setup' ? before : [...before, toCurve(curve, state)]);
        },
      });
    };

    if (options.signal?.aborted) return resultOf(false, finished);
    let state = NOT_BEGUN;
    report('setup', state);
    const { onWords } = options;
    const listener = onWords && ((words: readonly ListedWord[]) => onWords(words, label));
    for await (state of runCurve(measurement, { backend, seed: experiment.seed, options, listener })) {
      report('running', state);
      if (options.signal?.aborted) return resultOf(false, [...finished, toCurve(curve, state)]);
    }
    finished = [...finished, toCurve(curve, state)];
    costDone += totalOf(measurement, state, 'costPerFrame');
  }
  return resultOf(true, finished);
}

/**
 * Runs an experiment, in Node or in a browser.
 * @throws InputError for anything that cannot be run, before any work on the GPU.
 */
export async function run<Type extends MeasureType = 'ccdf'>(
  experiment: Experiment<Type>,
  options: RunOptions<Type> = {},
): Promise<Result<Type>> {
  const prepared = prepare(experiment);
  return (await runPrepared(prepared, await selectBackend(options), options as RunOptions)) as Result<Type>;
}
