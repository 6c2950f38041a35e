import shader from '../../shaders/common/scaled-noise.wgsl?raw';
import { scaled } from '../gpu/graph/values.ts';
import { f32, wgsl } from '../gpu/wgsl.ts';
import { add, multiply, power, scaleSignal, ZERO } from '../theory/complex.ts';
import { meanSpectrum, type CorrelationFactor } from '../theory/correlation.ts';
import { range, sum } from '../theory/integers.ts';
import { estimateOf, passThrough, type Stage } from './stage.ts';
import type { Precoder } from './waveform/precoder.ts';

/** What decides the mean power on the data subcarriers of a frame. */
export interface FrameStatistics {
  readonly symbols: number;
  /** The factors of each symbol's correlation matrix at the mapper's output. Absent for white points of unit power. */
  readonly correlation?: Iterable<readonly CorrelationFactor[]>;
  /** For each point of the last symbol, the share of its bits that is padding. */
  readonly padding: readonly number[];
  /** The precoder, which comes before the weights. */
  readonly precoder?: Precoder;
  /** The subcarrier weights, of mean square 1. */
  readonly weights?: readonly number[];
}

/** Mean powers over a frame, each exactly 1 where the data is white. */
export interface FramePower {
  /** The power at the mapper's output. A code may favour the corners of QAM, say. */
  readonly mapped: number;
  /** The power after the weights, over the mapper's. A code may favour the subcarriers of high or of low weight. */
  readonly weightingGain: number;
  /** The mean power of a codeword's point, over that of all points, the padding included. */
  readonly codewordShare: number;
}

function withoutRounding(ratio: number): number {
  return Math.abs(ratio - 1) < 1e-9 ? 1 : ratio;
}

/** What an uncorrelated point, or a symbol with some correlation, adds to the power after the weights, counted in points. */
interface Weigher {
  readonly gainOfPoint: (position: number) => number;
  readonly energyOf: (factors: readonly CorrelationFactor[], powers: readonly number[]) => number;
}

function weigherOf({ padding: { length }, precoder, weights }: FrameStatistics): Weigher {
  const weighted = (powers: readonly number[]): number =>
    (sum(powers.map((own, k) => own * (weights?.[k] ?? 1) ** 2)) * length) / powers.length;
  if (!precoder || !(weights ?? precoder.oblique))
    return { gainOfPoint: (position) => (weights?.[position] ?? 1) ** 2, energyOf: (_, powers) => weighted(powers) };
  const { column } = precoder;
  // A DFT spreads an uncorrelated point evenly over all the weights.
  if (!column) return { gainOfPoint: () => 1, energyOf: (factors) => weighted(meanSpectrum(factors, length)) };
  const columns = range(length).map(column);
  const ofFactor = ({ positions, values }: CorrelationFactor): number =>
    weighted(
      columns[0].map((_, k) =>
        power(positions.reduce((total, position, i) => add(total, multiply(columns[position][k], values[i])), ZERO)),
      ),
    );
  return {
    gainOfPoint: (position) => weighted(columns[position].map(power)),
    energyOf: (factors) => sum(factors.map(ofFactor)),
  };
}

/** The exact mean powers of a frame. */
export function framePower(statistics: FrameStatistics): FramePower {
  const { symbols, correlation, padding } = statistics;
  const [{ length }, { gainOfPoint, energyOf }] = [padding, weigherOf(statistics)];
  let [mapped, weighted] = correlation ? [0, 0] : [symbols * length, symbols * sum(range(length).map(gainOfPoint))];
  let lastPowers = padding.map(() => 1);
  for (const factors of correlation ?? []) {
    const powers = padding.map(() => 0);
    for (const { positions, values } of factors)
      positions.forEach((position, i) => (powers[position] += power(values[i])));
    mapped += sum(powers);
    weighted += energyOf(factors, powers);
    lastPowers = powers;
  }
  const wasted = sum(padding.map((share, position) => share * lastPowers[position] * gainOfPoint(position)));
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
      receive: ({ signal, noise }) =>
        estimateOf(
          scaled(signal, amplitude),
          wgsl(shader, { before: noise, SCALE: f32(amplitude) }).get('scaledNoise'),
        ),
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
