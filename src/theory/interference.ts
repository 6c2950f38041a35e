import { add, phasor, scale, ZERO, type Complex } from './complex.ts';
import { range } from './integers.ts';

/**
 * What a frequency offset ε leaks from subcarrier l into subcarrier k, for l − k = `distance`:
 * S = Σ exp(j2πn(distance + ε)/size) / size, over the samples n of a symbol (Sathananthan 2002, eq. 4).
 */
export function leakage(distance: number, offset: number, size: number): Complex {
  const terms = range(size).map((n) => phasor((n * (distance + offset)) / size));
  return scale(terms.reduce(add, ZERO), 1 / size);
}
