import { type Externals, type Module } from '../../gpu/wgsl.ts';
import { magnitude, type Signal } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';

// The two ways to bring a criterion's probes to a kernel, tabled.ts and written-out.ts, each give a module with these functions:
//   share(frame): works out beforehand what the stems of a frame have in common;
//   pruned(stem, radius): whether a bound shows that every leaf lies beyond the radius at some probe;
//   raiseAll(peaks, stem, ceiling): takes all leaves through the first probes, and is false once all reach the ceiling;
//   restPeak(restOf(stem), leaf, ceiling): the peak of one leaf over the other probes, exact if it is under the ceiling.

/** The probes between two checks of whether any leaf is left. */
export const CHECK_EVERY = 16;

/** The subcarriers of a word's digits, in the order of the search, as a kernel divides them. */
export interface Layout {
  readonly alphabet: number;
  /** The last `laneDigits` tell the invocations of a workgroup apart. */
  readonly stem: readonly number[];
  readonly laneDigits: number;
  readonly near: readonly number[];
  readonly far: readonly number[];
  /** What tree.wgsl declares, its NEAR and FAR_PAIRS, and REJECTS: whether to heed the ceiling. */
  readonly externals: Externals & Readonly<Record<'NEAR' | 'FAR_PAIRS', number> & { REJECTS: boolean }>;
}

export interface Probing {
  readonly module: Module;
  /** The terms that are added up for a stem's value, each of which rounds. */
  readonly terms: number;
}

/** The most that a leaf can add to a probe. */
export function leafReach(probe: Signal, { near, far }: Layout): number {
  return sum([...near, ...far].map((place) => magnitude(probe[place])));
}
