import shader from '../../../shaders/channel/channel.wgsl?raw';
import { samplesOf, valuesOf } from '../../gpu/samples.ts';
import { scaled, times } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { multiply, phasor, power, scaleSignal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { leakage } from '../../theory/interference.ts';
import { lazy } from '../../theory/lazy.ts';
import type { Step } from '../step.ts';

/** A carrier frequency offset on each symbol's samples. The receiver corrects the common phase and gain, and no more. */
export interface Offset {
  readonly rotate: Step<'rows'>;
  readonly correct: Step<'estimate'>;
}

/** y[n] = x[n]·exp(j2πε(n − middle)/points) */
export function carrierOffset(offset: number, points: number): Offset {
  const ramp = lazy(() => range(points).map((n) => phasor((offset * (n - (points - 1) / 2)) / points)));
  const kept = lazy(() => power(leakage(0, offset, points)));
  return {
    rotate: {
      gpu: (samples, program) => samplesOf(program, times(program, valuesOf(program, samples), ramp())),
      twin: (rows) => rows.map((row) => row.map((x, n) => multiply(x, ramp()[n]))),
    },
    correct: {
      gpu: ({ signal, noise }, program) => ({
        signal: samplesOf(program, scaled(valuesOf(program, signal), kept() ** -0.5)),
        noise: wgsl(shader, { before: noise, KEPT: f32(kept()) }).get('offsetNoise'),
      }),
      twin: ({ signal, noise }) => ({
        signal: signal.map((row) => scaleSignal(row, kept() ** -0.5)),
        noise: (row, bin) => (noise(row, bin) + 1 - kept()) / kept(),
      }),
    },
  };
}
