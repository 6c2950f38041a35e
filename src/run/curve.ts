import type { Curve, Effort } from '../experiment/format.ts';
import type { PreparedCurve } from '../experiment/prepare.ts';
import { storeTally, type StoredTally } from '../experiment/tallies.ts';
import { Pace } from '../gpu/pace.ts';
import { KernelProfile } from '../gpu/profile.ts';
import type { Job, Measurement, Part, Tally, WordListener } from '../measures/measure.ts';
import { sum } from '../theory/integers.ts';
import type { Backend, LoadOptions, Runner } from './backend.ts';
import { batches, emptyTally } from './batches.ts';
import { Interrupted, interruptible } from './interrupt.ts';
import { isFinished } from './stop-rule.ts';

/** How far one curve has come. */
export interface CurveState extends Effort {
  /** Of the parts that have begun or were left out. */
  readonly tallies: readonly Tally[];
  readonly seconds: number;
}

export const NOT_BEGUN: CurveState = { tallies: [], seconds: 0, setupSeconds: 0, plan: {} };

/** A quantity of each frame, added up over all that were run. */
export function totalOf(
  { parts }: Measurement<unknown>,
  { tallies }: CurveState,
  quantity: 'costPerFrame' | 'samplesPerFrame',
): number {
  return sum(tallies.map(({ frames }, i) => frames * parts[i].job[quantity]));
}

export function withWarnings(curve: Curve, warnings: readonly string[]): Curve {
  return warnings.length > 0 ? { ...curve, warnings: [...new Set([...(curve.warnings ?? []), ...warnings])] } : curve;
}

const stored = new WeakMap<Tally, StoredTally>();

/** A curve is summarised after each batch, and may have a thousand tallies that are finished. */
function storedOnce(tally: Tally): StoredTally {
  const own = stored.get(tally) ?? storeTally(tally);
  stored.set(tally, own);
  return own;
}

export function toCurve({ label, link, swept, preset, measurement }: PreparedCurve, state: CurveState): Curve {
  const { tallies, ...effort } = state;
  const { parts } = measurement;
  const all = parts.map((part, i) => ({ ...(tallies.at(i) ?? emptyTally(part)), firstFrame: part.firstFrame }));
  const outcome = measurement.summarise(all);
  const samples = Math.round(totalOf(measurement, state, 'samplesPerFrame'));
  const curve = {
    label,
    link: link.settings,
    swept,
    preset,
    code: link.recorded ? undefined : link.code.facts?.(),
    samples,
    unit: measurement.unit,
    ...effort,
    ...outcome,
    tallies: tallies.map(storedOnce),
  };
  return withWarnings(
    curve,
    parts.flatMap((part, i) => part.warn?.(all[i]) ?? []),
  );
}

/** A curve's share of the device, where several take turns. */
export interface Turn {
  /** From then on the curve lets its batches in flight run out. */
  isOver(): boolean;
  /** Called before the last state of a turn is yielded. The device has no work of the curve's left. */
  end(): void;
}

export interface Running {
  readonly turn?: Turn;
  readonly backend: Backend;
  readonly seed: number;
  readonly options: Pick<LoadOptions, 'plan'> & { readonly signal?: AbortSignal; readonly profileKernels?: boolean };
  readonly listener?: WordListener;
  /** Called before a job's kernels are planned and compiled. */
  readonly onSetup?: () => void;
  /** The curve that runs next, whose kernels compile while this one runs. */
  readonly next?: { readonly measurement: Measurement<unknown>; readonly from: CurveState };
}

/** The jobs of a measurement that have frames left, each with what a backend must know to load it. */
function jobsLeft(
  { parts }: Measurement<unknown>,
  from: CurveState,
  options: Running['options'],
): Map<Job, LoadOptions> {
  const counted = (part: Part): Tally => from.tallies.at(parts.indexOf(part)) ?? emptyTally(part);
  return new Map(
    [...new Set(parts.map(({ job }) => job))]
      .map((job) => {
        const own = parts.filter((part) => part.job === job);
        const keptPlan = own.some((part) => counted(part).frames > 0) ? from.plan : undefined;
        return [job, { ...options, parts: own, keptPlan }] as const;
      })
      .filter(([, { parts: own }]) => own.some((part) => !isFinished(part, counted(part)))),
  );
}

/** A curve's plans, with those that a runner has now. */
function plansWith(state: Effort, { plan, otherPlans = [] }: Runner): Pick<Effort, 'plan' | 'otherPlans'> {
  const others = new Map([...(state.otherPlans ?? []), ...otherPlans].map((one) => [JSON.stringify(one), one]));
  others.delete(JSON.stringify(plan));
  return { plan: { ...state.plan, ...plan }, ...(others.size > 0 && { otherPlans: [...others.values()] }) };
}

/** Runs the parts of a measurement in order, from a state, and yields the state after each batch. A stop may end it early. */
export async function* runCurve(
  measurement: Measurement<unknown>,
  from: CurveState,
  running: Running,
): AsyncGenerator<CurveState> {
  const { backend, seed, options, listener, onSetup, next, turn } = running;
  const { parts } = measurement;
  const jobs = jobsLeft(measurement, from, options);
  const ahead = [...jobs, ...(next ? jobsLeft(next.measurement, next.from, options) : [])]
    .slice(1)
    .filter(([, { parts: own }]) => !own.every((part) => part.skip?.isUsual));
  const profile = options.profileKernels ? new KernelProfile() : undefined;
  let state = from;
  let loaded: { job: Job; runner: Runner; pace: Pace; before: number } | undefined;
  const load = async (job: Job): Promise<NonNullable<typeof loaded>> => {
    if (loaded?.job === job) return loaded;
    loaded?.runner.dispose();
    loaded = undefined;
    onSetup?.();
    const start = performance.now();
    const loading = interruptible(backend, options.signal).load(job, jobs.get(job) ?? { ...options, parts });
    for (const later of ahead.splice(0)) backend.prefetch?.(...later).catch(() => undefined);
    const runner = await loading;
    const setupSeconds = state.setupSeconds + (performance.now() - start) / 1000;
    state = { ...state, setupSeconds, ...plansWith(state, runner) };
    const pace = new Pace(job.costPerFrame, runner.queued, runner.queued ? job.leastBatch : 1);
    return (loaded = { job, runner, pace, before: state.seconds });
  };

  try {
    for (const [index, part] of parts.entries()) {
      const earlier = state.tallies.slice(0, index);
      const skipped = part.skip?.holds(earlier) ?? false;
      const counted = {
        ...((skipped ? undefined : state.tallies.at(index)) ?? emptyTally(part)),
        firstFrame: part.firstFrame,
      };
      state = { ...state, tallies: state.tallies.toSpliced(index, 1, counted) };
      if (!skipped && !isFinished(part, counted)) {
        const { runner, pace, before } = await load(part.job);
        // A turn takes in all preliminary parts, so that a curve has something to show after its first.
        const isDraining = (): boolean => !part.preliminary && (turn?.isOver() ?? false);
        const onDrained = (): void => (runner.release?.(), turn?.end());
        const context = { listener, profile, earlier, from: counted, isDraining, onDrained };
        for await (const tally of batches(runner, part, seed, pace, context)) {
          const seconds = before + pace.seconds;
          const effort = { ...plansWith(state, runner), ...profile?.over(seconds - from.seconds) };
          yield (state = { ...state, ...effort, tallies: state.tallies.with(index, tally), seconds });
        }
      }
      part.check?.(state.tallies[index]);
    }
    yield state;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  } finally {
    loaded?.runner.dispose();
  }
}

/** Runs some parts to their ends, and gives their tallies. */
export async function talliesOf(parts: readonly Part[], backend: Backend, seed = 1): Promise<readonly Tally[]> {
  let { tallies } = NOT_BEGUN;
  const measurement = { parts, unit: '', summarise: () => undefined };
  for await ({ tallies } of runCurve(measurement, NOT_BEGUN, { backend, seed, options: {} }));
  return tallies;
}
