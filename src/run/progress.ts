import type { Result } from '../experiment/format.ts';
import type { MeasureType } from '../measures/index.ts';
import type { Measurement, Part, Tally } from '../measures/measure.ts';
import { sum } from '../theory/integers.ts';

export interface Progress<Type extends MeasureType = MeasureType> {
  /** `setup` while a curve's kernels are planned and compiled; `reading` during the first pass over a recording, which has a fraction of its own. */
  readonly phase: 'reading' | 'setup' | 'running';
  /** The curve in hand. */
  readonly label: string;
  /** The share of all work that is done, from 0 to 1. An estimate, since curves differ in cost. */
  readonly fraction: number;
  /** Absent during set-up, whose time cannot be foretold, and until there is a rate to go by. */
  readonly secondsLeft?: number;
  /** Whether that is only a bound, as it is where points stop at a count of errors. */
  readonly mayEndSooner: boolean;
  readonly samplesPerSecond: number;
  /** What a sample is, such as `symbols`. */
  readonly unit: string;
  /** The size of the curve in hand, where it follows from the link, as that of a search does. */
  readonly size?: string;
  /** What has been counted so far. It is worked out when it is read. */
  readonly result: Result<Type>;
}

/** The frames that a part still needs. One that can stop early is taken to go on as it has begun. */
function framesLeft(part: Part, tally: Tally): number {
  const share = tally.frames > 0 ? (part.stopProgress?.(tally) ?? 0) : 0;
  return Math.max(0, Math.min(part.frames, tally.frames / share || Infinity) - tally.frames);
}

/** The operations that a measurement still needs, at most, given the tallies of the parts that have begun. */
export function costLeft({ parts }: Measurement<unknown>, tallies: readonly Tally[] = []): number {
  // A part with no frames, before one that has begun, was left out.
  const frames = (part: Part, i: number): number => {
    if (i >= tallies.length) return part.frames;
    return tallies[i].frames > 0 ? framesLeft(part, tallies[i]) : 0;
  };
  return sum(parts.map((part, i) => part.job.costPerFrame * frames(part, i)));
}
