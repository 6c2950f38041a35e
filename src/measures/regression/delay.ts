import { d } from 'typegpu';
import shader from '../../../shaders/measures/correlation.wgsl?raw';
import { inverseTransform } from '../../gpu/graph/transforms.ts';
import { computed, valueBuffer, valuesIn } from '../../gpu/graph/values.ts';
import type { Transfers } from '../../gpu/transfer.ts';
import { wgsl, type Storage } from '../../gpu/wgsl.ts';
import { add, conjugate, multiply, power, scale, ZERO, type Complex } from '../../theory/complex.ts';
import { inverseDft } from '../../theory/dft.ts';
import { modulo, range } from '../../theory/integers.ts';
import { windowedSinc } from '../../theory/pulses.ts';
import { transformCost, type Job } from '../measure.ts';

/** At most this many input samples are correlated with twice as many of the output. */
const MOST_SAMPLES = 2 ** 16;
const INTERPOLATOR = { taps: 49, beta: 8 };
/** The samples on each side that a fractional delay draws on. */
export const INTERPOLATOR_REACH = (INTERPOLATOR.taps - 1) / 2;
const FRACTION_STEPS = 500;

/** A fractional-delay filter that advances a signal by `fraction` of a sample, flat to 0.44 of the sample rate. */
export function advancingTaps(fraction: number): number[] {
  return windowedSinc(INTERPOLATOR.taps, 1, INTERPOLATOR.beta, -fraction);
}

/** How many samples an output lies behind its input. */
export interface Delay {
  readonly whole: number;
  /** From −1 to 1. */
  readonly fraction: number;
}

/** The position at which a complex value has the highest magnitude. */
export function strongest(positions: readonly number[], value: (position: number) => Complex): number {
  return positions
    .map((position) => [position, power(value(position))])
    .reduce((best, own) => (own[1] > best[1] ? own : best))[0];
}

/** How far from a whole lag the peak of a cross-correlation lies. */
export function fractionNear(whole: number, atLag: (lag: number) => Complex): number {
  const between = (fraction: number): Complex =>
    advancingTaps(fraction).reduce(
      (total, tap, i) => add(total, scale(atLag(whole + INTERPOLATOR_REACH - i), tap)),
      ZERO,
    );
  return strongest(
    range(2 * FRACTION_STEPS + 1).map((i) => i / FRACTION_STEPS - 1),
    between,
  );
}

/** One frame of a job that cross-correlates two signals, given as I, Q, I, Q, …; and the delay once its arrays are back. */
export function delaySearch(
  input: Float32Array,
  output: Float32Array,
): { job: Job; transfers: Transfers; delay(): Delay } {
  const signals = [input.subarray(0, 2 * MOST_SAMPLES), output.subarray(0, 4 * MOST_SAMPLES)];
  const length = 2 ** Math.ceil(Math.log2((signals[0].length + signals[1].length) / 2));
  const [uploaded, correlation] = [new Float32Array(4 * length), new Float32Array(2 * length)];
  signals.forEach((signal, row) => uploaded.set(signal, 2 * length * row));
  const source: Storage = { role: 'scratch', transfer: 'upload', element: d.vec2f, length: 2 * length };
  const target: Storage = { role: 'scratch', transfer: 'download', element: d.vec2f, length };
  const at = (array: Float32Array, i: number): Complex => ({ re: array[2 * i], im: array[2 * i + 1] });

  // Three inverse transforms give the conjugate of the correlation, which has the same magnitude, from one compiled kernel.
  const job: Job = {
    counters: 1,
    costPerFrame: 3 * transformCost(length),
    samplesPerFrame: 0,
    gpu(program) {
      const spectra = inverseTransform(valuesIn(source, { signal: 2, sample: length }), length);
      const product = computed({ bin: length }, wgsl(shader, { spectra }).get('load'));
      program.drain(inverseTransform(product, length), valueBuffer(program, { lag: length }, target).sink);
    },
    twin() {
      const [x, y] = [0, length].map((first) => inverseDft(range(length).map((i) => at(uploaded, first + i))));
      inverseDft(x.map((bin, k) => multiply(bin, conjugate(y[k])))).forEach(({ re, im }, lag) =>
        correlation.set([re, im], 2 * lag),
      );
    },
  };
  return {
    job,
    transfers: new Map([
      [source, uploaded],
      [target, correlation],
    ]),
    delay() {
      const atLag = (lag: number): Complex => at(correlation, modulo(lag, length));
      const whole = strongest(
        range(length).map((i) => i + signals[1].length / 2 - length),
        atLag,
      );
      return { whole, fraction: fractionNear(whole, atLag) };
    },
  };
}
