import { d } from 'typegpu';
import shader from '../../../shaders/stream/scaling.wgsl?raw';
import type { Values } from '../../gpu/graph/nodes.ts';
import { withRowGain } from '../../gpu/graph/transforms.ts';
import { pointwise } from '../../gpu/graph/values.ts';
import { Uniforms, type UniformValues } from '../../gpu/uniforms.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { conjugate, magnitude, multiply, scale, scaleSignal, type Complex } from '../../theory/complex.ts';
import { estimateOf, type Stage } from '../stage.ts';
import { inSeries, type StreamStep } from './stream-step.ts';

const Gains = d.struct({ drive: d.f32, outputRe: d.f32, outputIm: d.f32, bussgangGain: d.f32 }).$name('Scaling');

/** What a step does to a signal x, on average. */
export interface MeanGain {
  /** E|y|² / E|x|² */
  readonly power: number;
  /** E[y·x*] / E|x|²: Bussgang's gain, the part of the output that follows the input. */
  readonly linear: Complex;
}

/**
 * The gains before and after a step. `drive` takes a signal of mean power 1 into it. The complex gain after it makes the mean power 1
 * again and the mean phase 0, and `bussgangGain` is what is then left of the input in the output.
 */
export class Scaling {
  readonly uniforms = new Uniforms(Gains);

  readonly drive: StreamStep = {
    memory: 0,
    gpu: (values) => pointwise(values, [shader, 'driven'], { scaling: this.uniforms }),
    twin: (signal, { uniforms }) => scaleSignal(signal, this.uniforms.get(uniforms).drive),
  };

  /** `drivePower` is the mean power into the step. */
  set(drivePower: number, { power, linear }: MeanGain): UniformValues {
    const after = scale(conjugate(linear), 1 / (magnitude(linear) * Math.sqrt(drivePower * power)));
    const bussgangGain = magnitude(linear) / Math.sqrt(power);
    return this.uniforms.set({ drive: Math.sqrt(drivePower), outputRe: after.re, outputIm: after.im, bussgangGain });
  }

  /** The step, between the drive gain and the normalising gain. */
  around(step: StreamStep): StreamStep {
    const normalise: StreamStep = {
      memory: 0,
      gpu: (values) => pointwise(values, [shader, 'normalised'], { scaling: this.uniforms }),
      twin: (signal, { uniforms }) => {
        const { outputRe: re, outputIm: im } = this.uniforms.get(uniforms);
        return signal.map((y) => multiply(y, { re, im }));
      },
    };
    return inSeries([this.drive, step, normalise]);
  }

  /** The step between its gains as a stage of a link, whose receiver knows the Bussgang gain. */
  stage(core: StreamStep): Stage<'samples', 'samples'> {
    const [step, scaling] = [this.around(core), this.uniforms];
    const restored = (values: Values): Values => pointwise(values, [shader, 'restored'], { scaling });
    return {
      gpu: (samples, program) => ({
        output: step.gpu(samples, program),
        receive: ({ signal, noise }) =>
          estimateOf(withRowGain(signal, restored), wgsl(shader, { before: noise, scaling }).get('restoredNoise')),
      }),
      twin(rows, frame) {
        const { bussgangGain } = scaling.get(frame.uniforms);
        return {
          output: rows.map((row) => step.twin(row, frame)),
          receive: ({ signal, noise }) => ({
            signal: signal.map((row) => scaleSignal(row, 1 / bussgangGain)),
            noise: (row, bin) => noise(row, bin) / bussgangGain ** 2,
          }),
        };
      },
    };
  }
}

/** Clips the amplitude at a limit, and keeps the phase. */
export function limiter(limit: number): StreamStep {
  return {
    memory: 0,
    gpu: (values) => pointwise(values, [shader, 'limited'], { LIMIT: f32(limit) }),
    twin: (signal) => signal.map((x) => scale(x, 1 / Math.max(1, magnitude(x) / limit))),
  };
}
