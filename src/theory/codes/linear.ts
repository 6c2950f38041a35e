import { packBits, range } from '../integers.ts';

/** Rows of bits, such as a k × n generator matrix. */
export type BitMatrix = readonly Uint8Array[];

export function addInto(target: Uint8Array, row: Uint8Array): void {
  row.forEach((bit, i) => (target[i] ^= bit));
}

/** vector · matrix over GF(2) */
export function multiplyBits(vector: ArrayLike<number>, matrix: BitMatrix): Uint8Array {
  const result = new Uint8Array(matrix[0].length);
  matrix.forEach((row, i) => vector[i] && addInto(result, row));
  return result;
}

export function unitVector(length: number, position: number): Uint8Array {
  return new Uint8Array(length).map((_, i) => Number(i === position));
}

/** What a receiver needs of a code. */
export interface Inverse {
  /** n × (n − k), the transposed parity-check matrix: word · check is the syndrome. */
  readonly check: BitMatrix;
  /** n × k: codeword · recover is the message. */
  readonly recover: BitMatrix;
}

/** By Gauss–Jordan elimination. Nothing, if the rows of the generator are not independent. */
export function invert(generator: BitMatrix): Inverse | undefined {
  const [k, n] = [generator.length, generator[0].length];
  const rows = generator.map((row, i) => Uint8Array.of(...row, ...unitVector(k, i)));
  const pivots: number[] = [];
  for (const row of rows) {
    const pivot = row.indexOf(1);
    if (pivot >= n) return undefined;
    for (const other of rows) if (other !== row && other[pivot]) addInto(other, row);
    pivots.push(pivot);
  }
  const free = range(n).filter((position) => !pivots.includes(position));
  const rowOf = (position: number): Uint8Array | undefined => rows[pivots.indexOf(position)];
  return {
    check: range(n).map((position) =>
      Uint8Array.from(free, (column) => rowOf(position)?.[column] ?? Number(column === position)),
    ),
    recover: range(n).map((position) => rowOf(position)?.slice(n) ?? new Uint8Array(k)),
  };
}

/** A syndrome as a number, its first bit the highest. */
export function syndromeNumber(syndrome: Uint8Array): number {
  return syndrome.reduce((value, bit) => 2 * value + bit, 0);
}

/** For each syndrome, the positions of a lightest error that gives it; of equally light ones, the first in lexical order. */
export function cosetLeaders({ check }: Inverse): (readonly number[])[] {
  const columns = check.map(syndromeNumber);
  const leaders = new Array<readonly number[] | undefined>(2 ** check[0].length);
  leaders[0] = [];
  const queue = [0];
  for (const syndrome of queue) {
    if (queue.length === leaders.length) break;
    columns.forEach((column, position) => {
      if (leaders[syndrome ^ column]) return;
      leaders[syndrome ^ column] = [...(leaders[syndrome] ?? []), position];
      queue.push(syndrome ^ column);
    });
  }
  return leaders as number[][];
}

/** The least weight of a codeword but 0, by going through all 2^k in Gray order. */
export function minimumDistance(generator: BitMatrix): number {
  const word = new Uint8Array(generator[0].length);
  let least = Infinity;
  for (let i = 1; i < 2 ** generator.length; i++) {
    addInto(word, generator[31 - Math.clz32(i & -i)]);
    least = Math.min(
      least,
      word.reduce((weight, bit) => weight + bit, 0),
    );
  }
  return least;
}

/** Each row as words, all in one list. */
export function packRows(matrix: BitMatrix): number[] {
  return matrix.flatMap(packBits);
}
