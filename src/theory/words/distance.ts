import { range } from '../integers.ts';

export type Metric = 'hamming' | 'euclidean';
type Digits = ArrayLike<number>;

const ROUNDING = 1e-9;

/** What a difference of d between two digits adds to the Hamming distance, or to the square of the Euclidean one. */
function costs(metric: Metric, alphabet: number): number[] {
  return range(alphabet).map((d) =>
    metric === 'hamming' ? Math.sign(d) : 2 - 2 * Math.cos((2 * Math.PI * d) / alphabet),
  );
}

/** The sum of the costs, counted no further than `enough`. */
function separation(a: Digits, b: Digits, cost: readonly number[], enough: number): number {
  let total = 0;
  for (let k = a.length - 1; k >= 0 && total < enough; k--) total += cost[Math.abs(a[k] - b[k])];
  return total;
}

/** The least distance between two of the words, for points of unit power. Infinite for fewer than two. */
export function leastDistance(words: readonly Digits[], alphabet: number, metric: Metric): number {
  const cost = costs(metric, alphabet);
  let least = Infinity;
  for (let i = 1; i < words.length && least > cost[1] + ROUNDING; i++) {
    for (let j = 0; j < i; j++) least = Math.min(least, separation(words[i], words[j], cost, least));
  }
  return metric === 'hamming' ? least : Math.sqrt(least);
}

/** Takes each word in turn that keeps the distance from all taken before. The largest subcode may be larger. */
export function greedySubcode<Word extends Digits>(
  words: readonly Word[],
  alphabet: number,
  metric: Metric,
  distance: number,
): Word[] {
  const cost = costs(metric, alphabet);
  const enough = (metric === 'hamming' ? distance : distance ** 2) - ROUNDING;
  const taken: Word[] = [];
  for (const word of words) {
    if (!taken.findLast((other) => separation(word, other, cost, enough) < enough)) taken.push(word);
  }
  return taken;
}
