import noiseShader from '../../../shaders/mimo/single-noise.wgsl?raw';
import singleShader from '../../../shaders/mimo/single.wgsl?raw';
import { pointwise } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { add, conjugate, multiply, power, scale } from '../../theory/complex.ts';
import { gaussians, twinGaussians } from '../random.ts';
import type { Antennas } from './antennas.ts';

/** y = h·x + n, and the estimate y/h. */
export const singleAntenna: Antennas = {
  transmitters: 1,
  receivers: 1,
  emission: { gpu: (sent) => sent, twin: (sent) => sent },
  gpu(sent, { channel, noiseGain }, program) {
    const gain = channel.gpu(sent.rows, 1, program);
    return {
      signal: pointwise(sent, singleShader, {
        gain,
        gaussian: gaussians('noise', sent.rows),
        NOISE_GAIN: f32(noiseGain),
      }),
      noise: wgsl(noiseShader, { gain }).get('noise'),
    };
  },
  twin(sent, { channel, noiseGain }, frame, noiseDensity) {
    const gains = sent.map((signal, row) => channel.twin(frame, row, 1, signal.length));
    const signal = sent.map((samples, row) =>
      twinGaussians(frame, 'noise', row, samples.length).map((noise, i) => {
        const h = gains[row](0, i);
        const y = add(multiply(h, samples[i]), scale(noise, Math.sqrt(noiseDensity * noiseGain)));
        return scale(multiply(conjugate(h), y), 1 / power(h));
      }),
    );
    return { signal, noise: (row, bin) => noiseDensity / power(gains[row](0, bin)) };
  },
};
