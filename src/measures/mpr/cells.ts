// A spectrum in cells of unequal width, on an axis in subcarriers from the allocation's lower edge. That axis moves with the
// allocation, so one spectrum serves it at every position.

import { BLOCK_SUBCARRIERS } from '../../blocks/allocation/channels.ts';
import type { Allocation } from '../../blocks/allocation/index.ts';
import type { Grid } from '../../blocks/waveform/grid.ts';
import { range, sum, clamp } from '../../theory/integers.ts';
import { interpolate } from '../../theory/interpolation.ts';
import { LEAST_DENSITY } from '../spectrum/bands.ts';

/** A cell's subcarriers near the allocation's edges, where the spectrum is steep, and elsewhere. */
const [FINE, COARSE] = [3, 12];
/** The cells are fine for this far past the guard band: the mask's narrow measuring bands reach 1 MHz. */
const FINE_KHZ = 1200;

/** The edges of the cells, which cover all the bins of a symbol. */
export function cellEdges(
  { channelMhz, channelBlocks, spacingKhz }: Allocation,
  { subcarriers, samplesPerSymbol }: Grid,
): number[] {
  const reach = (500 * channelMhz + FINE_KHZ) / spacingKhz - (BLOCK_SUBCARRIERS * channelBlocks) / 2;
  const first = Math.floor((subcarriers - samplesPerSymbol) / 2);
  return range(samplesPerSymbol + 1)
    .map((i) => first + i)
    .filter((edge, i) => {
      const isNear = Math.min(Math.abs(edge), Math.abs(edge - subcarriers)) < reach;
      return i % samplesPerSymbol === 0 || edge % (isNear ? FINE : COARSE) === 0;
    });
}

/** The shares of a signal's power along the axis. */
export class Spectrum {
  private readonly cumulative = [0];
  /** The rise of each cell's density from its one edge to the other, in nepers. */
  private readonly slopes: readonly number[];

  constructor(
    private readonly edges: readonly number[],
    powers: readonly number[],
  ) {
    const total = sum(powers);
    powers.forEach((own, cell) => this.cumulative.push(this.cumulative[cell] + own / total));
    const width = (cell: number): number => edges[cell + 1] - edges[cell];
    const logs = powers.map((own, cell) => Math.log(Math.max(own / width(cell), 1e-20 * total)));
    // Of the slopes to the two neighbours the gentler counts, so that a cell beside a step stays flat.
    this.slopes = logs.map((own, cell) => {
      const [before, after] = [-1, 1].map(
        (side) => (2 * side * (logs[cell + side] - own)) / (width(cell) + width(cell + side)),
      );
      return before * after > 0 ? Math.sign(before) * Math.min(Math.abs(before), Math.abs(after)) * width(cell) : 0;
    });
  }

  private below(position: number): number {
    const { edges, cumulative, slopes } = this;
    let [cell, end] = [0, slopes.length];
    while (end - cell > 1) {
      const middle = (cell + end) >> 1;
      if (edges[middle] <= position) cell = middle;
      else end = middle;
    }
    const across = clamp((position - edges[cell]) / (edges[end] - edges[cell]), 0, 1);
    const share = slopes[cell] === 0 ? across : Math.expm1(slopes[cell] * across) / Math.expm1(slopes[cell]);
    return cumulative[cell] + share * (cumulative[end] - cumulative[cell]);
  }

  /** The share of the power in a band. */
  within(centre: number, width: number): number {
    return Math.max(LEAST_DENSITY, this.below(centre + width / 2) - this.below(centre - width / 2));
  }

  /** The width that leaves 0.5% of the power on each side. */
  occupied(): number {
    return interpolate(this.cumulative, this.edges, 0.995) - interpolate(this.cumulative, this.edges, 0.005);
  }
}
