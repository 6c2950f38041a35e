import type { Part, Tally } from '../measures/measure.ts';
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';

/** The raw tally of one part of a measure. With these a run can be resumed, made longer or merged. */
export interface StoredTally {
  readonly frames: number;
  /** Frame numbers that a longer run passes over, since the shards of this merged tally may have used them. */
  readonly skipped?: number;
  /** The counters that are not 0, and their counts. */
  readonly places: readonly number[];
  readonly counts: readonly number[];
  /** The words that a search holds. One past 2^53 is its decimal digits. */
  readonly kept?: readonly (number | string)[];
}

export function storeTally({ frames, skipped, counters, kept }: Tally): StoredTally {
  const places: number[] = [];
  counters.forEach((count, place) => count !== 0 && places.push(place));
  const words = kept?.map((word) => (word <= Number.MAX_SAFE_INTEGER ? Number(word) : String(word)));
  return { frames, ...(skipped && { skipped }), places, counts: places.map((place) => counters[place]), kept: words };
}

function areCounts(list: unknown, bound = Infinity): list is number[] {
  return (
    Array.isArray(list) &&
    list.every((item) => typeof item === 'number' && Number.isInteger(item) && item >= 0 && item < bound)
  );
}

function areWords(list: unknown): list is (number | string)[] {
  return (
    Array.isArray(list) &&
    list.every((item) => areCounts([item]) || (typeof item === 'string' && /^\d{1,20}$/.test(item)))
  );
}

export function restoreTally(stored: unknown, part: Part | undefined): Tally {
  const { frames, skipped = 0, places, counts, kept } = isRecord(stored) ? stored : ({} as Record<string, unknown>);
  const sound =
    part &&
    areCounts([frames, skipped]) &&
    areCounts(places, part.job.counters) &&
    areCounts(counts) &&
    counts.length === places.length;
  if (!sound || (kept !== undefined && !areWords(kept)))
    refuse('tallies', 'these are not the tallies of this experiment. Use a file as Crestlab wrote it.');
  const counters = new Float64Array(part.job.counters);
  places.forEach((place, i) => (counters[place] = counts[i]));
  return { frames: Number(frames), skipped: Number(skipped), counters, kept: kept?.map(BigInt) };
}
