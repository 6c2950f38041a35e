import gainShader from '../../../shaders/channel/gain.wgsl?raw';
import { wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { family, type Built } from '../../options/component.ts';
import { choice } from '../../options/fields.ts';
import type { Complex } from '../../theory/complex.ts';
import { gaussians, twinGaussians } from '../random.ts';
import type { Frame } from '../stage.ts';

/** The gains between antennas, drawn anew for each use of the channel and known to the receiver. */
export interface Channel extends Built {
  readonly fading: boolean;
  /** Each bin has its own gain. The prefix is taken to be long enough for that. */
  readonly selective: boolean;
  /** Gives `fn(use: u32, path: u32, bin: u32) -> vec2f`. */
  gpu(usesPerFrame: number, paths: number): Declaration;
  twin(frame: Frame, use: number, paths: number, bins: number): (path: number, bin: number) => Complex;
}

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

const defineChannel = family<undefined, Channel>();

export const channels = [
  defineChannel({ type: 'awgn', help: 'White Gaussian noise', options: {}, build: () => channel(false, false) }),
  defineChannel({
    type: 'rayleigh',
    help: 'Rayleigh fading of unit mean power, known to the receiver, and then noise',
    options: {
      fading: choice('block', 'subcarrier')
        .default('block')
        .describe(
          'One gain for each OFDM symbol, or for each subcarrier of it. With no waveform: for each frame, or each point',
        ),
    },
    build: ({ fading }) => channel(true, fading === 'subcarrier'),
  }),
] as const;
