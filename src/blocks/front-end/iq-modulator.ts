import shader from '../../../shaders/front-end/iq-modulator.wgsl?raw';
import { pointwise } from '../../gpu/graph/values.ts';
import { real } from '../../options/fields.ts';
import { add, conjugate, scale } from '../../theory/complex.ts';
import { defineFrontEnd } from './block.ts';

export const iqModulator = defineFrontEnd({
  type: 'iq-modulator',
  help: "A quadrature modulator's IQ image and carrier leak: x + a·x* + c",
  options: {
    imageDbc: real(-200, -3).default(-28).describe("The image's power over the signal's. −200 turns it off"),
    carrierLeakDbc: real(-200, -3).default(-28).describe("The carrier's power over the signal's. −200 turns it off"),
  },
  build({ imageDbc, carrierLeakDbc }) {
    const [image, leak] = [imageDbc, carrierLeakDbc].map((db) => 10 ** (db / 20));
    return {
      leaksCarrier: true,
      step: {
        memory: 0,
        gpu: (values, program) => pointwise(values, shader, { parameter: program.parameters([image, leak]) }),
        twin: (signal) => signal.map((x) => add(add(x, scale(conjugate(x), image)), { re: leak, im: 0 })),
      },
    };
  },
});
