import { range } from '../../theory/integers.ts';
import { wordCount, type WordSpace } from '../../theory/words/space.ts';
import type { Criteria } from './problem.ts';
import type { Cells } from './histogram.ts';

/** The joint distribution of PAR and PICR, over the thresholds that change it. */
export interface Surface {
  readonly parDb: readonly number[];
  readonly picrDb: readonly number[];
  /** counts[i][j] words are under both picrDb[i] and parDb[j]. */
  readonly counts: readonly (readonly number[])[];
}

/** A pair of thresholds, and the code under them. */
export interface Thresholds {
  readonly maxParDb: number;
  readonly maxPicrDb: number;
  readonly count: number;
  readonly rate: number;
}

/** log_q(count)/N (Sathananthan 2002, eq. 8), and 0 for no words. */
export function rateOf(count: number, space: WordSpace): number {
  return count > 0 ? Math.log2(count) / Math.log2(wordCount(space)) : 0;
}

export function surfaceOf(histogram: Float64Array, { par, picr }: Criteria<Cells>): Surface {
  const at = (row: number, column: number): number => histogram[row * par.count + column];
  const span = (used: readonly boolean[]): number[] => range(used.lastIndexOf(true) + 1).slice(used.indexOf(true));
  const rows = span(range(picr.count).map((row) => range(par.count).some((column) => at(row, column) > 0)));
  const columns = span(range(par.count).map((column) => rows.some((row) => at(row, column) > 0)));

  let below = columns.map(() => 0);
  const counts = rows.map((row) => {
    let left = 0;
    return (below = columns.map((column, j) => below[j] + (left += at(row, column))));
  });
  const upperEdge = (cell: number, { first, stepDb }: Cells): number =>
    Number(((first + cell + 1) * stepDb).toFixed(9));
  return { parDb: columns.map((j) => upperEdge(j, par)), picrDb: rows.map((i) => upperEdge(i, picr)), counts };
}

/** The pairs of thresholds that reach a rate, and of which neither can be lowered by a step. */
export function thresholdsFor(wanted: number, { parDb, picrDb, counts }: Surface, space: WordSpace): Thresholds[] {
  const lowestRows = parDb.map((_, j) =>
    counts.findIndex((row) => row[j] > 0 && rateOf(row[j], space) >= wanted - 1e-12),
  );
  return lowestRows.flatMap((i, j) =>
    i < 0 || i === lowestRows[j - 1]
      ? []
      : { maxParDb: parDb[j], maxPicrDb: picrDb[i], count: counts[i][j], rate: rateOf(counts[i][j], space) },
  );
}
