import { range } from '../../theory/integers.ts';
import type { BerPoint } from './points.ts';

// The search for the SNRs of target BERs has one fixed list of points, from coarse to fine, and leaves out all that it does not need.
// So a tally always belongs to the same SNR, also in a run that is resumed with more errors.

const [LEAST_DB, MOST_DB, COARSE_DB] = [-12, 60, 4];
const HALVINGS = 5;
/** A target is interpolated between points that are no further apart than this, in SNR and in BER. */
const CLOSE = { db: 1, ratio: 10 };

export interface SearchPoint {
  readonly snrDb: number;
  /** The distance to its neighbours among the coarser points. For the coarsest it is 0. */
  readonly stepDb: number;
}

export const SEARCH_POINTS: readonly SearchPoint[] = [
  ...range((MOST_DB - LEAST_DB) / COARSE_DB + 1).map((i) => ({ snrDb: LEAST_DB + i * COARSE_DB, stepDb: 0 })),
  ...range(HALVINGS)
    .map((halving) => COARSE_DB / 2 ** (halving + 1))
    .flatMap((stepDb) =>
      range((MOST_DB - LEAST_DB) / (2 * stepDb)).map((i) => ({ snrDb: LEAST_DB + (2 * i + 1) * stepDb, stepDb })),
    ),
];

const POSITIONS = new Map(SEARCH_POINTS.map(({ snrDb }, position) => [snrDb, position]));

/** Whether the search runs a point, given those that it has measured at each position of the list. */
export function isNeeded(
  { snrDb, stepDb }: SearchPoint,
  measured: (position: number) => BerPoint | undefined,
  targets: readonly number[],
): boolean {
  const at = (db: number): BerPoint | undefined => {
    const position = POSITIONS.get(db);
    return position === undefined ? undefined : measured(position);
  };
  if (snrDb === LEAST_DB) return true;
  const left = at(snrDb - (stepDb || COARSE_DB));
  if (!left || left.bitErrors === 0) return false;
  if (stepDb === 0) return left.high > Math.min(...targets);
  const right = at(snrDb + stepDb);
  if (!right || (2 * stepDb <= CLOSE.db && left.ber <= CLOSE.ratio * right.ber)) return false;
  return targets.some((target) => left.high > target && right.low <= target);
}

/** The points that a search may be expected to run near each target, spread over the finer points of the list. */
export function shareOfSearch({ stepDb }: SearchPoint): number {
  return stepDb >= CLOSE.db / 2 ? (2 * stepDb) / (MOST_DB - LEAST_DB) : 0;
}

/** How near a point is to having so few errors that it cannot lie next to a target. It stops at 1. */
export function progressPast({ ber, bits }: Pick<BerPoint, 'ber' | 'bits'>, target: number, errors: number): number {
  return ber * CLOSE.ratio < target ? (bits * target) / (CLOSE.ratio * errors) : 0;
}

/** A BLER's frames are costly, so a point stops once one at the target would have its errors, or sooner if it has none. */
export function progressPastBler(
  { fer, frames }: Pick<BerPoint, 'fer' | 'frames'>,
  target: number,
  errors: number,
): number {
  return (frames * target) / (fer > 0 ? errors : Math.min(errors, 3 * CLOSE.ratio));
}
