import type { Curve } from '../experiment/format.ts';
import type { PreparedCurve } from '../experiment/prepare.ts';
import { Pace } from '../gpu/pace.ts';
import type { Plan } from '../gpu/program.ts';
import type { Job, Measurement, Part, Tally, WordListener } from '../measures/measure.ts';
import { sum } from '../theory/integers.ts';
import type { Backend, LoadOptions } from './backend.ts';
import { batches, emptyTally } from './batches.ts';

/** How far one curve has come. */
export interface CurveState {
  /** Of the parts that have begun or were left out. */
  readonly tallies: readonly Tally[];
  readonly seconds: number;
  readonly setupSeconds: number;
  readonly plan: Plan;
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

export function toCurve({ label, link, swept, preset, measurement }: PreparedCurve, state: CurveState): Curve {
  const { tallies, ...effort } = state;
  const outcome = measurement.summarise(measurement.parts.map((part, i) => tallies.at(i) ?? emptyTally(part)));
  const samples = totalOf(measurement, state, 'samplesPerFrame');
  return {
    label,
    link: link.settings,
    swept,
    preset,
    code: link.code.facts?.(),
    samples,
    unit: measurement.unit,
    ...effort,
    ...outcome,
  };
}

async function* runJob(
  job: Job,
  parts: readonly Part[],
  before: CurveState,
  { backend, seed, options, listener }: Running,
): AsyncGenerator<CurveState> {
  const start = performance.now();
  const runner = await backend.load(job, { ...options, parts });
  const setupSeconds = before.setupSeconds + (performance.now() - start) / 1000;
  const plan = { ...before.plan, ...runner.plan };
  const pace = new Pace(job.costPerFrame);
  try {
    let done = before.tallies;
    for (const part of parts) {
      let tally = emptyTally(part);
      if (!part.needless?.(done[done.length - 1])) {
        for await (tally of batches(runner, part, seed, pace, { listener, earlier: done })) {
          yield { tallies: [...done, tally], seconds: before.seconds + pace.seconds, setupSeconds, plan };
        }
      }
      part.verify?.(tally);
      done = [...done, tally];
    }
    yield { tallies: done, seconds: before.seconds + pace.seconds, setupSeconds, plan };
  } finally {
    runner.dispose();
  }
}

export interface Running {
  readonly backend: Backend;
  readonly seed: number;
  readonly options: Omit<LoadOptions, 'parts'>;
  readonly listener?: WordListener;
}

/** Runs the parts of a measurement in order, and yields its state after each batch. */
export async function* runCurve({ parts }: Measurement<unknown>, running: Running): AsyncGenerator<CurveState> {
  let state = NOT_BEGUN;
  for (const job of new Set(parts.map((part) => part.job))) {
    for await (state of runJob(
      job,
      parts.filter((part) => part.job === job),
      state,
      running,
    ))
      yield state;
  }
}
