import type { Link } from '../blocks/link.ts';
import type { Frame } from '../blocks/stage.ts';
import type { Program } from '../gpu/program.ts';
import { family, type Built } from '../options/component.ts';

/** What a backend runs: a way to add frames to a tally of whole-number counters, on the GPU and in float64. */
export interface Job {
  readonly counters: number;
  gpu(program: Program): void;
  twin(frame: Frame, tally: Float64Array, parameter: number): void;
}

/** The frames counted so far in one part of a measurement. */
export interface Tally {
  readonly frames: number;
  readonly counters: Float64Array;
}

/** A run of frames from 0 with its own tally, such as one SNR of a curve. */
export interface Part {
  readonly frames: number;
  /** Reaches shaders as `batch.parameter`, so that all parts share one compiled program. */
  readonly parameter?: number;
  /** How near a tally is to being enough; the part stops early at 1. It is asked only at fixed frame counts. */
  readonly enough?: (tally: Tally) => number;
}

/** A measure applied to one link. */
export interface Measurement<Outcome> extends Job, Built {
  readonly parts: readonly Part[];
  /** The rough cost of a frame, in operations. It weighs curves against each other in the time left. */
  readonly costPerFrame: number;
  /** What a result's `samples` counts, and how many of them a frame holds. */
  readonly unit: string;
  readonly samplesPerFrame: number;
  /** Any tallies will do, also those of a run that has not ended or not begun. */
  summarise(tallies: readonly Tally[]): Outcome;
}

export function measureFamily<Outcome>(): ReturnType<typeof family<Link, Measurement<Outcome>>> {
  return family<Link, Measurement<Outcome>>();
}
