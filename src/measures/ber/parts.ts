import { fromDb } from '../../theory/complex.ts';
import type { Job, Part, Tally } from '../measure.ts';
import { forecast } from './forecast.ts';
import { readErrors } from './job.ts';
import { berPoint, type BerPoint, type Snr } from './points.ts';
import { isNeeded, progressPast, SEARCH_POINTS, shareOfSearch } from './search.ts';

/** What the points of a curve have in common. */
export interface ErrorCount {
  readonly job: Job;
  readonly snrs: readonly Snr[];
  readonly bitsPerFrame: number;
  readonly fading: boolean;
  readonly frameErrors: number;
  readonly maxFrames: number;
}

/** The point of a part, from the tallies before part `next`. Those may begin with the tallies of other measurements. */
type Lookup = (earlier: readonly Tally[], next: number, place: number) => BerPoint | undefined;

function lookupOf({ job, snrs, bitsPerFrame }: ErrorCount): Lookup {
  const known = new WeakMap<Tally, BerPoint>();
  return (earlier, next, place) => {
    const tally = earlier.at(place - next);
    if (!tally?.frames) return undefined;
    const point = known.get(tally) ?? berPoint(snrs[place], tally, job.samplesPerFrame, bitsPerFrame);
    known.set(tally, point);
    return point;
  };
}

function partAt(
  { job, maxFrames, frameErrors }: ErrorCount,
  { esn0Db }: Snr,
): Part & Required<Pick<Part, 'stopProgress'>> {
  return {
    job,
    frames: Math.ceil(maxFrames / job.samplesPerFrame),
    parameter: fromDb(-esn0Db),
    stopProgress: (tally) => readErrors(tally).frames.total / frameErrors,
  };
}

/** A part for each of the user's SNRs, which rise. Those after a BER under `minBer` are left out. */
export function sweepParts(count: ErrorCount, minBer: number): Part[] {
  const { job, snrs, bitsPerFrame, fading, frameErrors } = count;
  const pointOf = lookupOf(count);
  const skipAfter = (before: Tally): boolean =>
    before.frames === 0 || readErrors(before).bits.total < minBer * before.frames * job.samplesPerFrame * bitsPerFrame;
  // The BER is at most the FER, and (√(errors + 1) + 3)² lies six standard deviations above a Poisson count.
  const surelySkipAfter = (before: Tally): boolean =>
    before.frames === 0 || (Math.sqrt(readErrors(before).frames.total + 1) + 3) ** 2 < minBer * before.frames;

  const expectedFrames = (earlier: readonly Tally[], next: number): number | undefined => {
    const points = snrs.slice(0, next).flatMap((_, place) => pointOf(earlier, next, place) ?? []);
    const [before, own] = [next - 1, next].map((place) => forecast(points, snrs[place].snrDb, fading));
    if (!before || !own) return undefined;
    return before.ber < minBer ? 0 : frameErrors / own.fer / job.samplesPerFrame;
  };
  return snrs.map((snr, i) => ({
    ...partAt(count, snr),
    ...(i > 0 && { skipAfter, surelySkipAfter, expectedFrames: (earlier) => expectedFrames(earlier, i) }),
  }));
}

/** A part for each point that the search for the targets may take. */
export function searchParts(count: ErrorCount, targets: readonly number[]): Part[] {
  const { job, snrs, bitsPerFrame, frameErrors } = count;
  const pointOf = lookupOf(count);
  const least = Math.min(...targets);
  const framesAtTarget = Math.max(frameErrors, frameErrors / (least * bitsPerFrame)) / job.samplesPerFrame;
  const past = (tally: Tally): number => {
    const bits = tally.frames * job.samplesPerFrame * bitsPerFrame;
    return progressPast({ bits, ber: readErrors(tally).bits.total / bits }, least, frameErrors);
  };
  return SEARCH_POINTS.map((point, i) => {
    const part = partAt(count, snrs[i]);
    return {
      ...part,
      stopProgress: (tally) => Math.max(part.stopProgress(tally), past(tally)),
      skipAfter: (_, earlier) => !isNeeded(point, (place) => pointOf(earlier, i, place), targets),
      expectedFrames: () => shareOfSearch(point) * Math.min(part.frames, framesAtTarget),
      whyNoShards:
        'autoSnr places each point by the counts of all before it. Find the SNRs first, and give them as snrDb',
    };
  });
}
