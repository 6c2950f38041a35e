import type { Complex } from './complex.ts';
import { product, range } from './integers.ts';

const SERIES_TERMS = 16;

/** The Legendre polynomial Pₙ(x), by Bonnet's recursion. */
export function legendre(degree: number, x: number): number {
  let [before, value] = [0, 1];
  for (let n = 0; n < degree; n++) [before, value] = [value, ((2 * n + 1) * x * value - n * before) / (n + 1)];
  return value;
}

/** The spherical Bessel function jₙ(x), by its power series, for |x| up to π. */
function sphericalBessel(order: number, x: number): number {
  let term = x ** order / product(range(order + 1).map((n) => 2 * n + 1));
  let total = 0;
  for (let k = 1; k <= SERIES_TERMS; k++) {
    total += term;
    term *= -(x * x) / (2 * k * (2 * (order + k) + 1));
  }
  return total;
}

/** The coefficient of Pₙ in a sinusoid of up to one cycle over −1 ≤ x ≤ 1: exp(jπ·cycles·x) = Σ (2n + 1)·jⁿ·jₙ(π·cycles)·Pₙ(x). */
export function legendreCoefficient(degree: number, cycles: number): Complex {
  const size = (2 * degree + 1) * sphericalBessel(degree, Math.PI * cycles) * (degree % 4 < 2 ? 1 : -1);
  return degree % 2 === 0 ? { re: size, im: 0 } : { re: 0, im: size };
}
