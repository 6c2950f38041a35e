import type { Signal } from '../../theory/complex.ts';
import type { Stage } from '../stage.ts';

/** A linear transform that spreads each of a symbol's points over its subcarriers. */
export interface Precoder extends Stage<'symbols', 'symbols'> {
  readonly points: number;
  /** The outputs for a 1 at one point. Absent for a DFT. */
  readonly column?: (point: number) => Signal;
  /** Trait: the columns are not orthogonal, or differ in power, so the receiver enhances the noise. */
  readonly oblique?: boolean;
  /** Trait: the receiver keeps only the part of each point that lies on its own axis. */
  readonly widelyLinear?: boolean;
}
