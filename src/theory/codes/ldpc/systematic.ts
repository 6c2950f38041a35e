import { inversePermutation, packBits, range } from '../../integers.ts';
import type { Layer } from './quasi-cyclic.ts';

/** A parity-check matrix: for each check, the bits that it sums. */
export interface SparseMatrix {
  readonly length: number;
  readonly checks: readonly (readonly number[])[];
}

/** The same code with its bits in another order, in which the data comes first. */
export interface Systematic {
  readonly dataBits: number;
  /** For each bit of the given code, its position in the new order. */
  readonly positions: readonly number[];
  /** For each parity bit, a 1 for each data bit that it sums. */
  readonly parities: () => Uint8Array[];
}

/** Gauss–Jordan elimination from the last column back, so that a code with its data first keeps its order. */
export function systematic({ length, checks }: SparseMatrix): Systematic {
  const has = (row: Uint32Array, bit: number): number => (row[bit >> 5] >>> (31 - (bit & 31))) & 1;
  const rows = checks.map((check) => {
    const bits = new Uint8Array(length);
    for (const bit of check) bits[bit] = 1;
    return Uint32Array.from(packBits(bits));
  });
  const unused = new Set(rows);
  const pivots = new Map<number, Uint32Array>();
  for (let bit = length - 1; bit >= 0; bit--) {
    const holding = rows.filter((row) => has(row, bit));
    const pivot = holding.find((row) => unused.has(row));
    if (!pivot) continue;
    unused.delete(pivot);
    pivots.set(bit, pivot);
    for (const row of holding) if (row !== pivot) for (let i = 0; i <= bit >> 5; i++) row[i] ^= pivot[i];
  }
  const data = range(length).filter((bit) => !pivots.has(bit));
  return {
    dataBits: data.length,
    positions: inversePermutation([...data, ...[...pivots.keys()].reverse()]),
    parities: () => [...pivots.values()].reverse().map((row) => Uint8Array.from(data, (bit) => has(row, bit))),
  };
}

/** Puts each check into the first layer whose checks have as many bits, and none of its own. */
export function greedyLayers(checks: SparseMatrix['checks']): Layer[] {
  const layers: { checks: (readonly number[])[]; bits: Set<number> }[] = [];
  for (const check of checks) {
    let layer = layers.find((own) => own.checks[0].length === check.length && !check.some((bit) => own.bits.has(bit)));
    if (!layer) layers.push((layer = { checks: [], bits: new Set() }));
    layer.checks.push(check);
    for (const bit of check) layer.bits.add(bit);
  }
  return layers.map((layer) => layer.checks);
}
