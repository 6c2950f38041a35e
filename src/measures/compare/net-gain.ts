import { toDb } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import type { Interval } from '../../theory/intervals.ts';
import type { BerOutcome } from '../ber/outcome.ts';
import type { CcdfOutcome } from '../ccdf/outcome.ts';

export interface Gain extends Interval {
  readonly db: number;
}

/** What a link needs, in dB: its PAPR at a probability, its SNR at a BER, and its decoder's complexity. */
export type Costs = readonly [papr: Gain | undefined, snr: Gain | undefined, complexity: Gain | undefined];

export function complexityCost(complexity: number | undefined): Gain | undefined {
  return complexity ? { db: toDb(complexity), low: toDb(complexity), high: toDb(complexity) } : undefined;
}

export function costsOf({ levels, targets, blerTargets }: CcdfOutcome & BerOutcome, complexity?: number): Costs {
  const target = (blerTargets ?? targets).at(0);
  return [levels.at(0), target && { db: target.snrDb, low: target.low, high: target.high }, complexityCost(complexity)];
}

/** Σ weight·term, with the terms' margins added as independent errors. Nothing if a term that counts is missing. */
export function weighted(terms: readonly (Gain | undefined)[], weights: readonly number[]): Gain | undefined {
  const counted = weights.flatMap((weight, i) => (weight === 0 ? [] : { weight, term: terms[i] }));
  if (!counted.every((entry): entry is { weight: number; term: Gain } => entry.term !== undefined)) return undefined;
  const db = sum(counted.map(({ weight, term }) => weight * term.db));
  const margin = (side: 1 | -1): number =>
    Math.hypot(...counted.map(({ weight, term }) => weight * ((side * weight > 0 ? term.high : term.low) - term.db)));
  return { db, low: db - margin(-1), high: db + margin(1) };
}

export interface Gains {
  /** What the link saves against the reference, in PAPR, in SNR and in decoder complexity. */
  readonly papr?: Gain;
  readonly snr?: Gain;
  readonly complexity?: Gain;
  /** For 3GPP's net gain: how much more power the link may send, and how much more SNR it needs. */
  readonly power?: Gain;
  readonly snrLoss?: Gain;
  /** The net gain: the weighted sum of the three savings, or for 3GPP the power gain less the SNR loss. */
  readonly net?: Gain;
}

/** Sandoval, Poitau and Gagnon 2019, eq. 5 and 23 to 25, with the saving in SNR a difference in dB, as in their Table VII. */
export function gainsOver(reference: Costs, own: Costs, weights: readonly number[]): Gains {
  const zero = { db: 0, low: 0, high: 0 };
  const [papr, snr, complexity] = own.map((cost, i) =>
    own === reference ? cost && zero : weighted([reference[i], cost], [1, -1]),
  );
  return { papr, snr, complexity, net: weighted([papr, snr, complexity], weights) };
}
