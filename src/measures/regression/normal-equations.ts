import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import type { Term } from '../../blocks/amplifier/polynomial.ts';
import type { Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import type { Gram } from './job.ts';

// Least squares on the host, in float64. A complex vector stands as its real parts and then its imaginary ones, and a
// Hermitian matrix A as [[Re A, −Im A], [Im A, Re A]].

/** Sums from f32 say nothing of a direction whose eigenvalue, in columns of unit norm, is under these. */
const RESOLUTION = { quick: 1e-6, precise: 3e-8 };

/** The coefficients of T_k(2r − 1), from r⁰ up. */
function chebyshev(degree: number): number[] {
  let [own, next] = [[1], [-1, 2]];
  for (let k = 0; k < degree; k++) {
    const [before, last] = [own, next];
    [own, next] = [last, range(k + 3).map((p) => 4 * (last[p - 1] ?? 0) - 2 * (last[p] ?? 0) - (before[p] ?? 0))];
  }
  return own;
}

/** From coefficients in the basis of regression.wgsl to those of the powers of the envelope. */
function toPowers(terms: readonly Term[]): Matrix {
  const { length } = terms;
  const matrix = Matrix.zeros(2 * length, 2 * length);
  terms.forEach(({ order, tap, shift }, column) => {
    const lowest = Number(shift !== 0);
    chebyshev(order - lowest).forEach((value, degree) => {
      const row = terms.findIndex((term) => term.order === degree + lowest && term.tap === tap && term.shift === shift);
      matrix.set(row, column, value).set(length + row, length + column, value);
    });
  });
  return matrix;
}

function vectorOf(values: Signal): Matrix {
  return Matrix.columnVector([...values.map(({ re }) => re), ...values.map(({ im }) => im)]);
}

export interface Conditioning {
  readonly resolved: boolean;
  readonly conditionNumber: number;
}

function symmetric(matrix: Matrix): Matrix {
  return Matrix.add(matrix, matrix.transpose()).div(2);
}

/** The least and the largest eigenvalue of a Gram matrix whose columns are scaled to unit norm. */
function scaledEigenvalues(gram: Matrix): [least: number, largest: number] {
  const norms = gram.diag().map((own) => Math.sqrt(own) || 1);
  const scaled = symmetric(gram.clone().divRowVector(norms).divColumnVector(norms));
  const values = new EigenvalueDecomposition(scaled, { assumeSymmetric: true }).realEigenvalues;
  return [Math.min(...values), Math.max(...values)];
}

/** The equations for the change to a memory polynomial's coefficients. */
export class NormalEquations {
  private readonly matrix: Matrix;
  private readonly toPowers: Matrix;

  constructor(terms: readonly Term[], gram: Gram) {
    const positions = range(terms.length);
    const rows = positions.map((first) => positions.map((second) => gram(first, second)));
    this.matrix = new Matrix([
      ...rows.map((row) => [...row.map(({ re }) => re), ...row.map(({ im }) => -im)]),
      ...rows.map((row) => [...row.map(({ im }) => im), ...row.map(({ re }) => re)]),
    ]);
    this.toPowers = toPowers(terms);
  }

  /** Whether precise sums tell all the terms apart; and the condition number of the terms x·|x|^k, each scaled to unit norm. */
  readonly conditioning = lazy((): Conditioning => {
    const [least, largest] = scaledEigenvalues(this.gramOfPowers());
    const conditionNumber = Math.sqrt(largest / Math.max(least, Number.EPSILON * largest));
    return { resolved: scaledEigenvalues(this.matrix)[0] > RESOLUTION.precise, conditionNumber };
  });

  /** From quick sums: the change that leaves alone what those cannot tell. Repeated, it tends to the least-squares fit. */
  dampedCorrection(sums: Gram): Signal {
    return this.solve(this.matrix, this.rightOf(sums), RESOLUTION.quick);
  }

  /**
   * From precise sums: the change from some coefficients, whose residual `sums` has, to the fit with `ridge` added to the
   * diagonal of the scaled terms' Gram matrix.
   */
  correction(sums: Gram, from: Signal, ridge: number): Signal {
    const damping = this.conditioning().resolved ? 0 : RESOLUTION.quick;
    if (ridge === 0) return this.solve(this.matrix, this.rightOf(sums), damping);
    const penalty = this.toPowers.transpose().mulRowVector(this.gramOfPowers().diag()).mul(ridge);
    const right = this.rightOf(sums).sub(penalty.mmul(vectorOf(from)));
    return this.solve(symmetric(Matrix.add(this.matrix, penalty.mmul(this.toPowers))), right, damping);
  }

  private rightOf(sums: Gram): Matrix {
    const terms = this.matrix.rows / 2;
    return vectorOf(range(terms).map((term) => sums(term, terms)));
  }

  private gramOfPowers(): Matrix {
    const fromPowers = inverse(this.toPowers);
    return fromPowers.transpose().mmul(this.matrix).mmul(fromPowers);
  }

  /** Where rounding has left the matrix short of positive definite, the damping grows until it is. */
  private solve(matrix: Matrix, right: Matrix, damping: number): Signal {
    const diagonal = this.matrix.diag();
    const floor = RESOLUTION.quick * Math.max(...diagonal);
    const damped = Matrix.add(matrix, Matrix.diag(diagonal.map((own) => damping * (own + floor))));
    const factors = new CholeskyDecomposition(damped);
    if (!factors.isPositiveDefinite()) {
      if (!(damping < 1)) throw new Error('The normal equations of a memory polynomial have no solution.');
      return this.solve(matrix, right, Math.max(RESOLUTION.precise, 10 * damping));
    }
    const parts = this.toPowers.mmul(factors.solve(right)).to1DArray();
    return range(parts.length / 2).map((i) => ({ re: parts[i], im: parts[parts.length / 2 + i] }));
  }
}
