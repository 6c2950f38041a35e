// Workgroup memory has 32 banks of 4 bytes on most GPUs, and one instruction's accesses to the same bank are serialised.

import { range, sum } from '../../theory/integers.ts';

const BANK_BYTES = 128;
/** The pattern of addresses repeats within this many invocations. */
const SAMPLED = 64;

/** The exchange between two passes, as transpose.wgsl has it. */
export interface Transposition {
  readonly lanes: number;
  /** The blocks that the earlier pass works on. */
  readonly blocks: number;
  readonly radixBefore: number;
  readonly radixAfter: number;
  readonly columnsAfter: number;
}

export interface Strides {
  readonly row: number;
  readonly block: number;
}

/** The serialised accesses that neighbouring invocations need to write one slot and read one. */
function turnsOf(shape: Transposition, { row, block }: Strides, teamCells: number, banks: number): number {
  const { lanes, radixBefore, radixAfter, columnsAfter } = shape;
  const columns = radixAfter * columnsAfter;
  const before = (lane: number): number => Math.floor(lane / columns) * block + (lane % columns);
  const after = (lane: number): number => {
    const own = Math.floor(lane / columnsAfter);
    return Math.floor(own / radixBefore) * block + (own % radixBefore) * row + (lane % columnsAfter);
  };
  const turns = (address: (lane: number) => number, first: number): number => {
    const load = new Uint8Array(banks);
    for (let i = first; i < first + banks; i++)
      load[(Math.floor(i / lanes) * teamCells + address(i % lanes)) % banks]++;
    return Math.max(...load);
  };
  return sum(range(SAMPLED / banks).map((i) => turns(before, i * banks) + turns(after, i * banks)));
}

function bestStrides(shape: Transposition, teamCells: number, banks: number): { strides: Strides; turns: number } {
  const columns = shape.radixAfter * shape.columnsAfter;
  let best = { strides: { row: columns, block: columns * shape.radixBefore }, turns: Infinity };
  for (let row = columns; row <= columns + banks / 2; row++) {
    const least = row * shape.radixBefore;
    const most = Math.min(least + (shape.blocks > 1 ? banks / 2 : 0), teamCells / shape.blocks);
    for (let block = least; block <= most; block++) {
      const turns = turnsOf(shape, { row, block }, teamCells, banks);
      if (turns < best.turns) best = { strides: { row, block }, turns };
    }
  }
  return best;
}

/** The cells of a team, from `least` up to `most`, and the strides of each exchange, that give the fewest conflicts. */
export function paddedLayout(
  shapes: readonly Transposition[],
  cellBytes: number,
  { least, most }: { least: number; most: number },
): { teamCells: number; strides: Strides[] } {
  const banks = BANK_BYTES / cellBytes;
  // Teams conflict in a bank only where one instruction spans several teams.
  const sizes = range(shapes[0].lanes % banks === 0 ? 1 : Math.min(banks, most - least + 1)).map(
    (more) => least + more,
  );
  const layouts = sizes.map((teamCells) => {
    const found = shapes.map((shape) => bestStrides(shape, teamCells, banks));
    return { teamCells, strides: found.map(({ strides }) => strides), turns: sum(found.map(({ turns }) => turns)) };
  });
  return layouts.reduce((best, layout) => (layout.turns < best.turns ? layout : best));
}
