import { bitsOf, countOnes, range, sum } from '../integers.ts';
import { freeDistance, isCatastrophic, makeTrellis } from './trellis.ts';

/** Up to this length every pattern is tried. */
const MAX_EXHAUSTIVE = 12;

export interface RatedPattern {
  /** A 1 for each output that is sent, in the order of sending. */
  readonly pattern: string;
  readonly freeDistance: number;
}

/** Patterns of the same length and rate: all of them, or for a long one those that send one bit in place of another. */
function alternativesOf(pattern: readonly number[]): number[][] {
  const { length } = pattern;
  if (length <= MAX_EXHAUSTIVE) {
    const words = range(2 ** length).filter((word) => countOnes(word) === sum(pattern));
    return words.reverse().map((word) => [...bitsOf(word, length)]);
  }
  const [dropped, sent] = [0, 1].map((digit) => range(length).filter((position) => pattern[position] === digit));
  return sent.flatMap((from) => dropped.map((to) => pattern.with(from, 0).with(to, 1)));
}

/** A pattern of the same period and rate that is not catastrophic, where this one is or has a smaller free distance. */
export function betterPuncturing(generators: readonly number[], pattern: readonly number[]): RatedPattern | undefined {
  const own = makeTrellis(generators, pattern);
  const tried = new Set<string>();
  let best: RatedPattern | undefined;
  const least = isCatastrophic(own) ? 0 : freeDistance(own);
  for (const rival of alternativesOf(pattern)) {
    const digits = rival.join('');
    const trellis = makeTrellis(generators, rival);
    if (tried.has(digits) || trellis.kept.some(({ length }) => length === 0)) continue;
    // A pattern that starts some steps later makes the same code.
    for (const start of range(trellis.kept.length).map((step) => step * generators.length))
      tried.add(digits.slice(start) + digits.slice(0, start));
    const distance = freeDistance(trellis);
    if (distance > (best?.freeDistance ?? least) && !isCatastrophic(trellis))
      best = { pattern: digits, freeDistance: distance };
  }
  return best;
}
