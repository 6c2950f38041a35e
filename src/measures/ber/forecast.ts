import { fromDb } from '../../theory/complex.ts';
import type { BerPoint } from './points.ts';

/** A point with fewer wrong frames is too uncertain to extrapolate from. */
const LEAST_ERRORS = 5;

/** The error rates that the last two measured points lead one to expect at a higher SNR. It serves only the time left. */
export function forecast(
  points: readonly BerPoint[],
  snrDb: number,
  fading: boolean,
): Pick<BerPoint, 'ber' | 'fer'> | undefined {
  const [before, last] = points.filter(({ frameErrors }) => frameErrors >= LEAST_ERRORS).slice(-2) as (
    BerPoint | undefined
  )[];
  if (!before || !last) return undefined;
  // The BER falls as a power of the SNR under fading, and exponentially without it.
  const [x0, x1, x] = [before.snrDb, last.snrDb, snrDb].map((db) => (fading ? db : fromDb(db)));
  const fall = Math.min(1, last.ber / before.ber) ** ((x - x1) / (x1 - x0));
  // Where nearly every frame is wrong, the FER says little, and the bits are taken to err independently.
  const saturated = last.fer > 0.9 ? -Math.expm1((-fall * last.bitErrors) / last.frames) : 0;
  return { ber: last.ber * fall, fer: Math.max(last.fer * fall, saturated) };
}
