import { FORMAT_VERSION, type Result } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { firstDifference } from '../experiment/result.ts';
import type { Part, Tally } from '../measures/measure.ts';
import { refuse, within } from '../options/errors.ts';
import { listed } from '../options/phrases.ts';
import { range, sum } from '../theory/integers.ts';
import { emptyTally } from './batches.ts';
import { toCurve, type CurveState } from './curve.ts';
import { adaptersOf, essenceOf, statesOf } from './resume.ts';

function mergeTallies(part: Part, tallies: readonly Tally[]): Tally {
  if (part.preliminary) return tallies[0];
  const counters = emptyTally(part).counters.map((_, i) =>
    tallies.reduce((total, tally) => total + tally.counters[i], 0),
  );
  const merged = { frames: sum(tallies.map(({ frames }) => frames)), counters };
  return {
    ...merged,
    kept: part.job.referee?.pool(
      merged,
      tallies.flatMap(({ kept = [] }) => kept),
    ),
  };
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
export function merge(results: readonly Result[], names = results.map((_, i) => `results[${i}]`)): Result {
  if (results.length === 0) refuse('', 'There is nothing to merge. Give the result of each shard.');
  const all = results.map(({ experiment }, i) => within(names[i], () => prepare(experiment)));
  const [prepared] = all;
  all.forEach((other, i) => {
    const difference = firstDifference(essenceOf(prepared), essenceOf(other));
    if (difference)
      refuse(names[i], `this is of another experiment than ${names[0]}: ${difference}. Give the shards of one run.`);
  });
  const shards = inOrder(results, names).map((i) => within(names[i], () => statesOf(prepared, results[i])));

  const curves = prepared.curves.map((curve, i) => {
    const states = shards.map((own) => own[i]);
    const merged: CurveState = {
      tallies: curve.measurement.parts.map((part, at) =>
        mergeTallies(
          part,
          states.map(({ tallies }) => tallies.at(at) ?? emptyTally(part)),
        ),
      ),
      seconds: sum(states.map(({ seconds }) => seconds)),
      setupSeconds: sum(states.map(({ setupSeconds }) => setupSeconds)),
      plan: Object.fromEntries(states.flatMap(({ plan }) => Object.entries(plan))),
    };
    return toCurve(curve, merged);
  });
  const adapter = adaptersOf(results.map(({ environment }) => environment));
  const environment = { ...results[0].environment, adapter };
  return {
    version: FORMAT_VERSION,
    complete: true,
    experiment: prepared.experiment,
    environment,
    curves: prepared.relate(curves),
  };
}
