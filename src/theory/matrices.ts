// Small complex matrices in float64, each a list of its rows.

import { type Signal, type Complex, conjugate, add, scale, subtract, multiply } from './complex.ts';
import { range } from './integers.ts';

export type ComplexMatrix = readonly Signal[];

/** Σ a[i]·b[i] */
export function sumOfProducts(a: Signal, b: Signal): Complex {
  let [re, im] = [0, 0];
  a.forEach((x, i) => {
    re += x.re * b[i].re - x.im * b[i].im;
    im += x.re * b[i].im + x.im * b[i].re;
  });
  return { re, im };
}

export function applied(matrix: ComplexMatrix, vector: Signal): Signal {
  return matrix.map((row) => sumOfProducts(row, vector));
}

export function transpose(matrix: ComplexMatrix): Signal[] {
  return matrix[0].map((_, column) => matrix.map((row) => row[column]));
}

export function conjugateTranspose(matrix: ComplexMatrix): Signal[] {
  return transpose(matrix).map((row) => row.map(conjugate));
}

export function identity(size: number): Signal[] {
  return range(size).map((i) => range(size).map((j) => ({ re: Number(i === j), im: 0 })));
}

/** G[i][j] = Σ vectors[i]*·vectors[j] */
export function gramOf(vectors: ComplexMatrix): Signal[] {
  return vectors.map((own) => applied(vectors, own.map(conjugate)));
}

/** (G + ρI)⁻¹ of a Gram matrix, by Gauss–Jordan elimination, which then needs no pivoting. */
export function regularisedInverse(gram: ComplexMatrix, rho: number): Signal[] {
  const unit = identity(gram.length);
  const rows = gram.map((row, i) => [...row.map((x, j) => add(x, scale(unit[i][j], rho))), ...unit[i]]);
  for (const pivot of range(gram.length)) {
    const own = rows[pivot].map((x) => scale(x, 1 / rows[pivot][pivot].re));
    rows.forEach(
      (row, i) => (rows[i] = i === pivot ? own : row.map((x, j) => subtract(x, multiply(row[pivot], own[j])))),
    );
  }
  return rows.map((row) => row.slice(gram.length));
}
