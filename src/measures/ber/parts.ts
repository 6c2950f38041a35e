import { fromDb } from '../../theory/complex.ts';
import type { Job, Part, SkipRule, Tally } from '../measure.ts';
import { forecast } from './forecast.ts';
import { readErrors } from './job.ts';
import { berPoint, inFrames, type BerPoint, type Snr } from './points.ts';
import { isNeeded, progressPast, progressPastBler, SEARCH_POINTS, shareOfSearch, type SearchPoint } from './search.ts';

/** What the points of a curve have in common. */
export interface ErrorCount {
  readonly job: Job;
  readonly snrs: readonly Snr[];
  readonly bitsPerFrame: number;
  readonly fading: boolean;
  readonly frameErrors: number;
  readonly maxFrames: number;
}

/** The point of a part, from the tallies before part `next`. The list may begin with the tallies of other measurements. */
type Lookup = (earlier: readonly Tally[], next: number, position: number) => BerPoint | undefined;

function lookupOf({ job, snrs, bitsPerFrame }: ErrorCount): Lookup {
  const known = new WeakMap<Tally, BerPoint>();
  return (earlier, next, position) => {
    const tally = earlier.at(position - next);
    if (!tally?.frames) return undefined;
    const point = known.get(tally) ?? berPoint(snrs[position], tally, job.samplesPerFrame, bitsPerFrame);
    known.set(tally, point);
    return point;
  };
}

function partAt({ job, maxFrames, frameErrors }: ErrorCount, { esn0Db }: Snr): Part & Required<Pick<Part, 'stop'>> {
  return {
    job,
    frames: Math.ceil(maxFrames / job.samplesPerFrame),
    parameter: fromDb(-esn0Db),
    stop: { progress: (tally) => readErrors(tally).frames.total / frameErrors },
  };
}

/** Error rates to reach, of bits and of frames. */
export type Targets = Readonly<Record<'ber' | 'fer', readonly number[]>>;

/** A part for each of the user's SNRs, which rise. Once the error rate is under a floor, the rest are skipped. */
export function sweepParts(count: ErrorCount, floor: number, rate: keyof Targets = 'ber'): Part[] {
  const { job, snrs, bitsPerFrame, fading, frameErrors } = count;
  const pointOf = lookupOf(count);
  const [counted, perFrame] = rate === 'ber' ? (['bits', bitsPerFrame] as const) : (['frames', 1] as const);
  const isUnderFloor = (before: Tally): boolean =>
    before.frames === 0 || readErrors(before)[counted].total < floor * before.frames * job.samplesPerFrame * perFrame;
  // The BER is at most the FER, and (√(errors + 1) + 3)² lies six standard deviations above a Poisson count.
  const isSurelyUnderFloor = (before: Tally): boolean =>
    before.frames === 0 || (Math.sqrt(readErrors(before).frames.total + 1) + 3) ** 2 < floor * before.frames;

  const expectedFrames = (earlier: readonly Tally[], next: number): number | undefined => {
    const points = snrs.slice(0, next).flatMap((_, position) => pointOf(earlier, next, position) ?? []);
    const [before, own] = [next - 1, next].map((position) => forecast(points, snrs[position].snrDb, fading));
    if (!before || !own) return undefined;
    return before[rate] < floor ? 0 : frameErrors / own.fer / job.samplesPerFrame;
  };
  const skip: SkipRule = {
    holds: (earlier) => isUnderFloor(earlier[earlier.length - 1]),
    holdsInShard: (earlier) => isSurelyUnderFloor(earlier[earlier.length - 1]),
  };
  return snrs.map((snr, i) => ({
    ...partAt(count, snr),
    ...(i > 0 && { skip, expectedFrames: (earlier) => expectedFrames(earlier, i) }),
  }));
}

/** A part for each point that the search for the targets may take. */
export function searchParts(count: ErrorCount, targets: Targets): Part[] {
  const { job, snrs, bitsPerFrame, frameErrors } = count;
  const pointOf = lookupOf(count);
  const [leastBer, leastFer] = [Math.min(...targets.ber), Math.min(...targets.fer)];
  const framesAtTarget = (frameErrors * Math.max(1, 1 / (leastBer * bitsPerFrame), 1 / leastFer)) / job.samplesPerFrame;
  const past = (tally: Tally): number => {
    const [errors, frames] = [readErrors(tally), tally.frames * job.samplesPerFrame];
    const bits = frames * bitsPerFrame;
    return Math.min(
      targets.ber.length > 0 ? progressPast({ bits, ber: errors.bits.total / bits }, leastBer, frameErrors) : Infinity,
      targets.fer.length > 0
        ? progressPastBler({ frames, fer: errors.frames.total / frames }, leastFer, frameErrors)
        : Infinity,
    );
  };
  const isWanted = (point: SearchPoint, measured: (position: number) => BerPoint | undefined): boolean => {
    const measuredInFrames = (position: number): BerPoint | undefined => {
      const own = measured(position);
      return own && inFrames(own);
    };
    return isNeeded(point, measured, targets.ber) || isNeeded(point, measuredInFrames, targets.fer);
  };
  return SEARCH_POINTS.map((point, i) => {
    const part = partAt(count, snrs[i]);
    return {
      ...part,
      stop: { progress: (tally) => Math.max(part.stop.progress(tally), past(tally)) },
      skip: { holds: (earlier) => !isWanted(point, (position) => pointOf(earlier, i, position)) },
      expectedFrames: () => shareOfSearch(point) * Math.min(part.frames, framesAtTarget),
      whyNoShards:
        'autoSnr places each point by the counts of all before it. Find the SNRs first, and give them as snrDb',
    };
  });
}
