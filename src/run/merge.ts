import { FORMAT_VERSION, type Result } from '../experiment/format.ts';
import { asStored, faultsOf, faultWarning } from '../experiment/migrations/faults.ts';
import { asItRan, experimentOf } from '../experiment/migrations/layouts.ts';
import { prepare } from '../experiment/prepare.ts';
import { firstDifference } from '../experiment/result.ts';
import type { MeasureType } from '../measures/index.ts';
import type { Part, Tally } from '../measures/measure.ts';
import { refuse, within } from '../options/errors.ts';
import { listed } from '../options/phrases.ts';
import { range, sum } from '../theory/integers.ts';
import { emptyTally } from './batches.ts';
import { toCurve, withWarnings, type CurveState } from './curve.ts';
import { adaptersOf, resultDeterminants, statesOf } from './resume.ts';
import { stretchOf } from './shard.ts';

function mergeTallies(part: Part, tallies: readonly Tally[]): Tally {
  if (part.preliminary) return tallies[0];
  const counters = emptyTally(part).counters.map((_, i) =>
    tallies.reduce((total, tally) => total + tally.counters[i], 0),
  );
  const merged = { frames: sum(tallies.map(({ frames }) => frames)), counters };
  return {
    ...merged,
    skipped: merged.frames > 0 ? part.frames - merged.frames : 0,
    kept: part.job.verifier?.pool(
      merged,
      tallies.flatMap(({ kept = [] }) => kept),
    ),
  };
}

/** The tallies of a curve from those of each shard. A part counts only if no shard left it out. */
function mergeParts(parts: readonly Part[], shards: readonly CurveState[]): { tallies: Tally[]; warnings: string[] } {
  const tallies: Tally[] = [];
  const warnings: string[] = [];
  for (const [at, part] of parts.entries()) {
    const own = shards.map((state) => state.tallies.at(at) ?? emptyTally(part));
    const leftOut = part.skip?.holds(tallies);
    const absent = range(shards.length)
      .map((i) => i + 1)
      .filter((index) => own[index - 1].frames === 0 && stretchOf(part, { index, count: shards.length }).frames > 0);
    const lacking = leftOut === false && absent.length > 0;
    if (lacking)
      warnings.push(
        `The curve ends early, since shard ${listed(absent, 'and')} left out a point that the merged counts need. Go on with --resume, and merge again.`,
      );
    tallies.push(leftOut === true || lacking ? emptyTally(part) : mergeTallies(part, own));
  }
  return { tallies, warnings };
}

/** The shards in order. Refuses any that is not one, is unfinished, is there twice or is missing. */
function inOrder(results: readonly Result[], names: readonly string[]): number[] {
  const count = results.at(0)?.shard?.count ?? 0;
  const owners = new Map<number, number>();
  results.forEach(({ shard, complete }, i) => {
    if (!shard) refuse(names[i], 'this is a whole run, not a shard. Give only results of --shard.');
    if (shard.count !== count)
      refuse(names[i], `this is one of ${shard.count} shards, and ${names[0]} one of ${count}. Give those of one run.`);
    const other = owners.get(shard.index);
    if (other !== undefined) refuse(names[i], `shard ${shard.index} is already in ${names[other]}. Give each once.`);
    if (!complete) refuse(names[i], `shard ${shard.index} is incomplete. Finish it with --resume.`);
    owners.set(shard.index, i);
  });
  const missing = range(count).flatMap((i) => (owners.has(i + 1) ? [] : i + 1));
  if (missing.length > 0)
    refuse(
      '',
      `Of ${count} shards, ${listed(missing, 'and')} ${missing.length > 1 ? 'are' : 'is'} missing. Run and give all.`,
    );
  return range(count).map((i) => owners.get(i + 1) ?? 0);
}

/**
 * Joins the shards of a run into its result. `names` are for messages.
 * @throws InputError unless they are all the shards of one experiment, each once.
 */
export function merge<Type extends MeasureType>(
  results: readonly Result<Type>[],
  names = results.map((_, i) => `results[${i}]`),
): Result<Type> {
  if (results.length === 0) refuse('', 'There is nothing to merge. Give the result of each shard.');
  const faults = results.map(faultsOf);
  faults.forEach((own, at) => {
    const fault = own.find((one, i) => one && faults.some((other) => !other[i]));
    if (fault)
      refuse(names[at], `${fault}, unlike the version of the other shards. Run this shard again with --resume.`);
  });
  const faulty = faults[0].some(Boolean);
  const all = results.map((result, i) =>
    within(names[i], () => prepare(faulty ? asItRan(result) : experimentOf(result))),
  );
  const [prepared] = all;
  all.forEach((other, i) => {
    const difference = firstDifference(resultDeterminants(prepared), resultDeterminants(other));
    if (difference)
      refuse(names[i], `this is of another experiment than ${names[0]}: ${difference}. Give the shards of one run.`);
  });
  const shards = inOrder(results, names).map((i) => within(names[i], () => statesOf(prepared, results[i])));

  const curves = prepared.curves.map((curve, i) => {
    const states = shards.map((own) => own[i]);
    const { tallies, warnings } = mergeParts(curve.measurement.parts, states);
    const merged: CurveState = {
      tallies,
      seconds: sum(states.map(({ seconds }) => seconds)),
      setupSeconds: sum(states.map(({ setupSeconds }) => setupSeconds)),
      plan: Object.fromEntries(states.flatMap(({ plan }) => Object.entries(plan))),
    };
    const [summed, fault] = [withWarnings(toCurve(curve, merged), warnings), faults[0][i]];
    return fault
      ? withWarnings(asStored(summed, results[0].curves[i]), [faultWarning(fault)])
      : { ...summed, swept: results[0].curves[i].swept };
  });
  const adapter = adaptersOf(results.map(({ environment }) => environment));
  const environment = { ...results[0].environment, adapter };
  const result: Result = {
    version: FORMAT_VERSION,
    complete: true,
    experiment: faulty ? results[0].experiment : prepared.experiment,
    environment,
    curves: prepared.relate(curves),
  };
  return result as Result<Type>;
}
