import type { Pace } from '../gpu/pace.ts';
import type { Part, Tally, WordListener } from '../measures/measure.ts';
import { referralsOf } from '../measures/referrals.ts';
import type { Runner } from './backend.ts';

const FIRST_CHECK = 64;
/** Batches aim to fill this share of the room for referrals. */
const AIMED_LOAD = 0.5;

/** The next frame count at which a stop rule is asked: 64, 80, 96, 112, 128, 160, ..., four to a doubling. */
function nextCheck(frames: number): number {
  if (frames < FIRST_CHECK) return FIRST_CHECK;
  let step = FIRST_CHECK / 4;
  while (8 * step <= frames) step *= 2;
  return (Math.floor(frames / step) + 1) * step;
}

export function emptyTally({ job }: Part): Tally {
  return { frames: 0, counters: new Float64Array(job.counters) };
}

/** A stop rule is asked only at the fixed counts, so a tally that was cut off between them goes on. */
export function isFinished({ frames, enough }: Part, tally: Tally): boolean {
  return (
    tally.frames >= frames ||
    (enough !== undefined && nextCheck(tally.frames - 1) === tally.frames && enough(tally) >= 1)
  );
}

interface Context {
  readonly listener?: WordListener;
  /** The tallies of the parts before this one. */
  readonly earlier?: readonly Tally[];
  /** What this one has counted already. */
  readonly from?: Tally;
}

/** Runs a part to its end, and yields its tally after each batch. Timing sizes the batches, but never the result. */
export async function* batches(
  runner: Runner,
  part: Part,
  seed: number,
  pace: Pace,
  { listener, earlier = [], from = emptyTally(part) }: Context = {},
): AsyncGenerator<Tally> {
  const { job, enough, parameter, firstFrame = 0 } = part;
  let tally = from;
  let mostFrames = Infinity;
  const fixedGuide = part.guide?.(earlier);

  /** A batch whose referrals overflow leaves the tally as it was. */
  const runBatch = async (frames: number): Promise<void> => {
    const guide = job.referee?.guide(tally, listener !== undefined) ?? fixedGuide;
    const batch = await runner.run({
      seed,
      firstFrame: firstFrame + (tally.skipped ?? 0) + tally.frames,
      frames,
      parameter,
      guide,
    });
    const { items, load } = referralsOf(job, batch);
    mostFrames = Math.ceil((frames * AIMED_LOAD) / load);
    if (load > 1) return;
    const counters = tally.counters.map((count, i) => count + batch[i]);
    const added = { ...tally, frames: tally.frames + frames, counters };
    tally = (await job.referee?.settle(added, items, listener)) ?? added;
  };

  while (!isFinished(part, tally)) {
    const check = enough ? Math.min(nextCheck(tally.frames), part.frames) : part.frames;
    await pace.time(Math.min(pace.frames, mostFrames, check - tally.frames), runBatch);
    yield tally;
  }
}
