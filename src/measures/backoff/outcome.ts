// What the measure `backoff` adds to a curve of a result.

import type { Allocation } from '../../blocks/allocation/index.ts';
import type { Region } from '../../blocks/allocation/requirements.ts';
import type { Interval } from '../../theory/intervals.ts';
import type { Limits } from '../spectrum/limits.ts';
import type { Criterion, BackoffPoint, RequiredBackoff } from './required.ts';

/** An allocation's maximum power reduction: how far its highest power within RAN4's limits lies under 23 dBm. */
export interface AllocationMpr {
  /** Absent if no power meets the limits. It is negative where the amplifier could send more than 23 dBm. */
  readonly db?: number;
  readonly region: Region;
  /** The most that TS 38.101-1 allows. Absent for a modulation that NR's uplink lacks. */
  readonly allowedDb?: number;
  /** `saturation` where every limit is met however hard the amplifier is driven. */
  readonly limitedBy: Criterion | 'saturation';
}

/** `low` and `high` bound `db`. */
export interface Mpr extends AllocationMpr, Partial<Interval> {
  /** How far the signal stays within each limit that applies, at the highest power, or else at the lowest that was tried. */
  readonly marginsDb: Readonly<Partial<Record<Criterion, number>>>;
  readonly saturationDbm: number;
}

export type MappedMpr = AllocationMpr & Pick<Allocation, 'firstBlock' | 'blocks'>;

export interface BackoffOutcome {
  /** By rising back-off. */
  readonly backoffs: readonly BackoffPoint[];
  readonly limits: Limits;
  readonly required?: RequiredBackoff;
  /** Present for a link with an allocation. */
  readonly mpr?: Mpr;
  /** With `map`: the MPR of all allocations of the channel, by length and then by first block. */
  readonly mprMap?: readonly MappedMpr[];
}
