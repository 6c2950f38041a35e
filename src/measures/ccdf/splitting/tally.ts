import { range, sum } from '../../../theory/integers.ts';
import type { Tally } from '../../measure.ts';
import { BINS } from '../histogram.ts';
import { MAX_LEVELS, type Population } from './population.ts';

// Each population gives a whole CCDF. For each bin, the tally sums the step that a population's CCDF takes there, and the step of
// its square, from which the host gets the mean and the scatter at every level. WebGPU adds only integers atomically, so each sum is
// a fixed-point number in limbs, and a term goes to the limb that suits its exponent, with 16 bits or more.
// After the bins come some sums for each level, and then the worst word of each of the first populations.

/** A probability of 1. At this scale, the square of the least probability still fits a float of 32 bits. */
export const CERTAIN = 2 ** 60;
const [LIMB_BITS, LEAST_EXPONENT, MEAN_LIMBS, SQUARE_LIMBS] = [16, -16, 5, 10];
const LIMBS = MEAN_LIMBS + SQUARE_LIMBS;
/** A level has its least bin, its move size, and eight sums that show how well it has mixed. */
const [LEVEL_RUNGS, LEVEL_STRIDE] = [BINS * LIMBS, 10];
const LEVEL_SUMS = LEVEL_RUNGS + 2;
const WORST = LEVEL_RUNGS + MAX_LEVELS * LEVEL_STRIDE;
const WORST_SLOTS = 16;

export const LAYOUT = { LIMBS, MEAN_LIMBS, LIMB_BITS, LEVEL_RUNGS, LEVEL_SUMS, LEVEL_STRIDE, WORST, WORST_SLOTS };
export { LEAST_EXPONENT };

/** A member's header, and its inputs. */
function wordsOfMember({ vectors }: Population): number {
  return 4 * (1 + vectors);
}

export function countersOf(population: Population): number {
  return WORST + WORST_SLOTS * wordsOfMember(population);
}

/** The first limb of a bin's sum of the first or second power. */
function firstLimb(bin: number, power: number): number {
  return bin * LIMBS + (power - 1) * MEAN_LIMBS;
}

function unitOf(power: number, limb: number): number {
  return 2 ** (power * LEAST_EXPONENT + (limb - 1) * LIMB_BITS + 1);
}

export function twinAddStep(tally: Float64Array, bin: number, power: 1 | 2, step: number): void {
  const limb = Math.max(0, Math.floor((Math.log2(step) - power * LEAST_EXPONENT) / LIMB_BITS));
  tally[firstLimb(bin, power) + limb] += Math.round(step / unitOf(power, limb));
}

/** For each bin, the sum over the populations of the step in their CCDFs to a power. */
export function readSteps({ counters }: Tally, power: 1 | 2): Float64Array {
  const units = range(power === 1 ? MEAN_LIMBS : SQUARE_LIMBS).map((limb) => unitOf(power, limb) / CERTAIN ** power);
  return new Float64Array(BINS).map((_, bin) =>
    units.reduce((total, unit, limb) => total + unit * counters[firstLimb(bin, power) + limb], 0),
  );
}

/** One level of multilevel splitting. */
export interface Rung {
  /** The level's lowest bin of the histogram. */
  readonly floor: number;
  readonly moveSize: number;
}

export function twinAddRung(tally: Float64Array, level: number, { floor, moveSize }: Rung): void {
  [floor, moveSize].forEach((term, i) => (tally[LEVEL_RUNGS + level * LEVEL_STRIDE + i] += term));
}

export function readRung({ counters, frames }: Tally, level: number): Rung {
  const [floor, moveSize] = [0, 1].map((i) => Math.round(counters[LEVEL_RUNGS + level * LEVEL_STRIDE + i] / frames));
  return { floor, moveSize };
}

/** Takes a member's first and last bin in a level, and another member's first. */
export function twinAddMixing(tally: Float64Array, level: number, first: number, last: number, other: number): void {
  const terms = [1, first, last, first * first, last * last, first * last, last === first, last === other];
  terms.forEach((term, i) => (tally[LEVEL_SUMS + level * LEVEL_STRIDE + i] += Number(term)));
}

/** How far the members of a level stayed where they began. Both figures are absent where their ratios do not vary. */
export interface Mixing {
  /** Of a member's first and last ratio in dB. */
  readonly correlation?: number;
  /** The share of members that end in the bin that they began in, beyond what chance gives. */
  readonly stuck?: number;
}

export function readMixing({ counters }: Tally, level: number): Mixing {
  const [count, x, y, xx, yy, xy, same, byChance] = counters.subarray(LEVEL_SUMS + level * LEVEL_STRIDE).slice(0, 8);
  const covariance = (product: number, a: number, b: number): number => product / count - (a / count) * (b / count);
  const variances = covariance(xx, x, x) * covariance(yy, y, y);
  if (!(variances > 1e-9)) return {};
  const stuck = Math.max(0, same - byChance) / Math.max(1, count - byChance);
  return { correlation: covariance(xy, x, y) / Math.sqrt(variances), stuck };
}

/** One frame of a population. */
export interface Member {
  /** The histogram bin of the frame's ratio. */
  readonly bin: number;
  /** The symbol of the frame whose ratio counts. */
  readonly symbol: number;
  readonly moveSize: number;
  /** The random inputs of the frame. */
  readonly words: readonly number[];
}

export function twinAddWorst(tally: Float64Array, index: number, { bin, symbol, moveSize, words }: Member): void {
  if (index < WORST_SLOTS) tally.set([bin, symbol, moveSize, 0, ...words], WORST + index * (4 + words.length));
}

export function readWorst({ counters }: Tally, population: Population): Member[] {
  const size = wordsOfMember(population);
  return range(WORST_SLOTS)
    .map((slot) => counters.subarray(WORST + slot * size, WORST + (slot + 1) * size))
    .filter((own) => sum(own) > 0)
    .map((own) => ({ bin: own[0], symbol: own[1], moveSize: own[2], words: [...own.subarray(4)] }));
}
