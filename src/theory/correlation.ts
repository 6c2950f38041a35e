import { power, ZERO, type Complex, type Signal } from './complex.ts';
import { dft } from './dft.ts';
import { modulo, range } from './integers.ts';

/**
 * A sparse vector v. A random vector x is described by the factors of its correlation matrix, E[x·xᴴ] = Σ v·vᴴ:
 * it has the second moments of a sum of those vectors, each times an uncorrelated variable of unit power.
 */
export interface CorrelationFactor {
  readonly positions: readonly number[];
  readonly values: Signal;
}

/** E|X[k]|² for the unitary DFT X of a random vector of `length` elements. */
export function meanSpectrum(factors: Iterable<CorrelationFactor>, length: number): number[] {
  const autocorrelation = range(length).map(() => ({ re: 0, im: 0 }));
  const spectrum = new Float64Array(length);
  for (const { positions, values } of factors) {
    // A short factor adds to the circular autocorrelation, and a long one is quicker to transform.
    if (positions.length ** 2 > 16 * length * Math.log2(length)) {
      const dense = new Array<Complex>(length).fill(ZERO);
      positions.forEach((position, i) => (dense[position] = values[i]));
      dft(dense).forEach((bin, k) => (spectrum[k] += power(bin)));
      continue;
    }
    values.forEach((a, i) =>
      values.forEach((b, j) => {
        const lag = autocorrelation[modulo(positions[i] - positions[j], length)];
        lag.re += a.re * b.re + a.im * b.im;
        lag.im += a.im * b.re - a.re * b.im;
      }),
    );
  }
  return dft(autocorrelation).map(({ re }, k) => (re + spectrum[k]) / length);
}
