import { toDb } from '../../theory/complex.ts';
import { clusteredInterval, type Interval } from '../../theory/intervals.ts';
import type { Tally } from '../measure.ts';
import { readErrors, type Errors } from './job.ts';
import type { ReceiverMetrics } from './receiver-metrics.ts';

export interface Snr {
  /** The SNR on the axis that was asked for. */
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

/** The SNR at which the frame error rate, which is the BLER of a transport block, falls to a target. */
export interface BlerTarget extends Snr, Interval {
  readonly bler: number;
}

/** A point with its frames in the place of its bits, so that whatever finds a BER finds a BLER. */
export function inFrames(point: BerPoint): BerPoint {
  const { frames, frameErrors, fer, ferLow, ferHigh } = point;
  return { ...point, bits: frames, bitErrors: frameErrors, ber: fer, low: ferLow, high: ferHigh };
}

function interval({ total, squares }: Errors, trials: number, groups: number): Interval {
  return clusteredInterval({ events: total, trials, groups, scatter: Math.max(0, squares - total ** 2 / groups) });
}

export function berPoint(snr: Snr, tally: Tally, framesPerTrial: number, bitsPerFrame: number, set = 0): BerPoint {
  const errors = readErrors(tally, set);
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

/** Two points are too far apart for a target if the curve between them is uncertain by more than this. */
const MOST_DOUBT_DB = 0.5;

/** The SNR in dB, but for a constant, at which uncoded BPSK has a BER: exact in Rayleigh fading, and close without. */
function equivalentSnrDb(ber: number, fading: boolean): number {
  const spread = 4 * Math.min(ber, 0.499) * (1 - Math.min(ber, 0.499));
  return toDb(fading ? (1 - spread) / spread : -Math.log(spread));
}

/** Where the line through two points takes a value, on an axis that is some function of the BER. */
function snrOnLine([left, right]: readonly BerPoint[], [from, to, wanted]: readonly number[]): number {
  return left.snrDb + ((right.snrDb - left.snrDb) * (wanted - from)) / (to - from);
}

/** Where a curve first falls through a BER, linear in log BER between two points with errors. */
function crossing(
  points: readonly BerPoint[],
  curve: 'ber' | 'low' | 'high',
  ber: number,
): { snrDb: number; pair: BerPoint[] } | undefined {
  const after = points.findIndex((point) => point[curve] <= ber);
  if (after < 1 || points[after].bitErrors === 0 || points[after][curve] === 0) return undefined;
  const pair = points.slice(after - 1, after + 1);
  return { pair, snrDb: snrOnLine(pair, [...pair.map((point) => point[curve]), ber].map(Math.log)) };
}

/**
 * The SNR at a BER that lies between two points with errors. Its interval is where the edges of the curve's band cross
 * that BER, and allows for the curve's bend between the points, which an axis that straightens it shows. Nothing where that bend leaves too much in doubt.
 */
function targetOn(
  points: readonly BerPoint[],
  ber: number,
  snrAt: (snrDb: number) => Snr,
  straightened: (rate: number) => number,
): (Snr & Interval)[] {
  const found = crossing(points, 'ber', ber);
  if (!found) return [];
  const { snrDb, pair } = found;
  const [left, right] = pair;
  const bend = snrOnLine(pair, [left.ber, right.ber, ber].map(straightened)) - snrDb;
  if (Math.abs(bend) > MOST_DOUBT_DB) return [];
  // An edge of the band that crosses beyond the points with errors goes on from the nearer of the two, along the curve's slope.
  const dbPerNeper = (right.snrDb - left.snrDb) / Math.log(left.ber / right.ber);
  const low = crossing(points, 'low', ber)?.snrDb ?? left.snrDb + dbPerNeper * Math.log(left.low / ber);
  const high = crossing(points, 'high', ber)?.snrDb ?? right.snrDb + dbPerNeper * Math.log(right.high / ber);
  return [{ ...snrAt(snrDb), low: low + Math.min(0, bend), high: high + Math.max(0, bend) }];
}

export function berTarget(
  points: readonly BerPoint[],
  ber: number,
  snrAt: (snrDb: number) => Snr,
  fading = false,
): BerTarget[] {
  return targetOn(points, ber, snrAt, (rate) => equivalentSnrDb(rate, fading)).map((found) => ({ ber, ...found }));
}

/** A frame fails unless all its parts arrive, so it is their mean number of failures, −ln(1 − BLER), that falls as a BER does. */
export function blerTarget(points: readonly BerPoint[], bler: number, snrAt: (snrDb: number) => Snr): BlerTarget[] {
  const logFailures = (rate: number): number => Math.log(-Math.log1p(-Math.min(rate, 0.999)));
  return targetOn(points.map(inFrames), bler, snrAt, logFailures).map((found) => ({ bler, ...found }));
}
