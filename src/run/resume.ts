import type { RecordingFacts } from '../blocks/source/index.ts';
import type { Effort, Result, Shard } from '../experiment/format.ts';
import { faultsOf } from '../experiment/migrations/faults.ts';
import { experimentOf, pastShards, talliesFor } from '../experiment/migrations/layouts.ts';
import { prepare, type Prepared } from '../experiment/prepare.ts';
import { canRunLonger, firstDifference, SAMPLE_COUNTS } from '../experiment/result.ts';
import { refuse, within } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { NOT_BEGUN, toCurve, type CurveState } from './curve.ts';
import { checkedShard, shardOf } from './shard.ts';
import { isFinished } from './stop-rule.ts';

/** The same bytes give other samples where their columns, or their length, are read otherwise. */
function contentsOf(facts: RecordingFacts | undefined): object {
  return { sha256: facts?.sha256, samples: facts?.samples, meanPower: facts?.meanPower.toPrecision(6) };
}

/** What decides an experiment's tallies. */
export function resultDeterminants({ experiment, curves }: Prepared): Record<string, unknown> {
  return {
    seed: experiment.seed,
    measure: experiment.measure,
    curves: curves.map(({ link }) => ({ ...link.settings, ...contentsOf(link.recorded?.facts) })),
  };
}

/** Names each adapter that had a part in a result. */
export function adaptersOf(environments: readonly { adapter: unknown }[]): string {
  return [...new Set(environments.flatMap(({ adapter }) => String(adapter).split('; ')))].join('; ');
}

/** How far each curve of an experiment had come in a result of it. The curves that have a fault in `faults` start anew. */
export function statesOf({ curves }: Prepared, result: Result, faults: readonly unknown[] = []): CurveState[] {
  return curves.map(({ measurement }, i) => {
    const curve = result.curves.at(i);
    if (!curve) return NOT_BEGUN;
    // A curve that starts anew has begun all the same, and so keeps its place among the others.
    if (faults.at(i)) return { ...NOT_BEGUN };
    const { tallies, seconds, setupSeconds, plan, otherPlans } = curve;
    return within(`curves[${i}]`, () => {
      if (!Array.isArray(tallies))
        refuse('tallies', 'this result has none, so nothing can be added to it. Run its experiment anew.');
      return {
        tallies: talliesFor(measurement.parts, tallies, result),
        seconds: Number.isFinite(seconds) ? seconds : 0,
        setupSeconds: Number.isFinite(setupSeconds) ? setupSeconds : 0,
        plan: isRecord(plan) ? plan : {},
        ...(Array.isArray(otherPlans) && { otherPlans }),
      };
    });
  });
}

/** An experiment that is to go on from a result. Where it leaves the method open, it keeps to the result's. */
export function continuing(prepared: Prepared, earlier: Result | undefined): Prepared {
  const { experiment } = prepared;
  if (!earlier || experiment.measure.method !== 'auto') return prepared;
  const { method } = within('experiment', () => prepare(experimentOf(earlier))).experiment.measure;
  return method === 'tree'
    ? prepare({ ...experiment, measure: { ...(experiment.measure as object), method } })
    : prepared;
}

/** The states to go on from. The earlier result must be of the same experiment and shard, or of a shorter run of it. */
export function resumedStates(prepared: Prepared, earlier: Result, shard: Shard | undefined): CurveState[] {
  const before = within('experiment', () => prepare(experimentOf(earlier)));
  // A run that was stopped while it read its recordings knows nothing of them yet.
  if (earlier.curves.length === 0 && before.curves.some(({ link }) => link.recorded))
    return prepared.curves.map(() => NOT_BEGUN);
  const grown = SAMPLE_COUNTS.filter(
    (name) =>
      !shard &&
      canRunLonger(prepared.experiment) &&
      Number(prepared.experiment.measure[name]) > Number(before.experiment.measure[name]),
  );
  const measure = {
    ...(before.experiment.measure as object),
    ...Object.fromEntries(grown.map((name) => [name, prepared.experiment.measure[name]])),
  };
  const difference = firstDifference(
    { ...resultDeterminants(before), measure, shard: earlier.shard },
    { ...resultDeterminants(prepared), shard },
  );
  if (difference)
    refuse('', `the earlier result is of another experiment: ${difference}. Run that one, or start anew.`);
  const mayBeMerged = earlier.complete && !shard;
  return statesOf(prepared, earlier, faultsOf(earlier)).map((state, i) =>
    mayBeMerged && state !== NOT_BEGUN
      ? { ...state, tallies: pastShards(state.tallies, before.curves[i].measurement.parts, isFinished) }
      : state,
  );
}

/** A profile cannot be worked out again, so it is kept as far as it has the right form. */
function profileOf({ kernels, busyShare }: { kernels?: unknown; busyShare?: unknown }): Partial<Effort> {
  if (!Array.isArray(kernels)) return {};
  const times = kernels.filter(isRecord).map(({ name, seconds, dispatches }) => ({
    name: String(name),
    seconds: Number(seconds),
    dispatches: Number(dispatches),
  }));
  return { kernels: times, busyShare: Number(busyShare) };
}

/** A result from outside, worked out again from its tallies, so that nothing else in it need be trusted. */
export function recomputed(result: Result): Result {
  const faults = faultsOf(result);
  if (faults.length > 0 && faults.every(Boolean)) return result;
  const prepared = within('experiment', () => prepare(experimentOf(result)));
  // A result without tallies can only be shown as it is.
  if (result.curves.some(({ tallies }) => tallies === undefined)) return { ...result, experiment: prepared.experiment };
  const states = statesOf(prepared, result, faults).slice(0, result.curves.length);
  const shard = within('shard', () => result.shard && checkedShard(result.shard));
  const curves = prepared.relate(
    states.map((state, i) => {
      const curve = prepared.curves[i];
      // These tallies are of another link than the experiment now makes.
      if (faults[i]) return result.curves[i];
      // The tallies stay in the layout of the result's format.
      const { tallies } = result.curves[i];
      const profile = profileOf(result.curves[i]);
      return { ...toCurve({ ...curve, measurement: shardOf(curve.measurement, shard) }, state), ...profile, tallies };
    }),
  );
  return { ...result, experiment: prepared.experiment, curves };
}
