import type { Curve, Experiment } from '../experiment/format.ts';
import type { MeasureType } from '../measures/index.ts';
import type { Interval } from '../theory/intervals.ts';

/** Crestlab's value, with its 95% interval. An exact value has an interval of no width. */
export interface Finding extends Interval {
  readonly value: number;
}

/** Gives a curve of one of the study's experiments, and runs that experiment if it has not been run. */
export type Lookup = <Type extends MeasureType>(exhibit: Exhibit<Type>, label: string) => Promise<Curve<Type>>;

/** An experiment behind figures or tables of a paper. */
export interface Exhibit<Type extends MeasureType = MeasureType> {
  /** Names the files of its plot and its result. */
  readonly name: string;
  readonly experiment: Experiment<Type>;
  /** The size of its sample is part of what it measures, so a quick run keeps it. */
  readonly whole?: boolean;
}

/** Why a paper's number is not the one to expect, and what is. */
export interface Caveat {
  readonly kind: 'erratum' | 'underspecified';
  readonly why: string;
  /** From the paper's other numbers, a closed form or an independent float64 computation; never from Crestlab. */
  readonly expected: number;
}

export interface Claim {
  /** Such as "Table VII". */
  readonly where: string;
  readonly what: string;
  /** Absent where the paper prints no number. */
  readonly paper?: number;
  /** How far the paper's value, or the expected one, may lie from the truth by its own noise and rounding. */
  readonly tolerance: number;
  readonly caveat?: Caveat;
  /** The value is an error rate, which is written with an exponent. */
  readonly isRate?: boolean;
  /** A sounder figure to show beside the claim. It is not judged. */
  readonly beside?: { readonly what: string; readonly find: Claim['find'] };
  /** Nothing if the sample does not reach what is claimed, which counts as a miss. */
  find(curve: Lookup): Promise<Finding | undefined>;
}

/** A paper, as data. */
export interface Study {
  readonly name: string;
  readonly citation: string;
  readonly exhibits: readonly Exhibit[];
  readonly claims: readonly Claim[];
}

export const VERDICTS = {
  agrees: 'agrees',
  erratum: "paper's erratum",
  underspecified: 'paper underspecified',
  miss: 'MISS',
} as const;
export type Verdict = (typeof VERDICTS)[keyof typeof VERDICTS];

/**
 * A finding matches a number that lies within the tolerance of its interval, doubled to about 4σ since a study has
 * hundreds of claims. A claim with a caveat must match the expected value, so it can miss like any other.
 */
export function judge({ paper, tolerance, caveat }: Claim, finding: Finding | undefined): Verdict {
  const target = caveat?.expected ?? paper;
  if (!finding || target === undefined) return VERDICTS.miss;
  const { value, low, high } = finding;
  const matches = target >= 2 * low - value - tolerance && target <= 2 * high - value + tolerance;
  return matches ? VERDICTS[caveat?.kind ?? 'agrees'] : VERDICTS.miss;
}
