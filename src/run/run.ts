import { version } from '../../package.json';
import { FORMAT_VERSION, type Curve, type Experiment, type Result, type Shard } from '../experiment/format.ts';
import { prepare, type Prepared } from '../experiment/prepare.ts';
import type { Plan } from '../gpu/program.ts';
import type { MeasureType } from '../measures/index.ts';
import type { ListedWord } from '../measures/measure.ts';
import { InputError, refuse, within } from '../options/errors.ts';
import { lazy } from '../theory/lazy.ts';
import type { Backend } from './backend.ts';
import { NOT_BEGUN, runCurve, toCurve, type Turn } from './curve.ts';
import { Work, type Progress } from './progress.ts';
import { withRecordingsRead, type FileOptions } from './recordings.ts';
import { adaptersOf, continuing, resumedStates } from './resume.ts';
import { selectBackend, type BackendOptions } from './select.ts';
import { checkedShard, shardOf } from './shard.ts';
import { inTurns } from './turns.ts';

export interface RunOptions<Type extends MeasureType = MeasureType> extends BackendOptions, FileOptions {
  /** Stops the run within a second, also while it compiles. `run` then resolves with what was counted, and `complete: false`. */
  readonly signal?: AbortSignal;
  /** Called after each batch, about ten times a second. */
  readonly onProgress?: (progress: Progress<Type>) => void;
  /** The kernels' plan, as a curve of an earlier result has it. By default the planner chooses. */
  readonly plan?: Plan;
  /** Gives each curve `kernels` and `busyShare`, from the device's timestamps. */
  readonly profileKernels?: boolean;
  /** Takes the words of a `codebook` search as they are found, however many. The search waits for what it returns. */
  readonly onWords?: (words: readonly ListedWord[], label: string) => void | Promise<void>;
  /** An earlier result of this experiment, or of one with fewer samples, to go on from. */
  readonly resume?: Result;
  /** Run only this share of the frames, for `merge`. */
  readonly shard?: Shard;
}

/** Refuses a user's WGSL that the backend cannot run, before any work. */
async function refuseBadUserCode(curves: Prepared['curves'], backend: Backend): Promise<void> {
  const checked = new Set<string>();
  for (const [i, { userCode }] of curves.flatMap(({ link }) => [...link.reductions.entries()])) {
    if (!userCode || checked.has(userCode.source)) continue;
    checked.add(userCode.source);
    const errors = await backend.checkUserCode(userCode);
    if (errors.length > 0)
      throw new InputError(errors.map((message) => ({ path: `link.reduction[${i}].wgsl`, message })));
  }
}

export async function runPrepared(given: Prepared, backend: Backend, options: RunOptions): Promise<Result> {
  if (options.profileKernels && !backend.timesKernels)
    refuse(
      'profileKernels',
      `"${backend.environment.adapter}" gives no timestamps here. Use a WebGPU adapter that does, without baseline.`,
    );
  const unbegun: Result = {
    version: FORMAT_VERSION,
    complete: false,
    experiment: given.experiment,
    environment: { crestlab: version, ...backend.environment },
    curves: [],
  };
  const read = await withRecordingsRead(given, options, (label, fraction) =>
    options.onProgress?.({
      phase: 'reading',
      label,
      fraction,
      mayEndSooner: false,
      samplesPerSecond: 0,
      unit: 'samples',
      result: options.resume ?? unbegun,
    }),
  );
  if (!read) return options.resume ?? unbegun;
  const prepared = within('resume', () => continuing(read, options.resume));
  const { experiment, relate } = prepared;
  const { resume, signal, onProgress, onWords } = options;
  const shard = within('shard', () => options.shard && checkedShard(options.shard));
  const states = resume
    ? within('resume', () => resumedStates(prepared, resume, shard))
    : prepared.curves.map(() => NOT_BEGUN);
  const curves = prepared.curves.map((curve) => ({ ...curve, measurement: shardOf(curve.measurement, shard) }));
  await refuseBadUserCode(curves, backend);

  const adapter = adaptersOf([...(resume?.curves.length ? [resume.environment] : []), backend.environment]);
  const environment = { crestlab: version, ...backend.environment, adapter };
  const summaries = states.map((state, i) => (state === NOT_BEGUN ? undefined : lazy(() => toCurve(curves[i], state))));
  const resultOf = (complete: boolean, begun: readonly ((() => Curve) | undefined)[]): Result => ({
    version: FORMAT_VERSION,
    complete,
    ...(shard && { shard }),
    experiment,
    environment,
    curves: relate(begun.flatMap((summary) => summary?.() ?? [])),
  });

  const work = new Work(
    curves.map(({ measurement }) => measurement),
    states,
  );
  const report = (index: number, phase: Progress['phase']): void => {
    const [{ label, measurement }, begun] = [curves[index], [...summaries]];
    onProgress?.({
      phase,
      label,
      unit: measurement.unit,
      size: measurement.size,
      ...work.progress(index),
      ...(phase !== 'running' && { secondsLeft: undefined }),
      get result() {
        return resultOf(false, begun);
      },
    });
  };
  const jobs = curves.map(({ measurement, label }, index) => (turn: Turn) => {
    const listener = onWords && ((words: readonly ListedWord[]) => onWords(words, label));
    const next = index + 1 < curves.length ? { ...curves[index + 1], from: states[index + 1] } : undefined;
    const running = { turn, next, backend, seed: experiment.seed, options, listener };
    return runCurve(measurement, states[index], { ...running, onSetup: () => report(index, 'setup') });
  });

  if (signal?.aborted) return resultOf(false, summaries);
  // A search hands its words on curve by curve, and a part of its words is no sample of them.
  const searches = curves.some(({ measurement }) => measurement.parts.some(({ job }) => job.verifier));
  for await (const { index, step: state } of inTurns(jobs, !searches)) {
    if (state) {
      summaries[index] = lazy(() => toCurve(curves[index], state));
      work.note(index, state);
      report(index, 'running');
    }
    if (signal?.aborted) return resultOf(false, summaries);
    if (state) continue;
    // A finished curve keeps its summary, and lets go of its counters.
    const finished = summaries[index]?.();
    summaries[index] = finished && (() => finished);
  }
  return resultOf(true, summaries);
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
