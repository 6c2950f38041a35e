import { bitsOf, range } from '../integers.ts';

/** Which bits of a mother code's word are sent, and in what order. */
export interface Selection {
  readonly motherBits: number;
  /** For each bit that is sent, its position in the mother word. A position may come never, once or often. */
  readonly origins: readonly number[];
  /** Positions that are not sent because the receiver knows that they hold 0. */
  readonly known?: readonly number[];
}

/** Reads a circular buffer from a start until it has `count` items. Empty cells are passed over. */
export function readCircularly(buffer: readonly (number | undefined)[], start: number, count: number): number[] {
  const items = [...buffer.slice(start), ...buffer.slice(0, start)].filter((item) => item !== undefined);
  return range(count).map((i) => items[i % items.length]);
}

const COLUMNS = 32;

/**
 * LTE's rate matching for the turbo code: 3GPP TS 36.212, 5.1.4.1. The mother word has the three streams' bits in turn, which
 * also shares its tail among them as the standard does.
 */
export function lteRateMatching(motherBits: number, codedBits: number, redundancyVersion: number): Selection {
  const rows = Math.ceil(motherBits / 3 / COLUMNS);
  const cells = rows * COLUMNS;
  const empty = cells - motherBits / 3;
  // The sub-block interleaver reads the columns in bit-reversed order, and those of the second parity one cell later.
  const interleaved = (stream: number, k: number): number | undefined => {
    const column = bitsOf(Math.floor(k / rows), 5).reduceRight((reversed, bit) => 2 * reversed + bit, 0);
    const cell = (column + COLUMNS * (k % rows) + Number(stream === 2)) % cells;
    return cell < empty ? undefined : 3 * (cell - empty) + stream;
  };
  const buffer = [
    ...range(cells).map((k) => interleaved(0, k)),
    ...range(cells).flatMap((k) => [interleaved(1, k), interleaved(2, k)]),
  ];
  return { motherBits, origins: readCircularly(buffer, rows * (24 * redundancyVersion + 2), codedBits) };
}
