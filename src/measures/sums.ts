import sumsShader from '../../shaders/measures/sums.wgsl?raw';
import type { Frame } from '../blocks/frame.ts';
import type { Program } from '../gpu/program.ts';
import { wgsl, type Declaration, type Module } from '../gpu/wgsl.ts';
import { range, sum } from '../theory/integers.ts';
import { meanInterval } from '../theory/intervals.ts';
import type { Estimated } from './facts.ts';
import { GROUPS } from './frame-groups.ts';
import type { Tally } from './measure.ts';

const UNITS = [2 ** -8, 2 ** -28, 2 ** -48];

/** Gives any function of some quantities' means for each frame, with its interval. */
export type Estimator = (statistic: (mean: (quantity: number) => number) => number) => Estimated;

/** A figure that was counted in full, and has no sampling error. */
export function exactly(value: number): Estimated {
  return { value, low: value, high: value };
}

/** The sum of independent estimates. */
export function sumOfEstimates(terms: readonly Estimated[]): Estimated {
  const value = sum(terms.map((term) => term.value));
  const [below, above] = (['low', 'high'] as const).map((side) =>
    Math.hypot(...terms.map((term) => term[side] - term.value)),
  );
  return { value, low: value - below, high: value + above };
}

/** From sums laid out [antenna][quantity]: the estimator of all antennas pooled, and one for each antenna. */
export function byAntenna(
  estimate: Estimator,
  antennas: number,
  quantities: number,
): { pooled: Estimator; each: Estimator[] } {
  const over =
    (own: readonly number[]): Estimator =>
    (statistic) =>
      estimate((mean) => statistic((quantity) => sum(own.map((antenna) => mean(antenna * quantities + quantity)))));
  return { pooled: over(range(antennas)), each: antennas > 1 ? range(antennas).map((antenna) => over([antenna])) : [] };
}

/** A tally of sums of real values, kept apart for groups of frames so that anything made from them has an interval. */
export class Sums {
  readonly counters: number;

  /** `first` is the position of its first counter in a tally that also holds others. */
  constructor(
    private readonly quantities: number,
    private readonly groups = GROUPS,
    private readonly first = 0,
  ) {
    this.counters = groups * quantities * UNITS.length;
  }

  /** Gives `fn(frame: u32, quantity: u32, value: f32)`, where `frame` counts within the batch. */
  gpu(program: Program): Declaration {
    return this.module(program).get('accumulate');
  }

  /** Gives `fn(offset: u32, quantity: u32, value: f32)`, for one group in a tally that starts at the counter `offset`. */
  gpuAtOffset(program: Program): Declaration {
    return this.module(program).get('accumulateAt');
  }

  private module({ count }: Program): Module {
    return wgsl(sumsShader, { count, GROUPS: this.groups, FIRST: this.first, QUANTITIES: this.quantities });
  }

  twin(tally: Float64Array, { index }: Frame, quantity: number, value: number): void {
    let rest = value;
    UNITS.forEach((unit, limb) => {
      tally[this.first + UNITS.length * ((index % this.groups) * this.quantities + quantity) + limb] += Math.floor(
        rest / unit,
      );
      rest %= unit;
    });
  }

  /** The sum of each quantity over one group of frames. */
  ofGroup(counters: Float64Array, group = 0): number[] {
    return range(this.quantities).map((quantity) =>
      sum(
        UNITS.map(
          (unit, limb) => unit * counters[this.first + UNITS.length * (group * this.quantities + quantity) + limb],
        ),
      ),
    );
  }

  /** The sum of each quantity over all frames. */
  totals(counters: Float64Array): number[] {
    const groups = range(this.groups).map((group) => this.ofGroup(counters, group));
    return range(this.quantities).map((quantity) => sum(groups.map((group) => group[quantity])));
  }

  /** The estimator for frames that are all there is, and too few for the scatter between them to mean anything. */
  readExactly({ frames, counters }: Tally): Estimator | undefined {
    const totals = this.totals(counters);
    return frames > 0 ? (statistic) => exactly(statistic((quantity) => totals[quantity] / frames)) : undefined;
  }

  /** Gives the estimator of any function of the quantities' means for each frame, with the jackknife's interval. Nothing from under 2 frames. */
  read({ frames, counters, firstFrame = 0 }: Tally): Estimator | undefined {
    const count = Math.min(frames, this.groups);
    if (count < 2) return undefined;
    const groups = range(count)
      .map((i) => (firstFrame + i) % this.groups)
      .map((group) => this.ofGroup(counters, group));
    const totals = range(this.quantities).map((quantity) => sum(groups.map((group) => group[quantity])));
    return (statistic) => {
      const value = statistic((quantity) => totals[quantity] / frames);
      const leftOut = groups.map((group, i) =>
        statistic(
          (quantity) => (totals[quantity] - group[quantity]) / (frames - Math.ceil((frames - i) / this.groups)),
        ),
      );
      const centre = sum(leftOut) / count;
      return { value, ...meanInterval(value, (count - 1) * sum(leftOut.map((other) => (other - centre) ** 2)), count) };
    };
  }
}
