import { d } from 'typegpu';
import shader from '../../../shaders/front-end/peaks.wgsl?raw';
import type { Values } from '../../gpu/graph/nodes.ts';
import { valueBuffer } from '../../gpu/graph/values.ts';
import { reading, wgsl, writing } from '../../gpu/wgsl.ts';
import { magnitude, scale, subtract, type Signal } from '../../theory/complex.ts';
import { modulo, range } from '../../theory/integers.ts';
import type { StreamStep } from '../stream/stream-step.ts';

const [VECTORS, LANES] = [4, 8];
const TILE = 4 * VECTORS * LANES;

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

/** Passes that each find every peak over a threshold, and lower it with a symmetric pulse whose middle is 1. */
export function peakPasses(
  way: 'cancel' | 'window',
  threshold: number,
  pulse: readonly number[],
  passes: number,
): StreamStep {
  const half = (pulse.length - 1) / 2;
  return {
    memory: passes * (half + 1),
    gpu(values, program) {
      const { rows, length } = values;
      const [pad, tiles] = [32 * Math.ceil(half / 32), Math.ceil(length / TILE)];
      const words = (tiles * TILE + 2 * pad) / 32;
      const [marks, excesses] = [program.scratch(d.u32, rows * words), program.scratch(d.vec2f, 32 * rows * words)];
      const output = valueBuffer(program, values.axes);
      const fours = new Float32Array(4 * (pulse.length + 3)).map((_, i) => pulse[(i >> 2) + (i & 3) - 3] ?? 0);
      const shared = {
        LENGTH: length,
        PAD: pad,
        OFFSET: modulo(-pad, length),
        WORDS: words,
        HALF: half,
        VECTORS,
        LANES,
        CANCELS: way === 'cancel',
        keep: output.sink.consume,
        parameter: program.parameters([threshold]),
        pulse: program.vectorTable([...new Uint32Array(fours.buffer)]),
      };
      const addPass = (input: Values): void => {
        const own = { ...shared, input, IN_PLACE: input === output.values };
        const mark = wgsl(shader, { ...own, marks: writing(marks), excesses: writing(excesses) });
        program.each('mark-peaks', mark.get('markPeaks'), rows, words);
        const lower = wgsl(shader, { ...own, marks: reading(marks), excesses: reading(excesses) });
        program.each('lower-peaks', lower.get('lowerPeaks'), rows, tiles * LANES);
      };
      addPass(values);
      // Later passes meet few peaks, and touch only the samples near those.
      if (passes > 1) program.repeat(passes - 1, () => addPass(output.values));
      return output.values;
    },
    twin: (signal) =>
      range(passes).reduce<Signal>(
        (before) => (way === 'cancel' ? cancel : attenuate)(before, threshold, pulse),
        signal,
      ),
  };
}
