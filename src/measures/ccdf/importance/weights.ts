import { f32, type Externals } from '../../../gpu/wgsl.ts';
import { toDb } from '../../../theory/complex.ts';
import { clamp, range, sum } from '../../../theory/integers.ts';
import { NORMAL_QUANTILE } from '../../../theory/intervals.ts';
import type { Tally } from '../../measure.ts';
import { levelsOf, type Distribution } from '../distribution.ts';
import { binDb, BINS_PER_DB, ZERO_BIN as HISTOGRAM_ZERO_BIN } from '../histogram.ts';

// Importance sampling counts each symbol with its likelihood ratio as a weight. The CCDF at a level is the mean weight of
// the symbols above it, and its variance follows from the squared weights, so each bin of PAPR sums both.
// Weights span 2^-80 to 2^8, and WebGPU adds only 32-bit integers atomically. So each sum is a fixed-point number in
// several limbs: a weight is rounded to 13 bits or more, and added to the one limb that suits its exponent. Integer sums
// do not depend on their order, which keeps a result the same for any batch size or number of shards.

/** From −5 to 30 dB. */
const [ZERO_BIN, BINS] = [5 * BINS_PER_DB, 35 * BINS_PER_DB + 1];
const [LIMBS, LIMB_BITS, MANTISSA_BITS, LEAST_EXPONENT] = [11, 8, 13, -80];
/** The curve ends where the effective sample size beyond a level is under this. */
const LEAST_EFFECTIVE = 30;
/** The weighted CCDF also ends this far under the least probability that was aimed at. */
const TAIL_MARGIN = 30;

export const WEIGHT_COUNTERS = 2 * LIMBS * BINS;
export const weightConstants: Externals = {
  BINS,
  LIMBS,
  ZERO_BIN: f32(ZERO_BIN),
  BINS_PER_DB: f32(BINS_PER_DB),
  LIMB_BITS: f32(LIMB_BITS),
  MANTISSA_BITS: f32(MANTISSA_BITS),
  LEAST_EXPONENT: f32(LEAST_EXPONENT),
};

/** What one count of a limb is worth, in the sum of the weights to a power. */
function unitOf(power: number, limb: number): number {
  return 2 ** (power * (LEAST_EXPONENT + limb * LIMB_BITS) - MANTISSA_BITS + (power - 1) * LIMB_BITS);
}

export function twinRecordWeight(tally: Float64Array, powerRatio: number, weight: number): void {
  const bin = clamp(Math.round(toDb(powerRatio) * BINS_PER_DB) + ZERO_BIN, 0, BINS - 1);
  const limb = clamp(Math.floor((Math.log2(weight) - LEAST_EXPONENT) / LIMB_BITS), 0, LIMBS - 1);
  for (const power of [1, 2])
    tally[(2 * bin + power - 1) * LIMBS + limb] += Math.round(weight ** power / unitOf(power, limb));
}

/** The mean of the weights beyond each level. Its interval is normal in the logarithm, from their scatter. */
export function weightedDistribution({ frames, counters }: Tally, probabilities: readonly number[]): Distribution {
  const [weights, squares] = [1, 2].map((power) =>
    range(BINS).map((bin) =>
      sum(range(LIMBS).map((limb) => counters[(2 * bin + power - 1) * LIMBS + limb] * unitOf(power, limb))),
    ),
  );
  const first = Math.max(0, weights.findIndex(Boolean));
  const edges: Record<'db' | 'probability' | 'low' | 'high', number>[] = [];
  const floor = Math.min(...probabilities) / TAIL_MARGIN;
  for (
    let [bin, total, totalSquares] = [BINS - 1, 0, 0];
    bin >= first;
    total += weights[bin], totalSquares += squares[bin--]
  ) {
    const probability = total / frames;
    if (edges.length === 0 && !(total ** 2 >= LEAST_EFFECTIVE * totalSquares && probability >= floor)) continue;
    const spread = Math.exp(NORMAL_QUANTILE * Math.sqrt(Math.max(0, totalSquares / total ** 2 - 1 / frames)));
    const [value, low, high] = [probability, probability / spread, probability * spread].map((p) => Math.min(1, p));
    edges.unshift({ db: (bin + 0.5 - ZERO_BIN) / BINS_PER_DB, probability: value, low, high });
  }

  const [db, probability, low, high] = (['db', 'probability', 'low', 'high'] as const).map((key) =>
    edges.map((edge) => edge[key]),
  );
  const firstBin = first - ZERO_BIN + HISTOGRAM_ZERO_BIN;
  const ccdf = { db, probability, low, high };
  const counts = weights.slice(first, weights.findLastIndex(Boolean) + 1);
  return {
    levels: levelsOf(ccdf, firstBin, probabilities),
    ccdf,
    histogram: { firstDb: binDb(firstBin), stepDb: 1 / BINS_PER_DB, counts },
  };
}
