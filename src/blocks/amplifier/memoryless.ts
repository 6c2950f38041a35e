import shader from '../../../shaders/amplifier/memoryless.wgsl?raw';
import modelsShader from '../../../shaders/amplifier/models.wgsl?raw';
import { angles } from '../../gpu/angles.ts';
import { pointwise } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { real } from '../../options/fields.ts';
import { multiply, phasor, power, scale, type Complex } from '../../theory/complex.ts';
import { defineAmplifier, driven, driveOptions, type Model } from './amplifier.ts';

/** A model from its complex gain at an input power. `name` is its function in models.wgsl, which reads the parameters and any sizes. */
export function memoryless(
  name: string,
  parameters: readonly number[],
  gain: (inputPower: number) => Complex,
  sizes: Readonly<Record<string, number>> = {},
): Model {
  return {
    gain,
    step: {
      memory: 0,
      gpu(values, program) {
        const model = wgsl(modelsShader, {
          ...angles,
          ...sizes,
          parameter: program.parameters(parameters),
        });
        return pointwise(values, shader, { gain: model.get(name) });
      },
      twin: (signal) => signal.map((x) => multiply(x, gain(power(x)))),
    },
  };
}

export const softLimiter = defineAmplifier({
  type: 'soft-limiter',
  help: 'Linear up to saturation, and flat from there',
  options: driveOptions,
  build: (options, context) =>
    driven(
      memoryless('softLimiter', [], (input) => ({ re: Math.max(input, 1) ** -0.5, im: 0 })),
      options,
      context,
    ),
});

export const rapp = defineAmplifier({
  type: 'rapp',
  help: "Rapp's solid-state amplifier: r/(1 + r^2p)^(1/2p), with no change of phase",
  options: {
    ...driveOptions,
    smoothness: real(0.5, 30)
      .default(2)
      .describe('The smoothness p of the AM/AM curve. The larger, the sharper the knee'),
  },
  build({ smoothness: p, ...options }, context) {
    const model = memoryless('rapp', [p], (input) => ({ re: (1 + input ** p) ** (-0.5 / p), im: 0 }));
    // The output never reaches 1, so a predistorter stops where the gain is 3 dB down.
    const usefulInput = Math.max(1, (2 ** p - 1) ** (0.5 / p));
    return driven({ ...model, predistorterRange: () => ({ usefulInput }) }, options, context);
  },
});

export const saleh = defineAmplifier({
  type: 'saleh',
  help: "Saleh's travelling-wave tube: the amplitude r/(1 + β·r²), and the phase α·r²/(1 + β·r²) with a β of its own",
  options: {
    ...driveOptions,
    betaAmplitude: real(0.01, 100)
      .default(1.1517)
      .describe('β of the AM/AM curve, which sets where the tube saturates'),
    alphaPhase: real(-100, 100).default(4.0033).describe('α of the AM/PM curve, in radians'),
    betaPhase: real(0, 100).default(9.104).describe('β of the AM/PM curve'),
  },
  build({ betaAmplitude, alphaPhase, betaPhase, ...options }, context) {
    const [alpha, beta] = [alphaPhase / betaAmplitude, betaPhase / betaAmplitude];
    const model = memoryless('saleh', [alpha, beta], (input) =>
      scale(phasor((alpha * input) / (1 + beta * input) / (2 * Math.PI)), 2 / (1 + input)),
    );
    return driven({ ...model, hasPhase: alphaPhase !== 0 }, options, context);
  },
});
