import { version } from '../../package.json';
import { FORMAT_VERSION, type Curve, type Experiment, type Result } from '../experiment/format.ts';
import { prepare, type Prepared, type PreparedCurve } from '../experiment/prepare.ts';
import { Pace } from '../gpu/pace.ts';
import type { Plan } from '../gpu/program.ts';
import type { MeasureType } from '../measures/index.ts';
import type { Tally } from '../measures/measure.ts';
import { sum } from '../theory/integers.ts';
import type { Backend } from './backend.ts';
import { batches } from './batches.ts';
import { costLeft, type Progress } from './progress.ts';
import { selectBackend, type BackendOptions } from './select.ts';

export interface RunOptions<Type extends MeasureType = MeasureType> extends BackendOptions {
  /** Stops the run after the batch in hand. `run` then resolves with what was counted, and `complete: false`. */
  readonly signal?: AbortSignal;
  /** Called after each batch, about ten times a second. */
  readonly onProgress?: (progress: Progress<Type>) => void;
  /** The kernels' plan, as a curve of an earlier result has it. By default the planner chooses. */
  readonly plan?: Plan;
}

/** How far one curve has come. */
interface CurveState {
  /** Of the parts that have begun. */
  readonly tallies: readonly Tally[];
  readonly seconds: number;
  readonly setupSeconds: number;
  readonly plan: Plan;
}

const NOT_BEGUN: CurveState = { tallies: [], seconds: 0, setupSeconds: 0, plan: {} };

function framesOf({ tallies }: CurveState): number {
  return sum(tallies.map(({ frames }) => frames));
}

function toCurve({ label, link, swept, measurement }: PreparedCurve, state: CurveState): Curve {
  const { tallies, ...effort } = state;
  const { parts, counters, unit, samplesPerFrame } = measurement;
  const outcome = measurement.summarise(
    parts.map((_, i) => tallies.at(i) ?? { frames: 0, counters: new Float64Array(counters) }),
  );
  return { label, link: link.settings, swept, samples: samplesPerFrame * framesOf(state), unit, ...effort, ...outcome };
}

async function* runCurve(
  { measurement }: PreparedCurve,
  seed: number,
  backend: Backend,
  options: RunOptions,
): AsyncGenerator<CurveState> {
  const start = performance.now();
  const runner = await backend.load(measurement, options);
  const setupSeconds = (performance.now() - start) / 1000;
  const pace = new Pace(measurement.costPerFrame);
  try {
    let tallies: Tally[] = [];
    for (const [index, part] of measurement.parts.entries()) {
      for await (const tally of batches(runner, part, seed, pace)) {
        tallies = [...tallies.slice(0, index), tally];
        yield { tallies, seconds: pace.seconds, setupSeconds, plan: runner.plan };
      }
    }
  } finally {
    runner.dispose();
  }
}

export async function runPrepared(
  { experiment, curves }: Prepared,
  backend: Backend,
  options: RunOptions,
): Promise<Result> {
  const environment = { crestlab: version, ...backend.environment };
  const resultOf = (complete: boolean, counted: readonly Curve[]): Result => ({
    version: FORMAT_VERSION,
    complete,
    experiment,
    environment,
    curves: counted,
  });

  let finished: readonly Curve[] = [];
  let [costDone, costPerSecond] = [0, 0];
  for (const [index, curve] of curves.entries()) {
    const { measurement, label } = curve;
    const before = finished;
    const later = sum(curves.slice(index + 1).map((other) => costLeft(other.measurement)));
    const report = (phase: Progress['phase'], state: CurveState): void => {
      const spent = framesOf(state) * measurement.costPerFrame;
      const left = later + costLeft(measurement, state.tallies);
      if (state.seconds > 0) costPerSecond = spent / state.seconds;
      options.onProgress?.({
        phase,
        label,
        fraction: (costDone + spent) / (costDone + spent + left),
        secondsLeft: costPerSecond > 0 ? left / costPerSecond : undefined,
        samplesPerSecond: (framesOf(state) * measurement.samplesPerFrame) / state.seconds || 0,
        unit: measurement.unit,
        get result() {
          return resultOf(false, phase === 'setup' ? before : [...before, toCurve(curve, state)]);
        },
      });
    };

    if (options.signal?.aborted) return resultOf(false, finished);
    let state = NOT_BEGUN;
    report('setup', state);
    for await (state of runCurve(curve, experiment.seed, backend, options)) {
      report('running', state);
      if (options.signal?.aborted) return resultOf(false, [...finished, toCurve(curve, state)]);
    }
    finished = [...finished, toCurve(curve, state)];
    costDone += framesOf(state) * measurement.costPerFrame;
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
