import { Matrix, solve } from 'ml-matrix';
import { sum, range } from '../../theory/integers.ts';
import { interpolate } from '../../theory/interpolation.ts';
import type { Channel } from '../channel/channel.ts';
import type { Estimation } from './index.ts';
import { type SymbolPattern, dataPositions } from './pilot-symbols.ts';

// Interpolation of channel estimates in time, from a period's pilot symbols to all its symbols.

/** The Wiener filter's design noise variance: an estimate's, at the SNRs where channel ageing begins to matter. */
const DESIGN_NOISE = 0.01;

export interface TimeInterpolation {
  /** [position][pilot]. Each row adds up to 1. */
  readonly weights: readonly (readonly number[])[];
  /** Means over the data symbols: the interpolator's noise gain, and the square error from channel ageing. */
  readonly noiseGain: number;
  readonly ageing: number;
}

/** Linear between the pilot symbols and held beyond them, or with `mmse` a Wiener filter for the channel's Doppler spectrum. */
export function timeInterpolation(
  pattern: SymbolPattern,
  method: Estimation['method'],
  channel: Channel,
): TimeInterpolation {
  const { period, pilots } = pattern;
  const correlation = (a: number, b: number): number => channel.correlation?.(Math.abs(a - b)) ?? 1;
  const among = pilots.map((a) => pilots.map((b) => correlation(a, b)));
  const wiener = (position: number): number[] => {
    const noisy = new Matrix(among).add(Matrix.eye(pilots.length).mul(DESIGN_NOISE));
    const found = solve(noisy, Matrix.columnVector(pilots.map((pilot) => correlation(pilot, position)))).to1DArray();
    return found.map((weight) => weight / sum(found));
  };
  const linear = (position: number): number[] =>
    pilots.map((own) =>
      interpolate(
        pilots,
        pilots.map((pilot) => Number(pilot === own)),
        position,
      ),
    );
  const weights = range(period).map(pilots.length === 1 ? () => [1] : method === 'mmse' ? wiener : linear);
  const overData = (of: (own: readonly number[], position: number) => number): number => {
    const positions = dataPositions(pattern);
    return sum(positions.map((position) => of(weights[position], position))) / (positions.length || 1);
  };
  const squareError = (own: readonly number[], position: number): number =>
    1 + sum(own.map((a, i) => a * (sum(own.map((b, j) => b * among[i][j])) - 2 * correlation(pilots[i], position))));
  return {
    weights,
    noiseGain: overData((own) => sum(own.map((weight) => weight ** 2))) || 1,
    ageing: overData(squareError),
  };
}
