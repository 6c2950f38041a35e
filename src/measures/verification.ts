import flagShader from '../../shaders/measures/flag-for-host.wgsl?raw';
import { MAX_CUTS } from '../gpu/linker/link.ts';
import type { Program } from '../gpu/program.ts';
import { wgsl, writing, type Declaration } from '../gpu/wgsl.ts';
import type { Job } from './measure.ts';

/** The items that one batch can hand to a verifier. They travel at the end of its counters, after their number, as two words each. */
const MOST_FLAGGED = 2 ** 16;

/** The counters that a batch of the job brings back. */
export function batchCounters({ counters, cuttable, verifier }: Job): number {
  return counters * (cuttable ? 1 + MAX_CUTS : 1) + (verifier ? 1 + 2 * MOST_FLAGGED : 0);
}

/** Gives `fn(item: vec2u)`, the low word first. */
export function hostFlagger({ tally, counters }: Program): Declaration {
  const FIRST = counters - 1 - 2 * MOST_FLAGGED;
  return wgsl(flagShader, { tally: writing(tally), FIRST, CAPACITY: MOST_FLAGGED }).get('flagForHost');
}

export function twinFlagForHost(counters: Float64Array, item: bigint): void {
  const first = counters.length - 1 - 2 * MOST_FLAGGED;
  if (++counters[first] <= MOST_FLAGGED)
    counters.set([item % 2n ** 32n, item >> 32n].map(Number), first + 2 * counters[first] - 1);
}

/** The items of a batch in rising order, and the share of the room that they needed. Past 1, some are missing. */
export function flaggedItemsOf(
  { counters, verifier }: Job,
  batch: Float64Array,
): { items: BigUint64Array; load: number } {
  const count = verifier ? batch[counters] : 0;
  const words = Uint32Array.from(batch.subarray(counters + 1, counters + 1 + 2 * count));
  return { items: new BigUint64Array(words.buffer).sort(), load: count / MOST_FLAGGED };
}
