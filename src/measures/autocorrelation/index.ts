import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { magnitude, power } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { meanInterval, type Interval } from '../../theory/intervals.ts';
import { lazy } from '../../theory/lazy.ts';
import { binDb, BINS } from '../ccdf/histogram.ts';
import { gridOf, measureFamily } from '../measure.ts';
import { exactAutocorrelation, type ExactAutocorrelation } from './exact.ts';
import { autocorrelationJob, readLag } from './job.ts';

/** The mean of X[n + lag]·X*[n] over all subcarriers and symbols. `low` and `high` bound its magnitude. */
export interface Lag extends Interval {
  readonly lag: number;
  readonly re: number;
  readonly im: number;
  readonly magnitude: number;
  /** The mean of the magnitude that one symbol alone shows. Unlike the estimate, it stays above 0 for white data. */
  readonly perSymbol: number;
}

export interface AutocorrelationOutcome {
  readonly lags: readonly Lag[];
  /** The bound Λ of single symbols: the mean of its dB values, an interval for that mean, and their standard deviation. */
  readonly lambda?: Interval & { readonly meanDb: number; readonly sigmaDb: number };
  readonly exact?: ExactAutocorrelation;
}

function lambdaOf(counts: Float64Array, rows: number): AutocorrelationOutcome['lambda'] {
  const meanDb = sum(counts.map((count, bin) => count * binDb(bin))) / rows;
  const variance = sum(counts.map((count, bin) => count * (binDb(bin) - meanDb) ** 2)) / (rows - 1);
  return { meanDb, sigmaDb: Math.sqrt(variance), ...meanInterval(meanDb, variance, rows) };
}

function lagOf(counters: Float64Array, lag: number, rows: number): Lag {
  const { mean, magnitude: perSymbol, power: square } = readLag(counters, lag, rows);
  const { low, high } = meanInterval(magnitude(mean), Math.max(0, square - power(mean)), rows);
  return { lag, ...mean, magnitude: magnitude(mean), low: Math.max(0, low), high, perSymbol };
}

export const autocorrelation = measureFamily<AutocorrelationOutcome>()({
  type: 'autocorrelation',
  help: 'The autocorrelation of the subcarriers before the IFFT, and the bound Λ that it sets on the PAPR',
  options: {
    symbols: integer(2, 1e9).default(1e4).describe('OFDM symbols for each curve'),
    lags: integer(1, 1024).optional().describe('The last lag to give. By default 32, or N − 1 if that is less'),
  },
  build(options, link) {
    const { subcarriers } = gridOf(link);
    const { symbols, lags = Math.min(32, subcarriers - 1) } = options;
    if (lags >= subcarriers)
      refuse('lags', `${lags} is past the ${subcarriers} subcarriers. ${nearest([subcarriers - 1])}`);
    const job = autocorrelationJob(link, subcarriers, lags);
    const exact = lazy(() => exactAutocorrelation(link, lags));
    return {
      unit: 'symbols',
      parts: [{ job, frames: Math.ceil(symbols / job.samplesPerFrame) }],
      summarise([{ frames, counters }]) {
        const rows = frames * job.samplesPerFrame;
        if (rows < 2) return { lags: [], exact: exact() };
        const estimate = range(lags + 1).map((lag) => lagOf(counters, lag, rows));
        return { lags: estimate, lambda: lambdaOf(counters.subarray(0, BINS), rows), exact: exact() };
      },
    };
  },
});
