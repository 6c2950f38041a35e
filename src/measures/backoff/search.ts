import type { Link } from '../../blocks/link.ts';
import { refuse } from '../../options/errors.ts';
import { choice, numbers, real, type Parsed } from '../../options/fields.ts';
import { range } from '../../theory/integers.ts';
import { inSuccession, type Condition } from '../compose.ts';
import type { Measurement } from '../measure.ts';
import type { Bounds } from '../spectrum/bands.ts';
import { standardLimits, type Limits } from '../spectrum/limits.ts';
import { maskOf, maskOptions, type FrequencyAxis } from '../spectrum/mask.ts';
import type { BackoffOutcome } from './outcome.ts';
import { withPredistortionCheck } from './predistortion-check.ts';
import { leastMargin, requiredBy, type BackoffPoint } from './required.ts';
import { tryBackoffs, type Trial, type Tried } from './trial.ts';

const USUAL = { maxEvmDb: -25, minAclrDb: 25 };

const steps = (first: number, count: number, step = 1): number[] => range(count).map((i) => first + i * step);

/** The input back-offs that a search begins with, and the ranges that extend it while the answer lies outside. */
const RANGES = {
  first: steps(0, 16),
  higher: [steps(16, 8), steps(24, 8), steps(32, 10, 2)],
  lower: [steps(-4, 4), steps(-20, 8, 2)],
};
/** A figure that changes by less than this from one back-off to the next has levelled off. */
const LEVELLED_DB = 0.02;
/** A margin that has levelled off under this output back-off may yet rise, since the amplifier is deep in saturation. */
const LINEAR_FROM_DB = 12;
/** How far one shard's margin may lie from the whole run's. */
const SHARD_DOUBT_DB = 1;

export const searchOptions = {
  limits: choice('given', 'standard')
    .optional()
    .describe(
      "The limits: those given here, or those of each link's preset for any that is not. By default the preset's, where the link has one",
    ),
  maxEvmDb: real(-80, 0)
    .optional()
    .describe(`The limit on the EVM. By default the preset's, or else ${USUAL.maxEvmDb}`),
  minAclrDb: real(0, 100)
    .optional()
    .describe(`The limit on the ACLR. By default the preset's, or else ${USUAL.minAclrDb}`),
  ...maskOptions,
  backoffsDb: numbers(real(-20, 50), 128)
    .optional()
    .describe(
      "The input back-offs to try, in place of the amplifier's own. By default 0 to 15, and from −20 to 50 as far as the answer needs",
    ),
};
export type SearchOptions = Parsed<typeof searchOptions>;

/** The limits that the options give for a link, and their mask on an axis. */
export function limitsOf(
  options: SearchOptions,
  link: Link,
  axis: FrequencyAxis,
): { limits: Limits; mask: Bounds['mask'] } {
  const standard = options.limits ? options.limits === 'standard' : link.standard !== undefined;
  const usual: Limits = standard
    ? (standardLimits(link) ??
      refuse(
        'limits',
        '"standard" takes the limits of a preset, and this link has none. Set link.preset, or give maxEvmDb and minAclrDb.',
      ))
    : USUAL;
  const { maxEvmDb = usual.maxEvmDb, minAclrDb = usual.minAclrDb } = options;
  if (maxEvmDb === undefined && link.standard?.evm)
    refuse(
      'limits',
      `${link.standard.evm.clause} has no EVM limit for "${link.settings.modulation.type}". Give maxEvmDb.`,
    );
  const own =
    !standard || (options.mask ?? options.maskDb ?? options.maskOffsets ?? options.maskOffsetsHz) !== undefined;
  const mask = maskOf(own ? options : { mask: link.standard?.mask?.name }, axis);
  return { limits: { maxEvmDb, minAclrDb, mask: mask?.name }, mask };
}

/** Whether the largest back-off so far fails the limits, where more may yet meet them. */
function needsHigher(limits: Limits): Condition<Tried[]> {
  const fails =
    (doubtDb: number) =>
    (tried: Tried[]): boolean => {
      const [last, before] = tried.toReversed();
      if (tried.length < 2 || leastMargin(last.point, limits) >= doubtDb) return false;
      return (
        last.point.outputBackoffDb < LINEAR_FROM_DB ||
        leastMargin(last.point, limits) - leastMargin(before.point, limits) > LEVELLED_DB - doubtDb
      );
    };
  return { isMet: fails(0), mayBeMet: fails(SHARD_DOUBT_DB) };
}

/** Whether every back-off so far meets the limits, where a harder drive would still raise the output. */
function needsLower(limits: Limits): Condition<Tried[]> {
  const passes =
    (doubtDb: number) =>
    (tried: Tried[]): boolean =>
      tried.length > 1 &&
      tried.every((one) => leastMargin(one.point, limits) >= -doubtDb) &&
      tried[1].point.outputBackoffDb - tried[0].point.outputBackoffDb > LEVELLED_DB;
  return { isMet: passes(0), mayBeMet: passes(SHARD_DOUBT_DB) };
}

/** Runs a trial at some input back-offs, or at as many as it takes, and finds the least that meets the limits. */
export function searchBackoff(
  link: Link,
  trialFor: (link: Link) => Trial,
  backoffsDb: readonly number[] | undefined,
  limits: Limits,
): Measurement<BackoffOutcome> {
  const trial = trialFor(link);
  const tryAt = (all: readonly number[]): Measurement<Tried[]> =>
    tryBackoffs(
      link,
      trial,
      [...new Set(all)].sort((a, b) => a - b).map((db) => ({ end: 'input', db })),
    );
  let search = tryAt(backoffsDb ?? RANGES.first);
  for (const more of backoffsDb ? [] : RANGES.higher)
    search = inSuccession(search, tryAt(more), (lower, higher = []) => [...lower, ...higher], needsHigher(limits));
  for (const more of backoffsDb ? [] : RANGES.lower)
    search = inSuccession(search, tryAt(more), (higher, lower = []) => [...lower, ...higher], needsLower(limits));

  /** The least back-off from which on all meet the limits, or else the last. */
  const nearest = <One>(all: readonly One[], pointOf: (one: One) => BackoffPoint): One | undefined =>
    all.at(Math.min(all.length - 1, 1 + all.findLastIndex((one) => leastMargin(pointOf(one), limits) < 0)));
  const measurement: Measurement<BackoffOutcome> = {
    unit: search.unit,
    drives: true,
    parts: search.parts,
    summarise(tallies) {
      const tried = search.summarise(tallies);
      const backoffs = tried.map(({ point }) => point);
      // Only the back-off that the answer rests on needs a warning.
      const warnings = [...(trial.facts?.warnings ?? []), ...(nearest(tried, ({ point }) => point)?.warnings() ?? [])];
      const required = requiredBy(backoffs, limits);
      return { ...trial.facts, backoffs, limits, required, ...(warnings.length > 0 && { warnings }) };
    },
  };
  return withPredistortionCheck(
    measurement,
    link,
    trialFor,
    ({ backoffs }) => nearest(backoffs, (point) => point) ?? {},
  );
}
