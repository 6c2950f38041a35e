import { range, sum } from '../../theory/integers.ts';
import { binomialInterval, clusteredInterval, type Interval } from '../../theory/intervals.ts';
import { binDb, BINS, BINS_PER_DB } from './histogram.ts';

/** The value exceeded with a given probability, and its 95% interval, in dB. */
export interface Level extends Interval {
  readonly probability: number;
  readonly db: number;
}

export interface Distribution {
  /** Only those asked for that the sample supports. */
  readonly levels: readonly Level[];
  /** The probability of exceeding each bin's upper edge, with its 95% band. A probability of 0 is only a bound. */
  readonly ccdf: Readonly<Record<'db' | 'probability' | 'low' | 'high', readonly number[]>>;
  /** The largest value that was met. */
  readonly largestDb?: number;
  /** Every word was taken once, so the probabilities are exact. */
  readonly exact?: true;
  /** The raw tally. Bin i is centred on firstDb + i·stepDb. */
  readonly histogram: { readonly firstDb: number; readonly stepDb: number; readonly counts: readonly number[] };
}

/** A level needs this many values expected on each side of it. */
export const LEAST_EXCEEDANCES = 10;

export function supports(independent: number, probability: number): boolean {
  return independent * Math.min(probability, 1 - probability) >= LEAST_EXCEEDANCES - 1e-9;
}

/** For each bin, how many values lie above it. */
function exceedances(counts: Float64Array): Float64Array {
  const above = new Float64Array(BINS);
  for (let bin = BINS - 2; bin >= 0; bin--) above[bin] = above[bin + 1] + counts[bin + 1];
  return above;
}

export interface Sampling {
  /** With several histograms, values are independent only between them: this many to one that surely is. */
  readonly perIndependent?: number;
  /** The values are the whole population, so that nothing is estimated. */
  readonly exact?: boolean;
}

/** Summarises one histogram of independent values, or several of values that are not. */
export function distribution(
  counters: Float64Array,
  probabilities: readonly number[],
  { perIndependent = 1, exact = false }: Sampling = {},
): Distribution {
  const groups = range(counters.length / BINS)
    .map((group) => counters.subarray(group * BINS, (group + 1) * BINS))
    .map((counts) => ({ counts, total: sum(counts), above: exceedances(counts) }))
    .filter(({ total }) => total > 0);
  const trials = sum(groups.map(({ total }) => total));
  const counts = range(BINS).map((bin) => sum(groups.map((group) => group.counts[bin])));
  const first = counts.findIndex(Boolean);
  const bins = trials > 0 ? range(counts.findLastIndex(Boolean) - first + 1).map((i) => first + i) : [];

  const events = bins.map((bin) => sum(groups.map(({ above }) => above[bin])));
  const bands = bins.map((bin, i) => {
    if (exact) return { low: events[i] / trials, high: events[i] / trials };
    if (counters.length === BINS) return binomialInterval(events[i], trials);
    if (events[i] === 0) return binomialInterval(0, trials / perIndependent);
    const scatter = sum(groups.map(({ above, total }) => (above[bin] - (total * events[i]) / trials) ** 2));
    return clusteredInterval({ events: events[i], trials, groups: groups.length, scatter });
  });
  const ccdf = {
    db: bins.map((bin) => binDb(bin + 0.5)),
    probability: events.map((count) => count / trials),
    low: bands.map(({ low }) => low),
    high: bands.map(({ high }) => high),
  };

  const levels = probabilities.flatMap((probability) => {
    const [db, low, high] = [ccdf.probability, ccdf.low, ccdf.high].map((curve) =>
      curve.findIndex((p) => p <= probability),
    );
    if (!(exact || supports(trials, probability)) || high < 0) return [];
    return { probability, db: binDb(first + db), low: binDb(first + low - 0.5), high: binDb(first + high + 0.5) };
  });
  const histogram = {
    firstDb: binDb(bins.at(0) ?? 0),
    stepDb: 1 / BINS_PER_DB,
    counts: bins.map((bin) => counts[bin]),
  };
  return {
    levels,
    ccdf,
    histogram,
    ...(trials > 0 && { largestDb: binDb(bins[bins.length - 1]) }),
    ...(exact && { exact }),
  };
}
