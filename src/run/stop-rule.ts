import type { Part, Tally } from '../measures/measure.ts';

// A stop rule is asked only at fixed frame counts, so the size of a batch never changes a result.

const FIRST_CHECK = 64;
/** A rate of errors that rests on few of them is trusted only this many times as far as it was counted. */
const MAX_LOOKAHEAD = 16;
/** Frames are submitted this far past the expected stop, since stopping short costs a round trip. */
const MARGIN = 1.1;

/** The next frame count at which a stop rule is asked: 64, 80, 96, 112, 128, 160, ..., four to a doubling. */
export function nextCheck(frames: number, first = FIRST_CHECK): number {
  if (frames < first) return first;
  let step = first / 4;
  while (8 * step <= frames) step *= 2;
  return (Math.floor(frames / step) + 1) * step;
}

/** The first checks, at most `most`, that lie strictly between two frame counts. */
export function checksBetween(from: number, to: number, most: number, first?: number): number[] {
  const checks: number[] = [];
  for (let check = nextCheck(from, first); check < to && checks.length < most; check = nextCheck(check, first))
    checks.push(check);
  return checks;
}

/** A tally that was cut off between two checks goes on. */
export function isFinished({ frames, stop }: Part, tally: Tally): boolean {
  return (
    tally.frames >= frames ||
    (stop !== undefined && nextCheck(tally.frames - 1, stop.firstCheck) === tally.frames && stop.progress(tally) >= 1)
  );
}

/** The frame count up to which it pays to submit a part's frames, given its tally so far and the frames that cost nothing. */
export function horizon({ frames, stop }: Part, tally: Tally, freeFrames: number): number {
  if (!stop) return frames;
  const expected = tally.frames * Math.min(MARGIN / stop.progress(tally), MAX_LOOKAHEAD);
  return Math.min(frames, nextCheck(Math.max(expected - 1, tally.frames + freeFrames), stop.firstCheck));
}
