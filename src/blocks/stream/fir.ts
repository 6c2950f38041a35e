import shader from '../../../shaders/stream/fir.wgsl?raw';
import { forwardFft, inverseFft } from '../../gpu/fft/transform.ts';
import type { Program } from '../../gpu/program.ts';
import { loader, store, times, valueBuffer, type Values } from '../../gpu/values.ts';
import { wgsl, type Externals } from '../../gpu/wgsl.ts';
import { ZERO } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { modulo, range } from '../../theory/integers.ts';
import type { StreamStep } from './stream-step.ts';

/** Past this many taps, two transforms cost less than the sum. */
const MOST_DIRECT = 24;
const LEAST_SEGMENT = 256;

function reading(program: Program, name: string, input: Values, externals: Externals): Values['load'] {
  const load = wgsl(shader, { ...externals, input: loader(program, input) }).get(name);
  return () => load;
}

function direct(program: Program, input: Values, taps: readonly number[]): Values {
  const { rows, length } = input;
  const table = program.complexTable(taps.map((re) => ({ re, im: 0 })));
  const externals = { LENGTH: length, HALF: (taps.length - 1) / 2, taps: table };
  return store(program, { rows, length, load: reading(program, 'direct', input, externals) }, 'filter');
}

function overlapSave(program: Program, input: Values, taps: readonly number[]): Values {
  const { rows, length } = input;
  const [half, size] = [(taps.length - 1) / 2, Math.max(LEAST_SEGMENT, 2 ** Math.ceil(Math.log2(3 * taps.length)))];
  const hop = size - 2 * half;
  const sizes = { LENGTH: length, HALF: half, HOP: hop, SEGMENTS: Math.ceil(length / hop) };
  const centred = range(size).map(() => ZERO);
  taps.forEach((re, tap) => (centred[modulo(tap - half, size)] = { re, im: 0 }));

  const shape = { rows: rows * sizes.SEGMENTS, length: size };
  const [spectra, filtered] = [valueBuffer(program, shape), valueBuffer(program, shape)];
  forwardFft(program, { ...shape, load: reading(program, 'segment', input, sizes) }, 1 / size, spectra.sink);
  inverseFft(program, times(program, spectra.values, dft(centred)), size, filtered.sink);
  return { rows, length, load: reading(program, 'joined', filtered.values, sizes) };
}

/** y[n] = Σ taps[i]·x[n − i + half], for an odd number of taps, so that the middle one has no delay. */
export function fir(taps: readonly number[]): StreamStep {
  const half = (taps.length - 1) / 2;
  return {
    memory: half,
    gpu(values, program) {
      const plans = [
        { name: 'direct', filter: direct, impractical: taps.length > 8 * MOST_DIRECT },
        { name: 'overlap-save', filter: overlapSave },
      ];
      const { filter } = program.choose(
        `fir of ${taps.length}`,
        taps.length > MOST_DIRECT ? plans.toReversed() : plans,
      );
      return filter(program, store(program, values), taps);
    },
    twin: (signal) =>
      signal.map((_, n) => {
        const y = { re: 0, im: 0 };
        taps.forEach((tap, i) => {
          const x = signal[modulo(n - i + half, signal.length)];
          y.re += tap * x.re;
          y.im += tap * x.im;
        });
        return y;
      }),
  };
}
