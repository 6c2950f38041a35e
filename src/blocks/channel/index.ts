import gainShader from '../../../shaders/channel/gain.wgsl?raw';
import { wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { choice, real } from '../../options/fields.ts';
import type { Complex } from '../../theory/complex.ts';
import { gaussians, twinGaussians } from '../random.ts';
import type { Frame } from '../stage.ts';
import type { Waveform } from '../waveform/waveform.ts';
import { carrierOffset, type Offset } from './offset.ts';

/** The gains between antennas, drawn anew for each use of the channel and known to the receiver. */
export interface Channel extends Built {
  readonly fading: boolean;
  /** Each bin has its own gain. The prefix is taken to be long enough for that. */
  readonly selective: boolean;
  readonly offset?: Offset;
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

const defineChannel = family<Waveform, Channel>();

const frequencyOffset = real(-0.5, 0.5)
  .default(0)
  .describe('Carrier frequency offset ε, in subcarrier spacings. The receiver corrects only its common phase');

function withOffset(plain: Channel, offset: number, { grid }: Waveform): Channel {
  if (offset === 0) return plain;
  if (!grid) refuse('frequencyOffset', `${offset} needs subcarriers, and link.waveform is "none". Use "ofdm", or 0.`);
  return { ...plain, offset: carrierOffset(offset, grid.points) };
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
] as const;
