import { family, type Built } from '../../options/component.ts';
import type { Antennas } from '../mimo/antennas.ts';
import type { Stage } from '../stage.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Waveform } from '../waveform/waveform.ts';

interface Method extends Built {
  /** Bits that the receiver must be told for each symbol, over all antennas. */
  readonly sideInformationBits?: number;
  /** The names of the readings that its passes give. */
  readonly gauges?: readonly string[];
}

/** A way to lower the PAPR: on the subcarriers before the waveform, or on the samples after it. */
export type Reduction =
  | (Method & { readonly domain: 'symbols'; readonly stage: Stage<'symbols', 'symbols'> })
  | (Method & { readonly domain: 'samples'; readonly stage: Stage<'samples', 'samples'> });

export interface ReductionContext {
  readonly waveform: Waveform;
  readonly grid: Grid;
  readonly antennas: Antennas;
}

export const defineReduction = family<ReductionContext, Reduction>();
