import shader from '../../../shaders/measures/mean-gain.wgsl?raw';
import type { MeanGain } from '../../blocks/stream/scaling.ts';
import type { StreamStep } from '../../blocks/stream/stream-step.ts';
import { loader, store } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { power, subtract, toDb } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import type { Job, Tally } from '../measure.ts';
import { Sums, type Estimated } from '../sums.ts';
import { countedOf, countedOnGpu, type Rows } from './rows.ts';

const SAMPLES_AN_INVOCATION = 128;
const sums = new Sums(4);

/** Finds what a step does to the mean power and the mean phase of a signal. */
export function meanGainJob(rows: Rows, step: StreamStep): Job {
  return {
    ...{ counters: sums.counters, costPerFrame: 2 * rows.costPerFrame, samplesPerFrame: 0, upload: rows.upload },
    gpu(program) {
      const input = store(program, rows.gpu(program));
      const columns = Math.ceil(input.length / SAMPLES_AN_INVOCATION);
      const signals = { input: loader(program, input), output: loader(program, step.gpu(input, program)) };
      const sizes = { ...countedOnGpu(rows, input.length), ROWS: input.rows, COLUMNS: columns };
      const kernel = wgsl(shader, { ...signals, ...sizes, accumulate: sums.gpu(program) });
      program.each('mean-gain', kernel.get('visit'), input.rows, columns);
    },
    twin(frame, tally) {
      for (const row of rows.twin(frame)) {
        const [input, output] = [row, step.twin(row, frame)].map((signal) => countedOf(rows, frame, signal));
        const terms = input.map((x, n) => {
          const y = output[n];
          return [x, y, subtract(y, x), subtract(y, { re: -x.im, im: x.re })].map(power);
        });
        for (const i of range(4)) sums.twin(tally, frame, i, sum(terms.map((own) => own[i])));
      }
    },
  };
}

export function meanGainOf({ counters }: Tally): MeanGain {
  const [input, output, apart, apartInQuadrature] = sums.totals(counters);
  const [re, im] = [apart, apartInQuadrature].map((distance) => (input + output - distance) / 2 / input);
  return { power: output / input, linear: { re, im } };
}

export function powerGainDb(tally: Tally): Estimated | undefined {
  return sums.read(tally)?.((mean) => toDb(mean(1) / mean(0)));
}
