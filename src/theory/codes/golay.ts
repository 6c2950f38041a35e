import { product, range, sum } from '../integers.ts';

// The Golay complementary sequences of length 2^m over Z_q of J. A. Davis and J. Jedwab, 1999.

/** m!/2: a path through the m variables and its reverse give the same words. */
export function golayCosets(variables: number): number {
  return product(range(variables).map((i) => i + 1)) / 2;
}

/** The order of the variables in a coset. Its number chooses the two ends, and then each of the others in turn. */
function golayPath(coset: number, variables: number): number[] {
  const ends = range(variables).flatMap((last) => range(last).map((first) => [first, last]));
  const [first, last] = ends[coset % ends.length];
  const left = range(variables).filter((variable) => variable !== first && variable !== last);
  const path = [first];
  for (let rest = Math.floor(coset / ends.length); left.length > 0; rest = Math.floor(rest / (left.length + 1))) {
    path.push(...left.splice(rest % left.length, 1));
  }
  return [...path, last];
}

/** f(x) = (q/2)·Σ x[π(k)]·x[π(k + 1)] + Σ b[k]·x[k] + b[m], where x[0] is the highest bit of the position. */
export function golayWord(coset: number, coefficients: readonly number[], alphabet: number): number[] {
  const variables = coefficients.length - 1;
  const path = golayPath(coset, variables);
  return range(2 ** variables).map((position) => {
    const x = [...range(variables).map((k) => (position >> (variables - 1 - k)) & 1), 1];
    const quadratic = sum(path.slice(1).map((variable, k) => x[path[k]] * x[variable]));
    return ((alphabet / 2) * quadratic + sum(coefficients.map((b, k) => b * x[k]))) % alphabet;
  });
}
