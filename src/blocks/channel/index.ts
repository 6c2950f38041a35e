import gainShader from '../../../shaders/channel/gain.wgsl?raw';
import { wgsl } from '../../gpu/wgsl.ts';
import { choice } from '../../options/fields.ts';
import { gaussians, twinGaussians } from '../random.ts';
import { defineChannel, frequencyOffset, withOffset, type Channel } from './channel.ts';
import { multipath } from './multipath.ts';

function channel(fading: boolean, selective: boolean): Channel {
  return {
    fading,
    selective,
    gpu: (uses, paths) =>
      wgsl(gainShader, { gaussian: gaussians('fading', uses), FADING: fading, SELECTIVE: selective, PATHS: paths }).get(
        'gain',
      ),
    twin(frame, use, paths, bins) {
      if (!fading) return () => ({ re: 1, im: 0 });
      const gains = twinGaussians(frame, 'fading', use, paths * (selective ? bins : 1));
      return (path, bin) => gains[(selective ? bin : 0) * paths + path];
    },
  };
}

export const channels = [
  defineChannel({
    type: 'awgn',
    help: 'White Gaussian noise',
    options: { frequencyOffset },
    build: (options, waveform) => withOffset(channel(false, false), options.frequencyOffset, waveform),
  }),
  defineChannel({
    type: 'rayleigh',
    help: 'Rayleigh fading of unit mean power, known to the receiver, and then noise',
    options: {
      fading: choice('block', 'subcarrier')
        .default('block')
        .describe(
          'One gain for each OFDM symbol, or for each subcarrier of it. With no waveform: for each frame, or each point',
        ),
      frequencyOffset,
    },
    build: (options, waveform) =>
      withOffset(channel(true, options.fading === 'subcarrier'), options.frequencyOffset, waveform),
  }),
  multipath,
] as const;
