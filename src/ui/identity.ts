// What ties a result to an experiment.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Result } from '../experiment/format.ts';
import { areEqual } from '../options/fields.ts';
import type { Prepared } from '../experiment/prepare.ts';

export function hashOfValue(value: unknown): string {
  return bytesToHex(sha256(utf8ToBytes(JSON.stringify(value)))).slice(0, 32);
}

/** The same for experiments that count the same: titles, labels and the weights of a net gain play no part. */
export function identityOf({ experiment: { seed, measure }, curves }: Prepared): string {
  const counting = measure.type === 'compare' ? { ...(measure as object), weights: [], reference: undefined } : measure;
  return hashOfValue([seed, counting, curves.map(({ link, preset }) => [preset, link.settings])]);
}

export function recordingNames({ curves }: Prepared): string[] {
  return [...new Set(curves.flatMap(({ link }) => link.recorded?.options.file ?? []))];
}

/** A result under the title, labels and weights of an experiment with the same identity. */
export function presented(result: Result, { experiment, curves, relate }: Prepared): Result {
  const { recordings, measure } = result.experiment;
  const named = result.curves.map((curve, i) => ({ ...curve, label: curves[i].label, swept: curves[i].swept }));
  // What a recording's file decides of the measure is in the result alone.
  const own = { ...experiment, ...(recordings && { recordings, measure }) };
  return areEqual(own, result.experiment) ? result : { ...result, experiment: own, curves: relate(named) };
}
