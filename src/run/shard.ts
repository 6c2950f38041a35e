import type { Shard } from '../experiment/format.ts';
import type { Measurement, Part } from '../measures/measure.ts';
import { refuse } from '../options/errors.ts';
import { integer, parseFields } from '../options/fields.ts';

export const MAX_SHARDS = 10000;

export function checkedShard({ index, count }: Record<keyof Shard, unknown>): Shard {
  const whole = parseFields({ count: integer(1, MAX_SHARDS) }, { count });
  return { ...parseFields({ index: integer(1, whole.count) }, { index }), ...whole };
}

/**
 * One of equal stretches of a part's frames. It stops at its own share of what is enough. Whether the part is needless
 * is for the merged counts to say: if each shard decided, a merged part would hold only the unlucky ones.
 */
export function stretchOf(part: Part, { index, count }: Shard): Part {
  const { preliminary, frames, stop } = part;
  const skip = part.skip && { ...part.skip, holds: part.skip.holdsInShard ?? (() => false) };
  if (preliminary) return { ...part, skip };
  if (part.whyNoShards) refuse('shard', `this run cannot be split: ${part.whyNoShards}.`);
  const [first, end] = [index - 1, index].map((edge) => Number((BigInt(frames) * BigInt(edge)) / BigInt(count)));
  return {
    ...part,
    firstFrame: first,
    frames: end - first,
    expectedFrames: (earlier) => (part.expectedFrames?.(earlier) ?? frames) / count,
    skip,
    stop: stop && { ...stop, progress: (tally) => count * stop.progress(tally) },
  };
}

export function shardOf<Outcome>(measurement: Measurement<Outcome>, shard: Shard | undefined): Measurement<Outcome> {
  return shard ? { ...measurement, parts: measurement.parts.map((part) => stretchOf(part, shard)) } : measurement;
}
