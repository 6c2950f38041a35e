import { d } from 'typegpu';
import type { Link } from '../../../blocks/link.ts';
import type { UniformValues } from '../../../gpu/uniforms.ts';
import { scientific } from '../../../presentation/numbers.ts';
import { clamp, range } from '../../../theory/integers.ts';
import type { Condition } from '../../compose.ts';
import type { Tally } from '../../measure.ts';
import type { Distribution } from '../distribution.ts';
import type { Sampler } from '../precision.ts';
import type { SymbolRatio } from '../ratio.ts';
import { isUnmixed, LEAST_POPULATIONS, splitDistribution, type SplitDistribution } from './estimate.ts';
import { splittingJob } from './job.ts';
import { ladder, MAX_LEVELS, populationOf, whyNoPopulation } from './population.ts';
import { readRung } from './tally.ts';

export const MAX_MOVES = 256;
/** A symbol of at most this many bits is short: by itself, and under a method that changes much with each bit. */
const FEW_BITS = { plain: 64, reduced: 256 };
const [USUAL_POPULATIONS, MOST_POPULATIONS] = [16, 1e6];
/** Where this many populations still disagree, a run for a precision gives the level up. */
const PATIENCE = 256;

interface Options {
  readonly symbols: number;
  readonly probabilities: readonly number[];
  readonly moves?: number;
}

/** Where one bit changes a large share of a symbol, few moves are kept, so there are more of them. */
export function defaultMoves({ code, reductions }: Link): number {
  return code.facts || code.codedBits <= (reductions.length > 0 ? FEW_BITS.reduced : FEW_BITS.plain) ? 64 : 16;
}

/** The moves that a run tries in turn where the user gives none, each time that the last has fallen short. */
export function movesInTurn(link: Link): number[] {
  return [16, 64, MAX_MOVES].filter(
    (moves) => moves === defaultMoves(link) || (moves > defaultMoves(link) && !whyNoPopulation(link, moves)),
  );
}

/** Whether a curve ends above a level that was asked for, where more moves may take it further. */
export function needsMoreMoves(
  wanted: number,
): Condition<Distribution & Partial<Pick<SplitDistribution, 'splitting'>>> {
  const isMet = ({ levels, splitting }: Distribution & Partial<SplitDistribution>): boolean =>
    levels.length < wanted &&
    splitting !== undefined &&
    splitting.populations >= LEAST_POPULATIONS &&
    splitting.end !== 'wall';
  return { isMet, mayBeMet: (found) => isMet(found) || (found.splitting?.levels.some(isUnmixed) ?? false) };
}

function ladderOf(pilot: Tally): UniformValues {
  const rungs = range(MAX_LEVELS).map((level) => readRung(pilot, level));
  return ladder.set({ levels: rungs.map(({ floor, moveSize }) => d.vec4u(floor, moveSize, 0, 0)) });
}

/** Says why a curve ends above a level that was asked for, and what may reach that. */
function whyShort({ levels, ccdf, largestDb, splitting }: SplitDistribution, wanted: number): string | undefined {
  const { populations, moves, end } = splitting;
  if (levels.length === wanted || populations < LEAST_POPULATIONS) return undefined;
  const reached = scientific(Number((ccdf.probability.at(-1) ?? 1).toPrecision(2)));
  const more = moves < MAX_MOVES ? `more moves than ${moves}, or "monte-carlo"` : '"monte-carlo"';
  const why = {
    mixing: `beyond it the frames hardly move, as where a code turns one changed bit into many, or few words are left. Try ${more}`,
    wall: `no symbol above ${largestDb?.toFixed(2)} dB was met, as where clipping sets a limit or no word is worse`,
    scatter: `beyond it the ${populations} populations disagree too much for an interval. Try more symbols, ${more}`,
  }[end];
  return `Splitting ends this curve at a probability of ${reached}: ${why}.`;
}

/** Multilevel splitting over the random inputs of a link. The pilot run comes first, and every later population is unbiased. */
export function splittingSampler(options: Options, link: Link, ratio: SymbolRatio): Sampler<SplitDistribution> {
  const { symbols, probabilities, moves = defaultMoves(link) } = options;
  const population = populationOf(link, moves, Math.min(...probabilities));
  const job = splittingJob(population, ratio);
  return {
    before: [{ job, frames: 1, parameter: 1, preliminary: true }],
    part: {
      job,
      frames: clamp(Math.ceil(symbols / job.samplesPerFrame), USUAL_POPULATIONS, MOST_POPULATIONS),
      uniforms: (earlier) => ladderOf(earlier[earlier.length - 1]),
    },
    // With a code, a few populations may all miss the same family of words, and agree.
    leastFrames: link.code.facts ? USUAL_POPULATIONS : LEAST_POPULATIONS,
    mostFrames: MOST_POPULATIONS,
    summarise: (tally) => splitDistribution(tally, population, probabilities),
    whyShort: (found) => whyShort(found, probabilities.length),
    givesUp: ({ splitting }) => splitting.end !== 'scatter' || splitting.populations >= PATIENCE,
  };
}
