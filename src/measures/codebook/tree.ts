import { greatestCommonDivisor, inversePermutation, modulo, range } from '../../theory/integers.ts';
import { digitsOf, wordOf } from '../../theory/words/space.ts';
import { type ClassesAt, type Problem } from './problem.ts';

// The order of the tree search. A word's digits are taken from the band's edges inwards, and fall into three fields:
//   the prefix, up to 12 bits. A symmetry of the criteria maps whole prefixes onto each other, so only one of each orbit
//     is searched, and its words count as many times as the orbit has prefixes;
//   the middle digits, which with the prefix number a frame;
//   the last 12 bits, which a frame runs through.

/** A frame is the words that differ only in their last 12 bits. */
export const FRAME_BITS = 12;
const PREFIX_BITS = 12;

/** Digit k becomes sign·digit[k, or its mirror] + ramp·frequency[k] + phase. */
interface Symmetry {
  readonly reversed: boolean;
  readonly sign: number;
  readonly ramp: number;
  readonly phase: number;
}

/** The first digits of a word, as the representative of their orbit under the symmetries. */
interface Prefix {
  readonly digits: number;
  /** One symmetry for each distinct prefix in the orbit, so that a short orbit has its true weight. */
  readonly symmetries: readonly Symmetry[];
}

/** The order in which words are searched: prefix by prefix, and within one by the value of the other digits. */
export interface Tree {
  /** The subcarrier of each digit. They go from the edges inwards, so that a reversal maps a prefix onto a prefix. */
  readonly positions: readonly number[];
  readonly prefixes: readonly Prefix[];
  readonly frames: number;
  readonly frameWords: number;
  /** The bits between a prefix and a frame's own. */
  readonly branchBits: number;
  /** Takes a word's position in the search. */
  readonly classesAt: ClassesAt;
}

/** A common phase keeps the PAR and the PICR. Conjugation, and some reversals and shifts in time, keep the PAR. */
function symmetriesOf({ alphabet, band: { frequencies, samplesPerSymbol } }: Problem, parAlone: boolean): Symmetry[] {
  const phases = range(alphabet);
  if (!parAlone) return phases.map((phase) => ({ reversed: false, sign: 1, ramp: 0, phase }));
  const mirrored = new Set(frequencies.map((f, k) => f + frequencies[frequencies.length - 1 - k])).size === 1;
  const ramps = phases.filter((ramp) => (ramp * samplesPerSymbol) % alphabet === 0);
  return [false, mirrored].flatMap((reversed) =>
    [1, -1].flatMap((sign) => ramps.flatMap((ramp) => phases.map((phase) => ({ reversed, sign, ramp, phase })))),
  );
}

/** Takes items at a stride near the golden section, so that any stretch of the search is typical of the whole. */
function scattered<Item>(items: readonly Item[]): Item[] {
  let stride = Math.ceil(0.618 * items.length);
  while (greatestCommonDivisor(stride, items.length) > 1) stride++;
  return items.map((_, i) => items[(i * stride) % items.length]);
}

export function treeOf(problem: Problem, parAlone: boolean): Tree {
  const { alphabet, length, band } = problem;
  const bits = Math.log2(alphabet);
  const positions = range(length).map((i) => (i % 2 === 0 ? i / 2 : length - (i + 1) / 2));
  const spare = Math.max(0, length - FRAME_BITS / bits);
  const trunkSpace = { alphabet, length: Math.min(PREFIX_BITS / bits, spare - (spare % 2)) };

  /** Applies a symmetry to a word's or a prefix's digits, in search order. The middle digit is its own mirror. */
  const apply = ({ reversed, sign, ramp, phase }: Symmetry, digits: readonly number[]): number[] =>
    digits.map((_, i) => {
      const source = reversed ? Math.min(i ^ 1, digits.length - 1) : i;
      return modulo(sign * digits[source] + ramp * band.frequencies[positions[i]] + phase, alphabet);
    });

  const group = symmetriesOf(problem, parAlone);
  const seen = new Set<number>();
  const prefixes = scattered(
    range(alphabet ** trunkSpace.length).flatMap((digits) => {
      if (seen.has(digits)) return [];
      const own = digitsOf(digits, trunkSpace);
      const isNew = (symmetry: Symmetry): boolean =>
        seen.size < seen.add(Number(wordOf(apply(symmetry, own), alphabet))).size;
      return { digits, symmetries: group.filter(isNew) };
    }),
  );

  const prefixWords = alphabet ** (length - trunkSpace.length);
  const frameWords = Math.min(2 ** FRAME_BITS, prefixWords);
  const order = inversePermutation(positions);
  const spelt = (digits: readonly number[]): bigint =>
    wordOf(
      order.map((i) => digits[i]),
      alphabet,
    );
  const perPrefix = BigInt(prefixWords);

  return {
    positions,
    prefixes,
    frameWords,
    frames: (prefixes.length * prefixWords) / frameWords,
    branchBits: Math.log2(prefixWords / frameWords),
    classesAt(index) {
      const prefix = prefixes[Number(index / perPrefix)];
      const digits = digitsOf(BigInt(prefix.digits) * perPrefix + (index % perPrefix), problem);
      const members = (): bigint[] => prefix.symmetries.map((symmetry) => spelt(apply(symmetry, digits)));
      return [{ word: spelt(digits), size: prefix.symmetries.length, members }];
    },
  };
}
