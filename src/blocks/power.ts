import shader from '../../shaders/common/noise-variances.wgsl?raw';
import { scaled } from '../gpu/values.ts';
import { f32, wgsl } from '../gpu/wgsl.ts';
import { power, scaleSignal } from '../theory/complex.ts';
import { meanSpectrum, type CorrelationFactor } from '../theory/correlation.ts';
import { sum } from '../theory/integers.ts';
import { passThrough, type Stage } from './stage.ts';

/** What decides the mean power on the data subcarriers of a frame. */
export interface FrameStatistics {
  readonly symbols: number;
  /** The factors of each symbol's correlation matrix at the mapper's output. Absent for white points of unit power. */
  readonly correlation?: Iterable<readonly CorrelationFactor[]>;
  /** For each point of the last symbol, the share of its bits that is padding. */
  readonly padding: readonly number[];
  /** The points go through a DFT before they meet the weights. */
  readonly spread: boolean;
  /** Of mean square 1. */
  readonly weights?: readonly number[];
}

/** Mean powers over a frame, each exactly 1 where the data is white. */
export interface FramePower {
  /** At the mapper's output. A code may favour the corners of QAM, for one. */
  readonly mapped: number;
  /** After the weights, over that at the mapper. A code may favour the subcarriers of high or of low weight. */
  readonly weightingGain: number;
  /** What is sent for a point of the codeword, over that for any point, the padding included. */
  readonly codewordShare: number;
}

function withoutRounding(ratio: number): number {
  return Math.abs(ratio - 1) < 1e-9 ? 1 : ratio;
}

/** The exact mean powers of a frame. */
export function framePower({ symbols, correlation, padding, spread, weights }: FrameStatistics): FramePower {
  const { length } = padding;
  const gains = padding.map((_, k) => (weights?.[k] ?? 1) ** 2);
  // A DFT spreads an uncorrelated point evenly over all the weights.
  const gainOfPoint = (place: number): number => (spread ? 1 : gains[place]);
  let [mapped, weighted] = correlation ? [0, 0] : [symbols * length, symbols * length];
  let lastPowers = padding.map(() => 1);

  for (const factors of correlation ?? []) {
    const powers = padding.map(() => 0);
    for (const { places, values } of factors) places.forEach((place, i) => (powers[place] += power(values[i])));
    const subcarriers = spread && weights ? meanSpectrum(factors, length) : powers;
    mapped += sum(powers);
    weighted += sum(subcarriers.map((own, k) => own * gains[k]));
    lastPowers = powers;
  }
  const wasted = sum(padding.map((share, place) => share * lastPowers[place] * gainOfPoint(place)));
  return {
    mapped: withoutRounding(mapped / (symbols * length)),
    weightingGain: withoutRounding(weighted / mapped),
    codewordShare: withoutRounding((1 - wasted / weighted) / (1 - sum(padding) / (symbols * length))),
  };
}

/** Brings points of a given mean power to 1. */
export function normaliser(meanPower: number): Stage<'symbols', 'symbols'> {
  if (Math.abs(meanPower - 1) < 1e-9) return passThrough();
  const amplitude = Math.sqrt(meanPower);
  return {
    gpu: (points) => ({
      output: scaled(points, 1 / amplitude),
      receive: ({ signal, noise }) => ({
        signal: scaled(signal, amplitude),
        noise: wgsl(shader, { before: noise, SCALE: f32(amplitude) }).get('scaledNoise'),
      }),
    }),
    twin: (rows) => ({
      output: rows.map((row) => scaleSignal(row, 1 / amplitude)),
      receive: ({ signal, noise }) => ({
        signal: signal.map((row) => scaleSignal(row, amplitude)),
        noise: (row, k) => noise(row, k) * meanPower,
      }),
    }),
  };
}
