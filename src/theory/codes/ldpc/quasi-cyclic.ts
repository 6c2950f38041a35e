import { modulo, range } from '../../integers.ts';

/** An identity matrix with its ones moved right: row i has a one in column (i + shift) mod Z. */
export interface Circulant {
  readonly column: number;
  readonly shift: number;
}

/**
 * A parity-check matrix of Z × Z blocks, in the form that NR and Wi-Fi share. The data columns come first. The first `coreRows`
 * rows sum to one block in the first parity column, and with that known each row has one new parity column, its last.
 */
export interface QuasiCyclic {
  /** Z */
  readonly liftingSize: number;
  readonly dataColumns: number;
  readonly coreRows: number;
  readonly rows: readonly (readonly Circulant[])[];
}

/** A block of parity bits, as the sum of shifted blocks of the codeword. */
export interface BlockSum {
  readonly column: number;
  readonly terms: readonly Circulant[];
}

/** The checks of one layer share no bit, and have equally many. Each is the list of its bits. */
export type Layer = readonly (readonly number[])[];

export function layersOf({ liftingSize, rows }: QuasiCyclic): Layer[] {
  return rows.map((blocks) =>
    range(liftingSize).map((i) =>
      blocks.map(({ column, shift }) => column * liftingSize + ((i + shift) % liftingSize)),
    ),
  );
}

/** Solves for the column of the last block in a sum of rows, in which equal blocks cancel. */
function solved(rows: QuasiCyclic['rows'], liftingSize: number): BlockSum {
  const left = new Map<number, Circulant>();
  for (const block of rows.flat()) {
    const key = block.column * liftingSize + block.shift;
    if (!left.delete(key)) left.set(key, block);
  }
  const [unknown, ...others] = [...left.values()].sort((a, b) => b.column - a.column);
  const terms = others.map(({ column, shift }) => ({ column, shift: modulo(shift - unknown.shift, liftingSize) }));
  return { column: unknown.column, terms };
}

/** The parity blocks in passes. Each needs only the data and the passes before it. */
export function encodingPasses({ liftingSize, coreRows, rows }: QuasiCyclic): BlockSum[][] {
  const core = rows.slice(0, coreRows);
  return [
    [solved(core, liftingSize)],
    ...core.slice(0, -1).map((row) => [solved([row], liftingSize)]),
    rows.slice(coreRows).map((row) => solved([row], liftingSize)),
  ].filter((pass) => pass.length > 0);
}

/** The columns up to the last that a row has. */
export function columnCount({ rows }: QuasiCyclic): number {
  return 1 + Math.max(...rows.flat().map(({ column }) => column));
}
