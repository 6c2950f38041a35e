import type { Pace } from '../gpu/pace.ts';
import type { Part, Tally } from '../measures/measure.ts';
import type { Runner } from './backend.ts';

const FIRST_CHECK = 64;

/** The next frame count at which a stop rule is asked: 64, 80, 96, 112, 128, 160, ..., four to a doubling. */
export function nextCheck(frames: number): number {
  if (frames < FIRST_CHECK) return FIRST_CHECK;
  let step = FIRST_CHECK / 4;
  while (8 * step <= frames) step *= 2;
  return (Math.floor(frames / step) + 1) * step;
}

/** Runs a part to its end, and yields its tally after each batch. Timing sizes the batches, but never the result. */
export async function* batches(runner: Runner, part: Part, seed: number, pace: Pace): AsyncGenerator<Tally> {
  const { enough, parameter } = part;
  let tally: Tally | undefined;
  for (let firstFrame = 0; firstFrame < part.frames;) {
    const check = enough ? Math.min(nextCheck(firstFrame), part.frames) : part.frames;
    const size = Math.min(pace.frames, check - firstFrame);
    const counters = await pace.time(size, (frames) => runner.run({ seed, firstFrame, frames, parameter }));
    tally?.counters.forEach((count, i) => (counters[i] += count));
    firstFrame += size;
    tally = { frames: firstFrame, counters };
    yield tally;
    if (enough && firstFrame === check && enough(tally) >= 1) return;
  }
}
