import { d } from 'typegpu';
import shader from '../../../shaders/front-end/peaks.wgsl?raw';
import { loader, store, valueBuffer } from '../../gpu/values.ts';
import { reading, wgsl, writing } from '../../gpu/wgsl.ts';
import { magnitude, scale, subtract, type Signal } from '../../theory/complex.ts';
import { modulo } from '../../theory/integers.ts';
import type { StreamStep } from '../stream/stream-step.ts';

const [RUN, STRIDE] = [8, 16];

/** Each local maximum of the envelope over a threshold A, with its excess e = 1 − A/|x|. */
function peaksOf(signal: Signal, threshold: number): { time: number; excess: number }[] {
  const envelope = signal.map(magnitude);
  return envelope.flatMap((amplitude, time) => {
    const [before, after] = [-1, 1].map((step) => envelope[modulo(time + step, signal.length)]);
    return amplitude > Math.max(threshold, before) && amplitude >= after
      ? { time, excess: 1 - threshold / amplitude }
      : [];
  });
}

/** y[n] = x[n] − Σ e·x[peak]·pulse[n − peak], over all peaks. */
function cancel(signal: Signal, threshold: number, pulse: readonly number[]): Signal {
  const output = [...signal];
  for (const { time, excess } of peaksOf(signal, threshold)) {
    pulse.forEach((weight, i) => {
      const n = modulo(time + i - (pulse.length - 1) / 2, signal.length);
      output[n] = subtract(output[n], scale(signal[time], excess * weight));
    });
  }
  return output;
}

/** y[n] = x[n]·(1 − max e·pulse[n − peak]), over all peaks. */
function attenuate(signal: Signal, threshold: number, pulse: readonly number[]): Signal {
  const dips = signal.map(() => 0);
  for (const { time, excess } of peaksOf(signal, threshold)) {
    pulse.forEach((weight, i) => {
      const n = modulo(time + i - (pulse.length - 1) / 2, signal.length);
      dips[n] = Math.max(dips[n], excess * weight);
    });
  }
  return signal.map((x, n) => scale(x, 1 - dips[n]));
}

/** One pass that finds every peak over a threshold, and lowers it with a symmetric pulse whose middle is 1. */
export function peakPass(way: 'cancel' | 'window', threshold: number, pulse: readonly number[]): StreamStep {
  const half = (pulse.length - 1) / 2;
  return {
    memory: half + 1,
    gpu(values, program) {
      const { rows, length } = values;
      const [pad, tiles] = [32 * Math.ceil(half / 32), Math.ceil(length / (RUN * STRIDE))];
      const words = (tiles * RUN * STRIDE + 2 * pad) / 32;
      const [marks, output] = [program.scratch(d.u32, rows * words), valueBuffer(program, values)];
      const externals = {
        ...{ LENGTH: length, PAD: pad, OFFSET: modulo(-pad, length), WORDS: words, HALF: half, RUN, STRIDE },
        ...{ CANCELS: way === 'cancel', input: loader(program, store(program, values)), keep: output.sink.consume },
        parameter: program.parameters([threshold]),
        pulse: program.complexTable([...pulse.slice(half), 0].map((re) => ({ re, im: 0 }))),
      };
      program.each('mark-peaks', wgsl(shader, { ...externals, marks: writing(marks) }).get('markPeaks'), rows, words);
      const lower = wgsl(shader, { ...externals, marks: reading(marks) }).get('lowerPeaks');
      program.each('lower-peaks', lower, rows, tiles * STRIDE);
      return output.values;
    },
    twin: (signal) => (way === 'cancel' ? cancel : attenuate)(signal, threshold, pulse),
  };
}
