import { clusteredInterval, type Interval } from '../../theory/intervals.ts';
import type { Tally } from '../measure.ts';
import { readErrors, type Errors } from './job.ts';
import type { ReceiverMetrics } from './receiver-metrics.ts';

export interface Snr {
  /** On the axis that was asked for. */
  readonly snrDb: number;
  readonly ebn0Db: number;
  readonly esn0Db: number;
}

/** `low` and `high` bound the BER. Without errors only the upper bounds mean anything. */
export interface BerPoint extends Snr, Interval, ReceiverMetrics {
  readonly frames: number;
  readonly bits: number;
  readonly frameErrors: number;
  readonly bitErrors: number;
  readonly ber: number;
  readonly fer: number;
  readonly ferLow: number;
  readonly ferHigh: number;
}

/** The SNR at which the curve falls to a BER. `low` and `high` bound `snrDb`. */
export interface BerTarget extends Snr, Interval {
  readonly ber: number;
}

function interval({ total, squares }: Errors, trials: number, groups: number): Interval {
  return clusteredInterval({ events: total, trials, groups, scatter: Math.max(0, squares - total ** 2 / groups) });
}

export function berPoint(snr: Snr, tally: Tally, framesPerTrial: number, bitsPerFrame: number, back = 0): BerPoint {
  const errors = readErrors(tally, back);
  const frames = tally.frames * framesPerTrial;
  const bits = frames * bitsPerFrame;
  const ofFrames = interval(errors.frames, frames, tally.frames);
  return {
    ...snr,
    frames,
    bits,
    frameErrors: errors.frames.total,
    bitErrors: errors.bits.total,
    ber: errors.bits.total / bits,
    ...interval(errors.bits, bits, tally.frames),
    fer: errors.frames.total / frames,
    ferLow: ofFrames.low,
    ferHigh: ofFrames.high,
  };
}

/** Where a curve first falls through a BER, linear in log BER between two measured points, and never beyond them. */
function crossing(points: readonly BerPoint[], curve: 'ber' | 'low' | 'high', ber: number): number | undefined {
  const after = points.findIndex((point) => point[curve] <= ber);
  if (after < 1 || points[after][curve] === 0) return undefined;
  const [left, right] = [points[after - 1], points[after]];
  return left.snrDb + ((right.snrDb - left.snrDb) * Math.log(left[curve] / ber)) / Math.log(left[curve] / right[curve]);
}

/** Nothing, unless the curve and both edges of its band cross the BER. */
export function berTarget(points: readonly BerPoint[], ber: number, snrAt: (snrDb: number) => Snr): BerTarget[] {
  const [snrDb, low, high] = (['ber', 'low', 'high'] as const).map((curve) => crossing(points, curve, ber));
  return snrDb === undefined || low === undefined || high === undefined ? [] : [{ ber, ...snrAt(snrDb), low, high }];
}
