import type { UserCode } from '../../gpu/user-code.ts';
import { family, type Built } from '../../options/component.ts';
import { integer } from '../../options/fields.ts';
import type { Signal } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import type { Antennas } from '../mimo/antennas.ts';
import type { Constellation } from '../modulation/constellation.ts';
import type { Stage } from '../stage.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Layout, Pilots } from '../waveform/layout.ts';
import type { Precoder } from '../waveform/precoder.ts';
import type { Waveform } from '../waveform/waveform.ts';
import type { Law } from './laws/memoryless.ts';

/** A metric of the mean power after a step over that before, taken before the method rescales. */
export const POWER_RATIO = 'powerRatio';
/** A metric that is 1 for a symbol whose samples are not all numbers. */
export const FAULTS = 'faults';
/** A metric that is 1 for a symbol whose points the receiver would not get back, even with no noise. */
export const NOT_UNDONE = 'notUndone';

export const patternOption = integer(0, 2 ** 32)
  .default(1)
  .describe("The seed of the method's fixed random pattern, apart from the experiment's");

interface Method extends Built {
  /** Bits that the receiver must learn for each symbol, over all antennas. */
  readonly sideInformationBits?: number;
  /** The receiver is not told the method's choices, and may get them wrong. */
  readonly detected?: boolean;
  /** The subcarriers that carry the side information, where it is sent. */
  readonly signalling?: Signalling;
  /** The names of the readings that the method's passes give. */
  readonly metrics?: readonly string[];
  /** Subcarriers that must carry no data, by their position among those in use. */
  readonly reserved?: readonly number[];
  /** The method turns or moves points only by right angles. With the right side information the receiver undoes it, and noise stays as it was. */
  readonly lossless?: boolean;
  /** The method needs each data subcarrier to hold a point of the constellation, at most turned by right angles. */
  readonly movesPoints?: boolean;
  /** The method's rough cost for a symbol, in transforms, where that is large. */
  readonly transforms?: number;
  /** Trait: the method turns all antennas' subcarriers alike, which passes through a precoder and the channel to each user. */
  readonly joint?: boolean;
  /** Trait: the receiver works on each antenna's samples to undo the method. */
  readonly expands?: boolean;
  /** Refuses a layout that the method cannot work on. The layout is known only after all methods are built. */
  readonly check?: (layout: Layout) => void;
  readonly userCode?: UserCode;
  /** The function of each sample, where the method is nothing more and so needs no subcarriers. */
  readonly law?: Law;
}

/** A way to lower the PAPR: on a symbol's points, on the subcarriers before the waveform, or on the samples after it. */
export type Reduction =
  | (Method & { readonly domain: 'points'; readonly precoder: (outputs: number) => Precoder })
  | (Method & { readonly domain: 'symbols'; readonly stage: Stage<'symbols', 'symbols'> })
  | (Method & { readonly domain: 'samples'; readonly stage: Stage<'samples', 'samples'> });

export interface ReductionContext {
  readonly waveform: Waveform;
  readonly grid: Grid;
  readonly antennas: Antennas;
  readonly constellation: Constellation;
  /** The factor on each subcarrier's point, and 0 where it has no data. It is known only once the whole link is built. */
  readonly pointGains: () => readonly number[];
  /** `pointGains` times each point's rotation, where the modulation has one. */
  readonly pointFactors: () => Signal;
  /** The positions of the data subcarriers among those in use, known only once the link is built. */
  readonly dataSubcarriers: () => readonly number[];
  /** Subcarriers on which an earlier method sends side information. */
  readonly signalled?: Pilots;
}

export const defineReduction = family<ReductionContext, Reduction>();

/** The side information that the receiver is told for each symbol, which takes no subcarriers of its own. */
export function toldBits(methods: readonly Reduction[]): number {
  return sum(methods.map(({ sideInformationBits = 0, detected }) => (detected ? 0 : sideInformationBits)));
}

/** The subcarriers that carry side information. */
export interface Signalling {
  /** [digit][repetition], among the subcarriers in use. */
  readonly positions: readonly (readonly number[])[];
  /** Each subcarrier's value, ±1, by its position. A second antenna sends j times as much. */
  readonly values: Pilots;
}
