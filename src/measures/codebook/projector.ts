import { type Externals, type Module } from '../../gpu/wgsl.ts';
import { magnitude, type Signal } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';

// The two ways to bring a criterion's projections to a kernel, tabled.ts and written-out.ts, each give a module with these functions:
//   share(frame): works out beforehand what the partial words of a frame have in common;
//   pruned(partial, radius): whether a bound shows that every suffix lies beyond the radius at some projection;
//   raiseAll(peaks, partial word, ceiling): takes all suffixes through the first projections, and is false once all reach the ceiling;
//   restPeak(restOf(partial), suffix, ceiling): the peak of one suffix over the other projections, exact if it is under the ceiling.

/** The projections between two checks of whether any suffix is left. */
export const CHECK_EVERY = 16;

/** The subcarriers of a word's digits, in the order of the search, as a kernel divides them. */
export interface Layout {
  readonly alphabet: number;
  /** The last `laneDigits` tell the invocations of a workgroup apart. */
  readonly partial: readonly number[];
  readonly laneDigits: number;
  readonly near: readonly number[];
  readonly far: readonly number[];
  /** What tree.wgsl declares, its NEAR and FAR_PAIRS, and REJECTS: whether to heed the ceiling. */
  readonly externals: Externals & Readonly<Record<'NEAR' | 'FAR_PAIRS', number> & { REJECTS: boolean }>;
}

export interface Projector {
  readonly module: Module;
  /** The terms that are added up for a partial word's value, each of which rounds. */
  readonly terms: number;
}

/** The most that a suffix can add to a projection. */
export function suffixReach(projection: Signal, { near, far }: Layout): number {
  return sum([...near, ...far].map((position) => magnitude(projection[position])));
}
