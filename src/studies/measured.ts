import type { Curve } from '../experiment/format.ts';
import { weighted, type Gain } from '../measures/compare/net-gain.ts';
import { sum } from '../theory/integers.ts';
import { meanInterval } from '../theory/intervals.ts';
import type { MeasuredValue } from './study.ts';

export function exactly(value: number | undefined): MeasuredValue | undefined {
  return value === undefined ? undefined : { value, low: value, high: value };
}

export function fromGain(gain: Gain | undefined): MeasuredValue | undefined {
  return gain && { value: gain.db, low: gain.low, high: gain.high };
}

/** The PAPR at a probability, by default the curve's first. */
export function paprOf({ levels }: Curve<'ccdf'>, probability?: number): MeasuredValue | undefined {
  return fromGain(levels.find((level) => level.probability === (probability ?? level.probability)));
}

/** The mean in dB of the PAPR or PICR, from the histogram. */
export function meanOf({ histogram, exact }: Curve<'ccdf' | 'picr'>): MeasuredValue | undefined {
  const { firstDb, stepDb, counts } = histogram;
  const total = sum(counts);
  const meanBin = sum(counts.map((count, bin) => count * bin)) / total;
  const value = firstDb + stepDb * meanBin;
  const variance = (stepDb ** 2 * sum(counts.map((count, bin) => count * (bin - meanBin) ** 2))) / (total - 1);
  return exact ? exactly(value) : { value, ...meanInterval(value, variance, total) };
}

/** The SNR at the curve's target BER. */
export function snrOf({ targets }: Curve<'ber'>): MeasuredValue | undefined {
  const target = targets.at(0);
  return target && { value: target.snrDb, low: target.low, high: target.high };
}

export function lambdaOf({ lambda }: Curve<'autocorrelation'>): MeasuredValue | undefined {
  return lambda && { value: lambda.meanDb, low: lambda.low, high: lambda.high };
}

export function difference(a: MeasuredValue | undefined, b: MeasuredValue | undefined): MeasuredValue | undefined {
  return fromGain(
    weighted(
      [a, b].map((term) => term && { ...term, db: term.value }),
      [1, -1],
    ),
  );
}
