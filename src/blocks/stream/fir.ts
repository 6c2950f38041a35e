import shader from '../../../shaders/stream/fir.wgsl?raw';
import { rowAxes } from '../../gpu/graph/axes.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { forwardTransform, inverseTransform } from '../../gpu/graph/transforms.ts';
import { computed, pointwise, times } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { ZERO } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { modulo, range } from '../../theory/integers.ts';
import type { StreamStep } from './stream-step.ts';

/** Past this many taps, two transforms cost less than the sum. */
const MOST_DIRECT = 24;
const LEAST_SEGMENT = 256;

function direct(program: Program, input: Values, taps: readonly number[]): Values {
  const table = program.complexTable(taps.map((re) => ({ re, im: 0 })));
  return pointwise(input, [shader, 'direct'], { LENGTH: input.length, HALF: (taps.length - 1) / 2, taps: table });
}

function overlapSave(program: Program, input: Values, taps: readonly number[]): Values {
  const { length } = input;
  const [half, size] = [(taps.length - 1) / 2, Math.max(LEAST_SEGMENT, 2 ** Math.ceil(Math.log2(3 * taps.length)))];
  const hop = size - 2 * half;
  const sizes = { LENGTH: length, HALF: half, HOP: hop, SEGMENTS: Math.ceil(length / hop) };
  const centred = range(size).map(() => ZERO);
  taps.forEach((re, tap) => (centred[modulo(tap - half, size)] = { re, im: 0 }));

  const cut = wgsl(shader, { ...sizes, stream: input }).get('segment');
  const segments = computed({ ...rowAxes(input), segment: sizes.SEGMENTS, sample: size }, cut);
  const spectra = forwardTransform(program, segments, { scale: 1 / size });
  const filtered = inverseTransform(times(program, spectra, dft(centred)), size);
  return computed(input.axes, wgsl(shader, { ...sizes, filtered }).get('joined'));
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
      return filter(program, values, taps);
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
