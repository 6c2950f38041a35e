import noiseShader from '../../../shaders/channel/offset-noise.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { scaled, times, type Values } from '../../gpu/values.ts';
import { f32, wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { multiply, phasor, power, scaleSignal, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { leakage } from '../../theory/interference.ts';
import { lazy } from '../../theory/lazy.ts';
import type { Estimate, OnTwin } from '../stage.ts';

type TwinEstimate = OnTwin['samples']['received'];

/** A carrier frequency offset on time samples. The receiver makes good the common phase and gain, and no more. */
export interface Offset {
  readonly gpu: {
    turn(emitted: Values, program: Program): Values;
    restore(estimate: Estimate<Values, Declaration>): Estimate<Values, Declaration>;
  };
  readonly twin: { readonly turn: (emitted: Signal) => Signal; restore(estimate: TwinEstimate): TwinEstimate };
}

/** y[n] = x[n]·exp(j2πε(n − middle)/points) */
export function carrierOffset(offset: number, points: number): Offset {
  const ramp = lazy(() => range(points).map((n) => phasor((offset * (n - (points - 1) / 2)) / points)));
  const kept = lazy(() => power(leakage(0, offset, points)));
  return {
    gpu: {
      turn: (emitted, program) => times(program, emitted, ramp()),
      restore: ({ signal, noise }) => ({
        signal: scaled(signal, kept() ** -0.5),
        noise: wgsl(noiseShader, { before: noise, KEPT: f32(kept()) }).get('noise'),
      }),
    },
    twin: {
      turn: (emitted) => emitted.map((x, n) => multiply(x, ramp()[n])),
      restore: ({ signal, noise }) => ({
        signal: signal.map((row) => scaleSignal(row, kept() ** -0.5)),
        noise: (row, bin) => (noise(row, bin) + 1 - kept()) / kept(),
      }),
    },
  };
}
