// The inputs that fold onto one point of a branch are points of a constellation, each under a known turn. So their sum
// is a few entries of small tables, looked up by the labels' bits.

import {
  add,
  magnitude,
  multiply,
  phasor,
  scale,
  subtract,
  ZERO,
  type Complex,
  type Signal,
} from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';

/** A table of 16 points has one entry in each bank of workgroup memory, so that lookups never conflict. */
const LEAST_DIGIT_BITS = 4;

/** Some bits of the label of one of the inputs that fold together. Bit 0 is the label's lowest. */
interface Field {
  readonly fold: number;
  readonly bits: readonly number[];
}

/** The fields that make up the index of one table. Their folds are all even, or all odd. */
type Digit = readonly Field[];

export interface Folding {
  readonly digits: readonly Digit[];
  /** The bits that each digit takes up in a word, and those of a table's index. */
  readonly slotBits: number;
  readonly indexBits: number;
  readonly words: number;
  /** The last fold, where only some positions have an input in it. Its fields share no digit with others. */
  readonly partialFold?: number;
}

const knownSets = new WeakMap<Signal, number[][]>();

/** Sets of a label's bits, such that a point is a sum of one function of each: a square QAM has two, its axes. */
function additiveSets(points: Signal): number[][] {
  const known = knownSets.get(points);
  if (known) return known;
  const change = (label: number, bit: number): Complex => subtract(points[label ^ (1 << bit)], points[label]);
  const interact = (a: number, b: number): boolean =>
    points.some((_, label) => magnitude(subtract(change(label, a), change(label ^ (1 << b), a))) > 1e-12);
  let sets: number[][] = [];
  for (const bit of range(Math.log2(points.length))) {
    const joined = sets.filter((set) => set.some((other) => interact(bit, other)));
    sets = [...sets.filter((set) => !joined.includes(set)), [...joined.flat(), bit]];
  }
  knownSets.set(points, sets);
  return sets;
}

function widthOf(digit: Digit): number {
  return digit.flatMap(({ bits }) => bits).length;
}

/** How `count` points of a constellation fold onto a branch of `piece`. */
export function foldingOf(constellation: Signal, count: number, piece: number): Folding {
  const sets = additiveSets(constellation);
  const indexBits = Math.max(LEAST_DIGIT_BITS, ...sets.map((set) => set.length));
  const partialFold = count % piece === 0 ? undefined : Math.floor(count / piece);
  const kindOf = ({ fold }: Field): number => (fold === partialFold ? 2 : fold % 2);
  const digits: Field[][] = [];
  for (const field of range(Math.ceil(count / piece)).flatMap((fold) => sets.map((bits) => ({ fold, bits })))) {
    const open = digits.find((digit) => kindOf(digit[0]) === kindOf(field) && widthOf([...digit, field]) <= indexBits);
    if (open) open.push(field);
    else digits.push([field]);
  }
  const slotBits = 2 ** Math.ceil(Math.log2(indexBits));
  return { digits, slotBits, indexBits, words: Math.ceil((digits.length * slotBits) / 32), partialFold };
}

/** For each bit of a position's words, from the lowest: how far after the first bit of the position's own label it lies in the row. */
export function bitOffsets({ digits, slotBits, words }: Folding, labelBits: number, piece: number): number[] {
  const offsets = digits.flatMap((digit) => {
    const own = digit.flatMap(({ fold, bits }) => bits.map((bit) => (fold * piece + 1) * labelBits - 1 - bit));
    return range(slotBits).map((i) => own.at(i) ?? 0);
  });
  return range(32 * words).map((i) => offsets.at(i) ?? 0);
}

/** The tables, [round][digit][index], for the first half of some branches. An index's spare bits change nothing. */
export function foldTables({ digits, indexBits }: Folding, constellation: Signal, branches: number): Signal {
  // Each function is a difference from the point of label 0, and the sets share that point out between them.
  const share = scale(constellation[0], 1 - 1 / additiveSets(constellation).length);
  const entry = (digit: Digit, index: number, branch: number): Complex => {
    let [total, rest] = [ZERO, index];
    for (const { fold, bits } of digit) {
      const label = bits.reduce((sum, bit, i) => sum + (((rest >> i) & 1) << bit), 0);
      total = add(total, multiply(subtract(constellation[label], share), phasor((branch * fold) / branches)));
      rest >>= bits.length;
    }
    return total;
  };
  return range(branches / 2).flatMap((branch) =>
    digits.flatMap((digit) => range(2 ** indexBits).map((index) => entry(digit, index, branch))),
  );
}
