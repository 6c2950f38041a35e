import shader from '../../../shaders/channel/channel.wgsl?raw';
import { wgsl } from '../../gpu/wgsl.ts';
import { choice } from '../../options/fields.ts';
import type { Antennas, PathGains } from '../mimo/antennas.ts';
import { gaussians, twinGaussians } from '../random.ts';
import { defineChannel, frequencyOffset, withOffset, type Channel } from './channel.ts';
import { multipath } from './multipath.ts';

function withoutEchoes(fading: boolean, selective: boolean, { transmitters, receivers }: Antennas): Channel {
  const paths = transmitters * receivers;
  const gains: PathGains = {
    gpu: (blocks) =>
      wgsl(shader, { gaussian: gaussians('fading', blocks), FADING: fading, SELECTIVE: selective, PATHS: paths }).get(
        'flatGain',
      ),
    twin(frame, block, bins) {
      if (!fading) return () => ({ re: 1, im: 0 });
      const draws = twinGaussians(frame, 'fading', block, paths * (selective ? bins : 1));
      return (path, bin) => draws[(selective ? bin : 0) * paths + path];
    },
  };
  return { fading, selective, gains };
}

export const channels = [
  defineChannel({
    type: 'awgn',
    help: 'White Gaussian noise',
    options: { frequencyOffset },
    build: (options, { waveform, antennas }) =>
      withOffset(withoutEchoes(false, false, antennas), options.frequencyOffset, waveform),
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
    build: (options, { waveform, antennas }) =>
      withOffset(withoutEchoes(true, options.fading === 'subcarrier', antennas), options.frequencyOffset, waveform),
  }),
  multipath,
] as const;
