import { MAX_CUTS } from '../gpu/linker/link.ts';
import type { Collect, Pace } from '../gpu/pace.ts';
import type { KernelProfile } from '../gpu/profile.ts';
import type { Part, Tally, WordListener } from '../measures/measure.ts';
import { flaggedItemsOf } from '../measures/verification.ts';
import type { Runner } from './backend.ts';
import { checksBetween, horizon, isFinished } from './stop-rule.ts';

/** Batches aim to fill this share of the room for flagged items. */
const AIMED_LOAD = 0.5;

export function emptyTally({ job }: Part): Tally {
  return { frames: 0, counters: new Float64Array(job.counters) };
}

interface Context {
  readonly listener?: WordListener;
  readonly profile?: KernelProfile;
  /** The tallies of the parts before this one. */
  readonly earlier?: readonly Tally[];
  /** What this one has counted already. */
  readonly from?: Tally;
  /** While this holds, a batch is submitted only when none is in flight. */
  readonly isDraining?: () => boolean;
  /** Called, while it holds, before a tally is yielded with no batch in flight. */
  readonly onDrained?: () => void;
}

/** A batch that has been submitted. */
interface InFlight {
  /** The part's frame count at the end of each of the batch's tallies. */
  readonly ends: readonly number[];
  readonly collect: Collect<Float64Array>;
}

/** Where a batch has its tallies: one up to each check of the stop rule, as far as the job can keep them apart. */
function endsOf({ job, stop }: Part, from: number, to: number): number[] {
  if (!stop) return [to];
  const most = 1 + (job.cuttable ? MAX_CUTS : 0);
  return [...checksBetween(from, to, most, stop.firstCheck), to].slice(0, most);
}

/** The tally with those of a batch added, but for any past the stop. */
function withBatch(part: Part, before: Tally, ends: readonly number[], batch: Float64Array): Tally {
  let tally = before;
  for (const [place, frames] of ends.entries()) {
    const first = place * part.job.counters;
    const counters = tally.counters.slice();
    for (let i = 0; i < counters.length; i++) counters[i] += batch[first + i];
    tally = { ...tally, frames, counters };
    if (isFinished(part, tally)) break;
  }
  return tally;
}

/**
 * Runs a part to its end, and yields its tally after each batch. Later batches are already on the device while one is
 * read. Timing sizes the batches, but never the result.
 */
export async function* batches(
  runner: Runner,
  part: Part,
  seed: number,
  pace: Pace,
  { listener, profile, earlier = [], from = emptyTally(part), isDraining, onDrained }: Context = {},
): AsyncGenerator<Tally> {
  const { job, parameter } = part;
  const firstFrame = (part.firstFrame ?? 0) + (from.skipped ?? 0);
  const fixedUniforms = part.uniforms?.(earlier);
  let tally = from;
  let queue: InFlight[] = [];
  let mostFrames = Infinity;

  const fillQueue = (): void => {
    const last = horizon(part, tally, pace.freeFrames);
    const most = isDraining?.() ? 1 : pace.inFlight;
    while (queue.length < most) {
      const start = queue.at(-1)?.ends.at(-1) ?? tally.frames;
      if (start >= last) return;
      const ends = endsOf(part, start, Math.min(last, start + Math.min(pace.frames, mostFrames)));
      const cuts = ends.map((end) => end - start);
      const frames = cuts.pop() ?? 0;
      const uniforms = job.verifier?.uniforms(tally, listener !== undefined) ?? fixedUniforms;
      const source = job.upload?.read;
      const span = { seed, firstFrame: firstFrame + start, frames, cuts, parameter, uniforms, source, profile };
      queue.push({ ends, collect: pace.start(frames, () => runner.run(span)) });
    }
  };

  const count = async (ends: readonly number[], batch: Float64Array): Promise<void> => {
    const { items, load } = flaggedItemsOf(job, batch);
    mostFrames = Math.ceil(((ends[ends.length - 1] - tally.frames) * AIMED_LOAD) / load);
    // A batch whose flagged items overflow is run again in smaller ones, and so are those behind it.
    if (load > 1) queue = [];
    else {
      const added = withBatch(part, tally, ends, batch);
      tally = (await job.verifier?.verify(added, items, listener)) ?? added;
    }
  };

  while (!isFinished(part, tally)) {
    fillQueue();
    const [{ ends, collect }] = queue.splice(0, 1);
    await collect((batch) => count(ends, batch));
    if (queue.length === 0 && isDraining?.()) onDrained?.();
    yield tally;
  }
}
