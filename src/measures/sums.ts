import sumsShader from '../../shaders/measures/sums.wgsl?raw';
import type { Frame } from '../blocks/stage.ts';
import type { Program } from '../gpu/program.ts';
import { wgsl, type Declaration } from '../gpu/wgsl.ts';
import { range, sum } from '../theory/integers.ts';
import { meanInterval, type Interval } from '../theory/intervals.ts';
import { GROUPS } from './frame-groups.ts';
import type { Tally } from './measure.ts';

const UNITS = [2 ** -8, 2 ** -28, 2 ** -48];

export interface Estimated extends Interval {
  readonly value: number;
}

/** A tally of sums of real values, kept apart for groups of frames so that anything made from them has an interval. */
export class Sums {
  readonly counters: number;

  constructor(private readonly quantities: number) {
    this.counters = GROUPS * quantities * UNITS.length;
  }

  /** Gives `fn(frame: u32, quantity: u32, value: f32)`, where `frame` counts within the batch. */
  gpu(program: Program): Declaration {
    return wgsl(sumsShader, { count: program.count, GROUPS, QUANTITIES: this.quantities }).get('accumulate');
  }

  twin(tally: Float64Array, { index }: Frame, quantity: number, value: number): void {
    let rest = value;
    UNITS.forEach((unit, limb) => {
      tally[UNITS.length * ((index % GROUPS) * this.quantities + quantity) + limb] += Math.floor(rest / unit);
      rest %= unit;
    });
  }

  /** Gives the estimator of any function of the quantities' means for each frame, with the jackknife's interval. Nothing from under 2 frames. */
  read({
    frames,
    counters,
    firstFrame = 0,
  }: Tally): ((statistic: (mean: (quantity: number) => number) => number) => Estimated) | undefined {
    const count = Math.min(frames, GROUPS);
    if (count < 2) return undefined;
    const groups = range(count)
      .map((i) => (firstFrame + i) % GROUPS)
      .map((group) =>
        range(this.quantities).map((quantity) =>
          sum(UNITS.map((unit, limb) => unit * counters[UNITS.length * (group * this.quantities + quantity) + limb])),
        ),
      );
    const totals = range(this.quantities).map((quantity) => sum(groups.map((group) => group[quantity])));
    return (statistic) => {
      const value = statistic((quantity) => totals[quantity] / frames);
      const leftOut = groups.map((group, i) =>
        statistic((quantity) => (totals[quantity] - group[quantity]) / (frames - Math.ceil((frames - i) / GROUPS))),
      );
      const centre = sum(leftOut) / count;
      return { value, ...meanInterval(value, (count - 1) * sum(leftOut.map((other) => (other - centre) ** 2)), count) };
    };
  }
}
