import { refuse } from '../../options/errors.ts';
import { compact, scientific } from '../../presentation/numbers.ts';
import type { Measurement, Part, Tally } from '../measure.ts';
import type { Distribution, Level } from './distribution.ts';
import { BINS_PER_DB } from './histogram.ts';

export const DEFAULT_MAX_SYMBOLS = 1e10;
/** Keeps a width that is a whole number of bins from failing by rounding. */
const ROUNDING_DB = 1e-9;

/** One way to find a distribution. */
export interface Sampler<Found extends Distribution = Distribution> {
  /** Preliminary parts. */
  readonly before?: readonly Part[];
  /** The main part, with as many frames as the option `symbols` asks for. */
  readonly part: Part;
  /** Fewer frames cannot be trusted to give every level its interval. Absent where nothing is estimated. */
  readonly leastFrames?: number;
  readonly mostFrames?: number;
  summarise(tally: Tally): Found;
  /** Why a level that was asked for is absent, where only the method can tell. */
  whyShort?(found: Found): string | undefined;
  /** Whether more frames would not bring the levels that are absent. */
  givesUp?(found: Found, tally: Tally): boolean;
}

interface Options {
  readonly probabilities: readonly number[];
  readonly precisionDb?: number;
  readonly maxSymbols?: number;
}

/** How far a level's interval reaches from it. An interval of two bins reaches a bin and a half to one side, and counts as ±1 bin. */
function halfWidthDb({ db, low, high }: Level): number {
  const isNarrow = high - low < 2 / BINS_PER_DB + ROUNDING_DB;
  return (isNarrow ? (high - low) / 2 : Math.max(high - db, db - low)) - ROUNDING_DB;
}

/** The sampler's part, with a stop rule that holds once every level's interval is narrow enough. */
function untilPrecise<Found extends Distribution>(
  sampler: Sampler<Found>,
  found: (tally: Tally) => Found,
  { probabilities, precisionDb, maxSymbols = DEFAULT_MAX_SYMBOLS }: Options & { readonly precisionDb: number },
): Part {
  const { part, leastFrames = 1, mostFrames = Infinity } = sampler;
  const frames = Math.min(mostFrames, Math.ceil(maxSymbols / part.job.samplesPerFrame));
  if (frames < leastFrames)
    refuse(
      'maxSymbols',
      `${compact(maxSymbols)} cannot reach ${scientific(Math.min(...probabilities))}, which takes at least ${compact(leastFrames * part.job.samplesPerFrame)} by this method. Raise it, or use the method "auto".`,
    );
  const widest = (tally: Tally): number => Math.max(0, ...found(tally).levels.map(halfWidthDb));
  const lacksLevels = (tally: Tally): boolean =>
    found(tally).levels.length < probabilities.length && !sampler.givesUp?.(found(tally), tally);
  // An interval narrows with the root of the sample.
  const progress = (tally: Tally): number =>
    Math.min((precisionDb / widest(tally)) ** 2, lacksLevels(tally) ? 0.5 : Infinity);
  const firstCheck = 2 ** Math.ceil(Math.log2(Math.max(4, leastFrames)));
  return {
    ...part,
    frames,
    expectedFrames: () => firstCheck,
    stop: {
      firstCheck,
      progress: (tally) => (tally.frames < firstCheck ? tally.frames / firstCheck : progress(tally)),
    },
    warn: (tally) =>
      tally.frames + (tally.skipped ?? 0) >= frames && widest(tally) > precisionDb
        ? `An interval is ±${widest(tally).toFixed(2)} dB, where ±${precisionDb} was asked for. ${tally.frames < frames ? 'Go on from the merged result with --resume' : 'Raise maxSymbols'}.`
        : part.warn?.(tally),
  };
}

/** Runs a sampler for a number of symbols, or with `precisionDb` until its levels are that precise. */
export function measureWith<Found extends Distribution>(sampler: Sampler<Found>, options: Options): Measurement<Found> {
  const { before = [], leastFrames } = sampler;
  const { precisionDb } = options;
  // The stop rule, the time left and the summary all ask for the same tally's distribution.
  const known = new WeakMap<Float64Array, Found>();
  const found = (tally: Tally): Found => {
    const distribution = known.get(tally.counters) ?? sampler.summarise(tally);
    known.set(tally.counters, distribution);
    return distribution;
  };
  const part =
    precisionDb === undefined || leastFrames === undefined
      ? sampler.part
      : untilPrecise(sampler, found, { ...options, precisionDb });
  return {
    unit: 'symbols',
    parts: [...before, part],
    summarise(tallies) {
      const distribution = found(tallies[before.length]);
      const warning = sampler.whyShort?.(distribution);
      return warning ? { ...distribution, warnings: [warning] } : distribution;
    },
  };
}
