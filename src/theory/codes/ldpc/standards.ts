import { range } from '../../integers.ts';
import { readCircularly, type Selection } from '../rate-matching.ts';
import { BASE_GRAPH_1, BASE_GRAPH_2 } from './nr-tables.ts';
import { columnCount, type QuasiCyclic } from './quasi-cyclic.ts';
import { WIFI_PROTOTYPES } from './wifi-tables.ts';

// The LDPC codes of Wi-Fi, and of NR with the clauses of 3GPP TS 38.212.

export const WIFI_LENGTHS = [648, 1296, 1944];
export const WIFI_RATES = { '1/2': 1 / 2, '2/3': 2 / 3, '3/4': 3 / 4, '5/6': 5 / 6 };

export function wifiCode(length: number, rate: string): QuasiCyclic {
  const prototype = WIFI_PROTOTYPES[`${length} ${rate}`];
  const [columns, coreRows] = [prototype[0].length, prototype.length];
  const rows = prototype.map((row) => row.flatMap((shift, column) => (shift < 0 ? [] : { column, shift })));
  return { liftingSize: length / columns, dataColumns: columns - coreRows, coreRows, rows };
}

export type BaseGraph = 1 | 2;

/** `starts` are where the four redundancy versions begin, in columns of the whole buffer. */
const GRAPHS = {
  1: { table: BASE_GRAPH_1, dataColumns: 22, starts: [0, 17, 33, 56] },
  2: { table: BASE_GRAPH_2, dataColumns: 10, starts: [0, 13, 25, 43] },
};
const CORE_ROWS = 4;
const UNSENT_COLUMNS = 2;
const MOST_LIFTING_SIZE = 384;

/** Table 5.3.2-1. A set holds its first size times the powers of 2. */
const LIFTING_SIZES = [2, 3, 5, 7, 9, 11, 13, 15]
  .flatMap((first, set) => range(8).map((doublings) => ({ size: first << doublings, set })))
  .filter(({ size }) => size <= MOST_LIFTING_SIZE)
  .sort((a, b) => a.size - b.size);

export function mostBlockBits(graph: BaseGraph): number {
  return GRAPHS[graph].dataColumns * MOST_LIFTING_SIZE;
}

/** 6.2.2, from the bits before any CRC. Where graph 2 would need several code blocks, this is graph 1. */
export function usualBaseGraph(dataBits: number, rate: number): BaseGraph {
  return dataBits <= 292 || (dataBits <= 3824 && rate <= 0.67) ? 2 : 1;
}

/** 5.2.2: the least lifting size that holds a block. Filler bits make up the rest of its data columns. */
export function nrCode(graph: BaseGraph, blockBits: number): QuasiCyclic {
  const { table, dataColumns } = GRAPHS[graph];
  const shortColumns = blockBits > 640 ? 10 : blockBits > 560 ? 9 : blockBits > 192 ? 8 : 6;
  const filled = graph === 1 ? dataColumns : shortColumns;
  const [{ size, set }] = LIFTING_SIZES.filter((lifting) => filled * lifting.size >= blockBits);
  const rows = table.map((row) => row.map(([column, ...shifts]) => ({ column, shift: shifts[set] % size })));
  return { liftingSize: size, dataColumns, coreRows: CORE_ROWS, rows };
}

export interface NrRateMatching {
  readonly blockBits: number;
  readonly codedBits: number;
  readonly redundancyVersion: number;
  /** Ncb, where the circular buffer is limited. */
  readonly bufferBits?: number;
  /** The rows of the bit interleaver: the bits of a point, or 1 for none. */
  readonly interleaverRows: number;
}

/** 5.4.2. The code comes back without the rows whose own parity bits are not sent, which tell a decoder nothing. */
export function nrRateMatched(graph: BaseGraph, matching: NrRateMatching): { code: QuasiCyclic; selection: Selection } {
  const { blockBits, codedBits, redundancyVersion, interleaverRows } = matching;
  const whole = nrCode(graph, blockBits);
  const { liftingSize, dataColumns } = whole;
  const wholeBits = (columnCount(whole) - UNSENT_COLUMNS) * liftingSize;
  const bufferBits = Math.min(wholeBits, matching.bufferBits ?? Infinity);
  const isFiller = (position: number): boolean => position >= blockBits && position < dataColumns * liftingSize;
  const buffer = range(bufferBits)
    .map((i) => UNSENT_COLUMNS * liftingSize + i)
    .map((position) => (isFiller(position) ? undefined : position));
  const start = Math.floor((GRAPHS[graph].starts[redundancyVersion] * bufferBits) / wholeBits) * liftingSize;
  const selected = readCircularly(buffer, start, codedBits);
  const origins = range(codedBits).map(
    (i) => selected[(i % interleaverRows) * (codedBits / interleaverRows) + Math.floor(i / interleaverRows)],
  );

  const sentColumns = new Set(origins.map((position) => Math.floor(position / liftingSize)));
  const code = { ...whole, rows: whole.rows.filter((_, row) => row < CORE_ROWS || sentColumns.has(dataColumns + row)) };
  const motherBits = columnCount(code) * liftingSize;
  return { code, selection: { motherBits, origins, known: range(dataColumns * liftingSize).slice(blockBits) } };
}
