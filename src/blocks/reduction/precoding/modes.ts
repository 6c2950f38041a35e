import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { type WrittenMatrix, complexOf } from '../../../options/arrays.ts';
import { refuse } from '../../../options/errors.ts';
import { magnitude, subtract, scaleSignal, type Signal, power } from '../../../theory/complex.ts';
import { sum } from '../../../theory/integers.ts';
import { gramOf, conjugateTranspose, applied, transpose, type ComplexMatrix } from '../../../theory/matrices.ts';
import { twinGaussians } from '../../random.ts';

// What a receiver must know of a user's precoding matrix.

/** The host finds the eigenvectors of a matrix of twice this size. */
const MOST_OBLIQUE_COLUMNS = 256;
/** Beyond this ratio of the largest singular value to the smallest, f32 cannot undo a matrix. */
const MOST_CONDITION = 1e5;
/** Single precision, or a file of six digits, leaves a unitary matrix about this far from being one. */
const ORTHOGONAL_WITHIN = 1e-4;

/** The real eigenvectors of PᴴP·columns/rows, as complex vectors. There are two for each column. */
export interface Modes {
  readonly eigenvalues: readonly number[];
  readonly vectors: ComplexMatrix;
}

export interface AnalysedMatrix {
  /** Scaled so that its outputs have the mean power of its points. */
  readonly rows: ComplexMatrix;
  /** Pᴴ·columns/rows */
  readonly adjoint: ComplexMatrix;
  /** Absent where the columns are orthogonal and of one length, so that the adjoint is the inverse. */
  readonly modes?: Modes;
}

/** Whether the adjoint inverts the matrix, tested on one random vector, which is cheaper than the Gram matrix. */
function isUndoneBy(adjoint: ComplexMatrix, rows: ComplexMatrix): boolean {
  const probe = twinGaussians({ seed: 0, index: 0 }, 'pattern', 0, 2 * adjoint.length).slice(0, adjoint.length);
  return applied(adjoint, applied(rows, probe)).every((x, i) => magnitude(subtract(x, probe[i])) < ORTHOGONAL_WITHIN);
}

function modesOf(rows: ComplexMatrix): Modes {
  const columns = transpose(rows);
  if (columns.length > MOST_OBLIQUE_COLUMNS)
    refuse(
      'matrix',
      `its ${columns.length} columns are not orthogonal and of one length, and such a matrix may have ${MOST_OBLIQUE_COLUMNS}. Use fewer; or, if they are meant to be, save them with more digits.`,
    );
  const gram = gramOf(columns).map((row) => scaleSignal(row, columns.length / rows.length));
  const real = gram.flatMap((row) => [row.flatMap(({ re, im }) => [re, -im]), row.flatMap(({ re, im }) => [im, re])]);
  const { realEigenvalues: eigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(real), {
    assumeSymmetric: true,
  });
  const rank = eigenvalues.filter((value) => value * MOST_CONDITION ** 2 > Math.max(...eigenvalues)).length / 2;
  if (rank < columns.length)
    refuse(
      'matrix',
      `the matrix is singular, or all but: its ${columns.length} columns have the rank ${Math.floor(rank)}, so no receiver could find the points. Give independent columns.`,
    );
  const vectorOf = (mode: number): Signal =>
    columns.map((_, i) => ({ re: eigenvectorMatrix.get(2 * i, mode), im: eigenvectorMatrix.get(2 * i + 1, mode) }));
  return { eigenvalues, vectors: eigenvalues.map((_, mode) => vectorOf(mode)) };
}

const analysed = new WeakMap<WrittenMatrix, AnalysedMatrix>();

/** Refuses a singular matrix. The work is done once, however often a link is built. */
export function analyseMatrix(written: WrittenMatrix): AnalysedMatrix {
  const known = analysed.get(written);
  if (known) return known;
  const given = written.map((row) => row.map(complexOf));
  const rowPower = sum(given.map((row) => sum(row.map(power)))) / given.length;
  if (rowPower === 0) refuse('matrix', 'every value is 0, so nothing would be sent. Give independent columns.');
  const rows = given.map((row) => scaleSignal(row, rowPower ** -0.5));
  const adjoint = conjugateTranspose(rows).map((row) => scaleSignal(row, rows[0].length / rows.length));
  const found = { rows, adjoint, modes: isUndoneBy(adjoint, rows) ? undefined : modesOf(rows) };
  analysed.set(written, found);
  return found;
}
