import type { Inputs } from '../../../blocks/frame.ts';
import { range } from '../../../theory/integers.ts';
import { meanInterval } from '../../../theory/intervals.ts';
import type { Tally } from '../../measure.ts';
import { exceedances, levelsOf, type Distribution } from '../distribution.ts';
import { binDb, BINS_PER_DB } from '../histogram.ts';
import { inputsIn, redrawnShare, type Population } from './population.ts';
import { readMixing, readRung, readSteps, readWorst, type Mixing } from './tally.ts';

/** The scatter of fewer populations gives no interval. */
export const LEAST_POPULATIONS = 8;
/** A level has not mixed if either figure is passed. The second shows a family of frames that cannot move among others that can. */
const MIXED = { correlation: 0.7, stuck: 0.25 };
/** The frames that enter an unmixed level still sample it. The curve goes on as far as this many of them are expected to reach. */
const LEAST_UNMIXED = 20;
/** The curve ends where the effective number of populations is under both this share of them and this count. */
const LEAST_EFFECTIVE = { share: 0.4, count: 30 };
const WORST_LISTED = 4;

/** A frame's random inputs as 0s and 1s, row after row, and the ratio of one of its symbols. */
export interface WorstWord extends Inputs<string> {
  readonly db: number;
  /** From 0, in the frame. */
  readonly symbol: number;
}

/** How a run of splitting went. */
export interface SplittingFacts {
  readonly populations: number;
  readonly members: number;
  readonly moves: number;
  /** From the second level on: its threshold, the share of bits that a move draws anew, and how far its members stayed where they began. */
  readonly levels: readonly (Mixing & { readonly db: number; readonly redrawn: number })[];
  /** Why the curve ends: a level did not mix, nothing higher was met, or the populations disagree beyond. */
  readonly end: 'mixing' | 'wall' | 'scatter';
}

export interface SplitDistribution extends Distribution {
  readonly splitting: SplittingFacts;
  /** The highest words that the first 16 populations met, the worst first. */
  readonly worst: readonly WorstWord[];
}

export function isUnmixed({ correlation = 0, stuck = 0 }: Mixing): boolean {
  return correlation > MIXED.correlation || stuck > MIXED.stuck;
}

function worstWords(tally: Tally, population: Population): WorstWord[] {
  const all = readWorst(tally, population)
    .sort((a, b) => b.bin - a.bin)
    .map(({ bin, symbol, words }) => {
      const rows = Object.entries(inputsIn(population, words));
      const texts = rows.map(([name, own]) => [name, own.map((row) => row.join('')).join('')] as const);
      return { db: binDb(bin), symbol, ...Object.fromEntries(texts) };
    });
  return [...new Map(all.map((word) => [JSON.stringify(word), word])).values()].slice(0, WORST_LISTED);
}

/** The mean of the populations' CCDFs, as far as it can be trusted. Its interval is Student's in the logarithm, from their scatter. */
export function splitDistribution(
  tally: Tally,
  population: Population,
  probabilities: readonly number[],
): SplitDistribution {
  const { members, moves } = population;
  const count = tally.frames;
  const levels = range(count > 0 ? population.levels - 1 : 0).map((i) => ({
    ...readRung(tally, i + 1),
    ...readMixing(tally, i + 1),
  }));
  const unmixed = levels.find(isUnmixed);

  const steps = readSteps(tally, 1);
  const [sums, squares] = [steps, readSteps(tally, 2)].map(exceedances);
  const [first, last] = [Math.max(0, steps.findIndex(Boolean)), steps.findLastIndex(Boolean)];
  const leastEffective = Math.min(LEAST_EFFECTIVE.share * count, LEAST_EFFECTIVE.count);
  const isSound = (bin: number): boolean => sums[bin] > 0 && sums[bin] ** 2 >= leastEffective * squares[bin];
  const leastSum = unmixed ? (sums[Math.max(0, unmixed.floor - 1)] * LEAST_UNMIXED) / (members * count) : 0;
  let end = first;
  while (count >= LEAST_POPULATIONS && sums[end] >= leastSum && isSound(end)) end++;

  const edges = range(end - first).map((i) => {
    const [total, probability] = [sums[first + i], Math.min(1, sums[first + i] / count)];
    const scatter = ((count * squares[first + i]) / total ** 2 - 1) * (count / (count - 1));
    // No population can scatter less than as many independent samples would.
    const { low, high } = meanInterval(0, Math.max(scatter, (1 - probability) / (members * moves)), count);
    return { probability, low: probability * Math.exp(low), high: Math.min(1, probability * Math.exp(high)) };
  });
  const ccdf = {
    db: edges.map((_, i) => binDb(first + i + 0.5)),
    probability: edges.map(({ probability }) => probability),
    low: edges.map(({ low }) => low),
    high: edges.map(({ high }) => high),
  };
  return {
    levels: levelsOf(ccdf, first, probabilities),
    ccdf,
    histogram: { firstDb: binDb(first), stepDb: 1 / BINS_PER_DB, counts: [...steps.subarray(first, last + 1)] },
    ...(last >= 0 && { largestDb: binDb(last) }),
    worst: worstWords(tally, population),
    splitting: {
      populations: count,
      members,
      moves,
      levels: levels.map(({ floor, moveSize, ...mixing }) => ({
        db: binDb(floor - 0.5),
        redrawn: redrawnShare(moveSize),
        ...mixing,
      })),
      end: end === last ? 'wall' : unmixed && end >= unmixed.floor ? 'mixing' : 'scatter',
    },
  };
}
