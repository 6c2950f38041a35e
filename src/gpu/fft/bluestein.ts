import { conjugate, phasor, ZERO } from '../../theory/complex.ts';
import { inverseDft } from '../../theory/dft.ts';
import { range } from '../../theory/integers.ts';
import type { Sink, Values } from '../graph/nodes.ts';
import { sliced, times, valueBuffer } from '../graph/values.ts';
import type { Program } from '../program.ts';
import { throughBuffer } from '../scheduler/fusion.ts';

/** Transforms of a power of 2, as `inverseFft` and `forwardFft`. */
interface Transforms {
  readonly inverse: (program: Program, input: Values, points: number, sink: Sink) => void;
  readonly forward: (program: Program, input: Values, scale: number, sink: Sink) => void;
}

/**
 * An inverse transform of any size, as a convolution (Bluestein, 1970). With the chirp c[m] = exp(jπm²/points),
 * y[n] = c[n]·Σ (x[k]·c[k])·c*[n − k].
 */
export function addBluestein(program: Program, input: Values, points: number, sink: Sink, fft: Transforms): void {
  const chirp = range(points).map((m) => phasor(((m * m) % (2 * points)) / (2 * points)));
  const size = 2 ** Math.ceil(Math.log2(input.length + points - 1));
  // Lags from 0 up come first, and the negative ones at the end.
  const kernel = range(size).map((m) => conjugate(m < points ? chirp[m] : (chirp.at(size - m) ?? ZERO)));

  const [spectrum, convolved] = range(2).map(() => valueBuffer(program, { row: input.rows, lag: size }));
  fft.inverse(program, throughBuffer(times(program, input, chirp)), size, spectrum.sink);
  fft.forward(program, throughBuffer(times(program, spectrum.values, inverseDft(kernel))), 1 / size, convolved.sink);
  program.drain(times(program, sliced(convolved.values, 0, points), chirp), sink);
}
