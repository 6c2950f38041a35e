import shader from '../../../shaders/measures/delay.wgsl?raw';
import type { PowerAmplifier } from '../../blocks/amplifier/amplifier.ts';
import { joinedUniforms } from '../../gpu/uniforms.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { add, conjugate, multiply, ZERO, type Complex } from '../../theory/complex.ts';
import { modulo, range } from '../../theory/integers.ts';
import type { SetUp } from '../compose.ts';
import type { Job, Part, Tally } from '../measure.ts';
import { fractionNear, INTERPOLATOR_REACH, strongest, type Delay } from '../regression/delay.ts';
import { Sums } from '../sums.ts';
import type { Feed } from './feed.ts';
import { pointWith, UNIT_GAIN } from './operating-point.ts';
import { countedOf, countedOnGpu, through, type Rows } from './rows.ts';

// An amplifier's delay is the lag at which its output follows its input best. On an oversampled signal, neighbouring taps
// are all but interchangeable, so that lag may lie far from the largest tap.

const SAMPLES_WANTED = 2 ** 18;
const SAMPLES_AN_INVOCATION = 256;

export interface DelayPass {
  readonly part: Part;
  delayOf(tally: Tally): Delay;
}

/** The pass that finds the delay of an amplifier with several taps, at its own back-off. `input` is what leaves the front end. */
export function delayPass(input: Rows, feed: Feed, amplifier: PowerAmplifier, before: SetUp): DelayPass {
  const { taps = 1, scaling, step } = amplifier;
  // Only a recording's EVM has a use for the fraction of a sample, which takes the lags on both sides.
  const reach = feed.reference ? INTERPOLATOR_REACH : 0;
  const lags = taps + 2 * reach;
  const { frames, samples } = feed.passFor(SAMPLES_WANTED);
  const stride = Math.max(1, Math.floor(samples / SAMPLES_WANTED));
  const [driven, sums] = [through(input, scaling.drive), new Sums(4 * lags, 1)];
  const job: Job = {
    counters: sums.counters,
    costPerFrame: 4 * input.costPerFrame,
    samplesPerFrame: 0,
    upload: input.upload,
    gpu(program) {
      const x = driven.gpu(program);
      const runs = Math.ceil(x.length / stride / SAMPLES_AN_INVOCATION);
      const kernel = wgsl(shader, {
        ...countedOnGpu(input, x.length),
        input: x,
        output: step.gpu(x, program),
        accumulate: sums.gpu(program),
        ROWS: x.rows,
        LENGTH: x.length,
        LAGS: lags,
        EARLIEST: reach,
        STRIDE: stride,
        RUNS: runs,
      });
      program.each('delay', kernel.get('visit'), x.rows, lags * runs);
    },
    twin(frame, tally) {
      for (const x of driven.twin(frame)) {
        const y = step.twin(x, frame);
        const times = countedOf(input, frame, range(x.length)).filter((_, n) => n % stride === 0);
        for (const lag of range(lags)) {
          const { re, im } = times
            .map((n) => multiply(y[n], conjugate(x[modulo(n + reach - lag, x.length)])))
            .reduce(add, ZERO);
          [re, im].forEach((value, part) =>
            sums.twin(tally, frame, 4 * lag + 2 * part + Number(value < 0), Math.abs(value)),
          );
        }
      }
    },
  };
  const undelayed = joinedUniforms(
    amplifier.uniforms?.(0),
    pointWith(amplifier, amplifier.backoff.db, UNIT_GAIN).uniforms,
  );
  return {
    part: {
      name: 'delay',
      job,
      frames,
      preliminary: true,
      uniforms: (earlier) => joinedUniforms(before.uniforms(earlier), undelayed),
    },
    delayOf({ counters }) {
      const totals = sums.ofGroup(counters);
      const atLag = (lag: number): Complex => {
        const [re, negativeRe, im, negativeIm] = totals.slice(4 * (lag + reach));
        return { re: re - negativeRe, im: im - negativeIm };
      };
      const whole = strongest(range(taps), atLag);
      return { whole, fraction: reach > 0 ? fractionNear(whole, atLag) : 0 };
    },
  };
}
