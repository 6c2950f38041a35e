import type { Link } from '../../blocks/link.ts';
import { refuse, unlessRefused, within } from '../../options/errors.ts';
import { choice, integer, numbers, real, type Parsed } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { inSuccession } from '../compose.ts';
import { FrameGroups, splitCounters } from '../frame-groups.ts';
import type { Job, Measurement } from '../measure.ts';
import { chosenMethod, type Method } from './auto.ts';
import { distribution, LEAST_EXCEEDANCES, type Distribution } from './distribution.ts';
import { BINS } from './histogram.ts';
import { DEFAULT_MAX_SYMBOLS, measureWith, type Sampler } from './precision.ts';
import type { SymbolRatio } from './ratio.ts';
import type { SplitDistribution } from './splitting/estimate.ts';
import { defaultMoves, MAX_MOVES, movesInTurn, needsMoreMoves, splittingSampler } from './splitting/index.ts';
import { whyNoPopulation } from './splitting/population.ts';

const MAX_WORD_BITS = 40;
/** Where "auto" takes Monte Carlo, it runs for at least this many times the symbols that the deepest level needs. */
const AUTO_MARGIN = 4;

export const drawOptions = {
  symbols: integer(1, 1e15)
    .default(1e5)
    .describe('OFDM symbols for each curve')
    .register(prominence, {
      applies: ({ method, precisionDb }) => method !== 'exhaustive' && precisionDb === undefined,
    }),
  probabilities: numbers(real(1e-15, 0.999), 64)
    .default([1e-1, 1e-2, 1e-3, 1e-4])
    .describe('CCDF probabilities at which to give the level'),
  method: choice('monte-carlo', 'auto', 'splitting', 'exhaustive')
    .default('monte-carlo')
    .describe('Monte Carlo; the quickest that reaches the levels; splitting (to 1e-15); or every word'),
  precisionDb: real(0.01, 10)
    .optional()
    .describe(
      "In place of a number of symbols, run until each level's 95% interval reaches no further than this to either side",
    )
    .register(prominence, { applies: ({ method }) => method !== 'exhaustive' }),
  maxSymbols: integer(1, 1e15)
    .optional()
    .describe('With precisionDb or the method auto, stop at this many symbols in any case. By default 1e10')
    .register(prominence, { applies: ({ method, precisionDb }) => method === 'auto' || precisionDb !== undefined }),
  moves: integer(4, MAX_MOVES)
    .optional()
    .describe(
      'With splitting, the moves of each frame in each level. By default 16, or 64 with a code or a short symbol, and up to 256 where those fall short',
    )
    .register(prominence, { applies: ({ method }) => method === 'splitting' || method === 'auto' }),
};

type Options = Omit<Parsed<typeof drawOptions>, 'method'> & { readonly method: Method | 'auto' };

/** A distribution, and how it was found. */
export interface Drawn extends Distribution, Partial<Pick<SplitDistribution, 'splitting' | 'worst'>> {
  /** Absent for a recording, and in results of versions without the method "auto". */
  readonly method?: Method;
}

/** What a measure counts, and the methods that can count it. */
export interface Quantity {
  /** The job that fills the histograms. The link may be one that enumerates its words. */
  job(link: Link): Job;
  /** Absent where the job counts every sample, in groups of frames, and not a value for each symbol. */
  readonly ratio?: (link: Link) => SymbolRatio;
  readonly importance?: { readonly covers: boolean; sampler(): Sampler };
}

function enumerated(link: Link): { link: Link; frames: number } {
  const { taps, frames, bits } = within('/link', () => link.enumerated());
  if (frames > 2 ** MAX_WORD_BITS)
    refuse(
      'method',
      `"exhaustive" takes at most 2^${MAX_WORD_BITS} words, and this link has 2^${Math.ceil(bits)}. Use fewer subcarriers, or sample them with "monte-carlo".`,
    );
  return { link: { ...link, ...taps }, frames };
}

function countingSampler(options: Options, whole: Link, quantity: Quantity, exhaustive: boolean): Sampler {
  const { symbols, probabilities, maxSymbols = DEFAULT_MAX_SYMBOLS } = options;
  const rarest = Math.min(...probabilities.map((p) => Math.min(p, 1 - p)));
  const valuesPerSymbol = quantity.ratio ? 1 : (whole.waveform.grid?.samplesPerSymbol ?? 1);
  const needed = LEAST_EXCEEDANCES / rarest / valuesPerSymbol;
  const framesOf = (count: number): number => Math.ceil(count / whole.symbolsPerFrame);
  const reaching = options.method === 'auto' ? Math.min(maxSymbols, AUTO_MARGIN * needed) : 0;
  const { link, frames } = exhaustive
    ? enumerated(whole)
    : { link: whole, frames: framesOf(Math.max(symbols, reaching)) };
  const groups = new FrameGroups(link, BINS);
  return {
    part: { job: quantity.job(link), ...(quantity.ratio ? groups.part(frames) : { frames }) },
    leastFrames: exhaustive ? undefined : Math.max(64, framesOf(needed)),
    summarise: (tally) =>
      distribution(
        quantity.ratio ? groups.read(tally.counters) : { groups: splitCounters(tally.counters, BINS) },
        probabilities,
        { exact: exhaustive && tally.frames === frames },
      ),
  };
}

function methodOf(options: Options, link: Link, { ratio, importance }: Quantity): Method {
  const { method, probabilities, moves = defaultMoves(link) } = options;
  if (method !== 'auto') return method;
  return chosenMethod({
    link,
    probability: Math.min(...probabilities),
    words: unlessRefused(() => link.enumerated())?.frames,
    covers: { importance: importance?.covers ?? false, splitting: Boolean(ratio) && !whyNoPopulation(link, moves) },
  });
}

function samplerOf(method: Method, options: Options, link: Link, quantity: Quantity): Sampler {
  if (method === 'importance' && quantity.importance) return quantity.importance.sampler();
  if (method !== 'splitting') return countingSampler(options, link, quantity, method === 'exhaustive');
  if (!quantity.ratio)
    refuse('method', '"splitting" follows the peaks of symbols, and the statistic is "sample". Use "monte-carlo".');
  return splittingSampler(options, link, quantity.ratio(link));
}

/** The distribution of a quantity on a simulated link, by the method that the options name or leave open. */
export function measureDistribution(options: Options, link: Link, quantity: Quantity): Measurement<Drawn> {
  const method = methodOf(options, link, quantity);
  const tried = method === 'splitting' && options.moves === undefined ? movesInTurn(link) : [options.moves];
  const measurement = tried
    .map((moves): Measurement<Drawn> => measureWith(samplerOf(method, { ...options, moves }, link, quantity), options))
    .reduce((fewer, more) =>
      inSuccession(
        fewer,
        more,
        (first, second) => (second && second.levels.length >= first.levels.length ? second : first),
        needsMoreMoves(options.probabilities.length),
      ),
    );
  const mayChoose = options.method === 'auto';
  return {
    ...measurement,
    unused: {
      moves: method !== 'splitting' && !mayChoose && 'the method is not "splitting"',
      maxSymbols: options.precisionDb === undefined && !mayChoose && 'there is no precisionDb',
      precisionDb: method === 'exhaustive' && !mayChoose && 'every word is taken',
    },
    summarise: (tallies) => ({ ...measurement.summarise(tallies), method }),
  };
}
