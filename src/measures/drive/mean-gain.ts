import shader from '../../../shaders/measures/mean-gain.wgsl?raw';
import type { MeanGain } from '../../blocks/stream/scaling.ts';
import type { StreamStep } from '../../blocks/stream/stream-step.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { power, subtract, toDb, type Complex } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import type { Estimated } from '../facts.ts';
import type { Job, Tally } from '../measure.ts';
import { Sums } from '../sums.ts';
import { countedOf, countedOnGpu, type Rows } from './rows.ts';

const SAMPLES_AN_INVOCATION = 128;
const sums = new Sums(4);

/** |x|², |y|², |y − x|² and |y − jx|². A tally holds no negative sums, and the last two give Σ y·x* without any. */
export function gainTerms(x: Complex, y: Complex): number[] {
  return [x, y, subtract(y, x), subtract(y, { re: -x.im, im: x.re })].map(power);
}

/** The mean gain, from the sums of `gainTerms`. */
export function gainFrom([input, output, apart, apartInQuadrature]: readonly number[]): MeanGain {
  const [re, im] = [apart, apartInQuadrature].map((distance) => (input + output - distance) / 2 / input);
  return { power: output / input, linear: { re, im } };
}

/** Finds what a step does to the mean power and the mean phase of a signal. */
export function meanGainJob(rows: Rows, step: StreamStep): Job {
  return {
    counters: sums.counters,
    costPerFrame: 2 * rows.costPerFrame,
    samplesPerFrame: 0,
    upload: rows.upload,
    gpu(program) {
      const input = rows.gpu(program);
      const columns = Math.ceil(input.length / SAMPLES_AN_INVOCATION);
      const signals = { input, output: step.gpu(input, program) };
      const sizes = { ...countedOnGpu(rows, input.length), ROWS: input.rows, COLUMNS: columns };
      const kernel = wgsl(shader, { ...signals, ...sizes, accumulate: sums.gpu(program) });
      program.each('mean-gain', kernel.get('visit'), input.rows, columns);
    },
    twin(frame, tally) {
      for (const row of rows.twin(frame)) {
        const [input, output] = [row, step.twin(row, frame)].map((signal) => countedOf(rows, frame, signal));
        const terms = input.map((x, n) => gainTerms(x, output[n]));
        for (const i of range(4)) sums.twin(tally, frame, i, sum(terms.map((own) => own[i])));
      }
    },
  };
}

export function meanGainOf({ counters }: Tally): MeanGain {
  return gainFrom(sums.totals(counters));
}

export function powerGainDb(tally: Tally): Estimated | undefined {
  return sums.read(tally)?.((mean) => toDb(mean(1) / mean(0)));
}
