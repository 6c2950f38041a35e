// Measurements made of others. A part sees only the tallies of its own measurement, wherever that stands in the whole.

import { joinedUniforms, type UniformValues } from '../gpu/uniforms.ts';
import { lazy } from '../theory/lazy.ts';
import { sum } from '../theory/integers.ts';
import type { Measurement, Part, Tally } from './measure.ts';

/** Short passes, and the uniforms that follow from their tallies. */
export interface SetUp {
  readonly parts: readonly Part[];
  readonly uniforms: (tallies: readonly Tally[]) => UniformValues;
}

/** A measurement's parts, for a position in a list after `offset` others. */
function shifted(parts: readonly Part[], offset: number): Part[] {
  return parts.map((part) => {
    const { uniforms, expectedFrames, skip } = part;
    return {
      ...part,
      uniforms: uniforms && ((earlier) => uniforms(earlier.slice(offset))),
      expectedFrames: expectedFrames && ((earlier) => expectedFrames(earlier.slice(offset))),
      skip: skip && {
        ...skip,
        holds: (earlier) => skip.holds(earlier.slice(offset)),
        holdsInShard: (earlier) => skip.holdsInShard?.(earlier.slice(offset)) ?? false,
      },
    };
  });
}

/** The passes of a set-up, and then a measurement whose every part runs under what those find. `join` also gets the set-up's tallies. */
export function afterSetUp<Own, Outcome = Own>(
  setUp: SetUp,
  measurement: Measurement<Own>,
  join: (outcome: Own, found: readonly Tally[]) => Outcome = (outcome) => outcome as unknown as Outcome,
): Measurement<Outcome> {
  const { length } = setUp.parts;
  const later = shifted(measurement.parts, length).map((part): Part => ({
    ...part,
    uniforms: (earlier) => joinedUniforms(setUp.uniforms(earlier.slice(0, length)), part.uniforms?.(earlier)),
  }));
  return {
    ...(measurement as Measurement<unknown> as Measurement<Outcome>),
    parts: length > 0 ? [...setUp.parts, ...later] : measurement.parts,
    summarise: (tallies) => join(measurement.summarise(tallies.slice(length)), tallies.slice(0, length)),
  };
}

type Parts<Outcome> = Pick<Measurement<Outcome>, 'parts' | 'summarise'>;

/** The outcome of each of some named measurements. One that is absent has none. */
type OutcomesOf<Named> = {
  [Name in keyof Named]: Named[Name] extends Parts<infer Outcome>
    ? Outcome
    : Named[Name] extends Parts<infer Outcome> | undefined
      ? Outcome | undefined
      : never;
};

/** Independent measurements, which run in the order of their names. Each summarises its own tallies. */
export function together<Named extends Record<string, Parts<unknown> | undefined>, Outcome>(
  named: Named,
  join: (outcomes: OutcomesOf<Named>) => Outcome,
): Parts<Outcome> {
  const parts: Part[] = [];
  const summaries = Object.entries(named).map(([name, measurement]) => {
    const [first, end] = [parts.length, parts.push(...shifted(measurement?.parts ?? [], parts.length))];
    return (tallies: readonly Tally[]) => [name, measurement?.summarise(tallies.slice(first, end))] as const;
  });
  return {
    parts,
    summarise: (tallies) => join(Object.fromEntries(summaries.map((summary) => summary(tallies))) as OutcomesOf<Named>),
  };
}

/** One part, as a measurement whose outcome is its tally. */
export function tallied(part: Part): Parts<Tally> {
  return { parts: [part], summarise: ([tally]) => tally };
}

/** Decides from a measurement's outcome whether to go on with another. */
export interface Condition<Outcome> {
  isMet(outcome: Outcome): boolean;
  /** `isMet` for one shard's outcome: false only where it is almost surely false of the merged shards. */
  mayBeMet(outcome: Outcome): boolean;
}

/** Parts that run only if the outcome of the measurement before them meets a condition. */
function contingent<Outcome>(
  parts: readonly Part[],
  first: Measurement<Outcome>,
  condition: Condition<Outcome>,
): Part[] {
  const { length } = first.parts;
  const known = new WeakMap<Tally, Outcome>();
  const outcomeOf = (earlier: readonly Tally[]): Outcome => {
    const outcome = known.get(earlier[length - 1]) ?? first.summarise(earlier.slice(0, length));
    known.set(earlier[length - 1], outcome);
    return outcome;
  };
  return parts.map((part) => ({
    ...part,
    skip: {
      isUsual: true,
      holds: (earlier) => !condition.isMet(outcomeOf(earlier)) || Boolean(part.skip?.holds(earlier)),
      holdsInShard: (earlier) => !condition.mayBeMet(outcomeOf(earlier)) || Boolean(part.skip?.holdsInShard?.(earlier)),
    },
  }));
}

/** One measurement and then another, which a condition may leave out. `join` gets no second outcome before that has begun. */
export function inSuccession<First, Second, Outcome>(
  first: Measurement<First>,
  second: Measurement<Second>,
  join: (first: First, second: Second | undefined) => Outcome,
  condition?: Condition<First>,
): Measurement<Outcome> {
  const { length } = first.parts;
  const later = shifted(second.parts, length);
  return {
    ...(first as Measurement<unknown> as Measurement<Outcome>),
    parts: [...first.parts, ...(condition ? contingent(later, first, condition) : later)],
    summarise(tallies) {
      const own = tallies.slice(length);
      const begun = own.some(({ frames }) => frames > 0);
      return join(first.summarise(tallies.slice(0, length)), begun ? second.summarise(own) : undefined);
    },
  };
}

/** The same measurement, whose frames add nothing to a result's `samples`. */
export function uncounted<Outcome>(measurement: Measurement<Outcome>): Measurement<Outcome> {
  const jobs = new Map(measurement.parts.map(({ job }) => [job, { ...job, samplesPerFrame: 0 }]));
  return { ...measurement, parts: measurement.parts.map((part) => ({ ...part, job: jobs.get(part.job) ?? part.job })) };
}

/** The same measurement, which every shard runs whole, since later parts depend on it. */
export function preliminary<Outcome>(measurement: Measurement<Outcome>): Measurement<Outcome> {
  return { ...measurement, parts: measurement.parts.map((part) => ({ ...part, preliminary: true })) };
}

/** A function of some tallies, worked out again only when more has been counted. */
export function remembered<Value>(of: (tallies: readonly Tally[]) => Value): (tallies: readonly Tally[]) => Value {
  let last: { counters?: Float64Array; frames: number; value: Value } | undefined;
  return (tallies) => {
    const [counters, frames] = [
      tallies.findLast((tally) => tally.frames > 0)?.counters,
      sum(tallies.map((tally) => tally.frames)),
    ];
    if (last?.frames !== frames || last.counters !== counters) last = { counters, frames, value: of(tallies) };
    return last.value;
  };
}

/**
 * One measurement, and then another that follows from its outcome. That may change the second's uniforms and its summary, but not its
 * list of parts, which is taken from a call with no outcome.
 */
export function dependingOn<First, Second, Outcome>(
  first: Measurement<First>,
  secondFor: (found: First | undefined) => Measurement<Second>,
  join: (first: First, second: Second | undefined) => Outcome,
): Measurement<Outcome> {
  const [{ length }, template] = [first.parts, secondFor(undefined)];
  const found = remembered((tallies) => {
    const outcome = first.summarise(tallies);
    return { outcome, second: lazy(() => secondFor(outcome)) };
  });
  const later = shifted(template.parts, length).map((part, i): Part => ({
    ...part,
    uniforms: (earlier) =>
      found(earlier.slice(0, length)).second().parts[i].uniforms?.(earlier.slice(length)) ?? new Map(),
  }));
  return {
    ...(template as Measurement<unknown> as Measurement<Outcome>),
    parts: [...preliminary(first).parts, ...later],
    summarise: remembered((tallies) => {
      const [{ outcome, second }, own] = [found(tallies.slice(0, length)), tallies.slice(length)];
      return join(outcome, own.some(({ frames }) => frames > 0) ? second().summarise(own) : undefined);
    }),
  };
}

/** The same parts, with another summary of their tallies. */
export function summarisedBy<Outcome>(
  measurement: Measurement<unknown>,
  summarise: Measurement<Outcome>['summarise'],
): Measurement<Outcome> {
  return { ...(measurement as Measurement<Outcome>), summarise };
}
