import shader from '../../../shaders/channel/channel.wgsl?raw';
import { computed } from '../../gpu/graph/values.ts';
import { f32, wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { choice, real, type Parsed } from '../../options/fields.ts';
import { add, magnitude, scale } from '../../theory/complex.ts';
import type { PathGains } from '../mimo/antennas.ts';
import { gaussians, twinGaussians } from '../random.ts';
import { defineChannel, type Channel, type ChannelContext } from './channel.ts';
import { oscillatorOf, oscillatorOptions } from './oscillator.ts';
import { heldFor } from './propagation.ts';

// The channels without multipath.

/** The gains of up to this many paths are drawn again wherever they are needed, and more paths' gains are a signal of their own. */
const MOST_REDRAWN = 2;

const fadingOptions = {
  fading: choice('block', 'subcarrier')
    .default('block')
    .describe(
      'One gain for each OFDM symbol, or for each subcarrier of it. With no waveform: for each frame, or each point',
    ),
  ...oscillatorOptions,
};

/** h = √(K/(K + 1)) + g/√(K + 1), where g is complex Gaussian. An infinite K is no fading. */
function withoutEchoes(
  kFactor: number,
  options: Parsed<typeof fadingOptions>,
  { antennas, waveform, blocksPerDraw }: ChannelContext,
): Channel {
  const paths = antennas.transmitters * antennas.receivers;
  const [fading, selective] = [kFactor < Infinity, options.fading === 'subcarrier'];
  const scattered = (1 + kFactor) ** -0.5;
  const steady = Math.sqrt(1 - scattered ** 2);
  // With one line of sight for all paths, the channel's matrix would tend to rank 1.
  const ownPhases = Boolean(antennas.multiplexed) && kFactor > 0;
  const drawn = (blocks: number): Declaration =>
    wgsl(shader, {
      gaussian: gaussians('fading', blocks),
      SELECTIVE: selective,
      OWN_PHASES: ownPhases,
      PATHS: paths,
      STEADY: f32(steady),
      SCATTERED: f32(scattered),
    }).get('flatGain');
  const gains: PathGains = {
    flat: !selective,
    gpu(blocks) {
      if (!fading) return wgsl(shader).get('unitGain');
      if (selective || paths <= MOST_REDRAWN) return drawn(blocks);
      const gainOfPath = wgsl(shader, { gain: drawn(blocks) }).get('gainOfPath');
      return wgsl(shader, { gains: computed({ block: blocks, path: paths }, gainOfPath) }).get('gainOnAnyBin');
    },
    twin(frame, block, bins) {
      if (!fading) return () => ({ re: 1, im: 0 });
      const phaseDraws = ownPhases ? paths : 0;
      const draws = twinGaussians(frame, 'fading', block, phaseDraws + paths * (selective ? bins : 1));
      return (path, bin) => {
        const lineOfSight = ownPhases ? scale(draws[path], steady / magnitude(draws[path])) : { re: steady, im: 0 };
        return add(lineOfSight, scale(draws[phaseDraws + (selective ? bin : 0) * paths + path], scattered));
      };
    },
  };
  return {
    fading,
    kFactor,
    selective,
    gains: heldFor(blocksPerDraw, gains),
    profile: selective ? undefined : [{ delay: 0, power: 1 }],
    oscillator: oscillatorOf(options, waveform),
  };
}

export const awgn = defineChannel({
  type: 'awgn',
  help: 'White Gaussian noise',
  options: oscillatorOptions,
  build: (options, context) => withoutEchoes(Infinity, { ...options, fading: 'block' }, context),
});

export const rayleigh = defineChannel({
  type: 'rayleigh',
  help: 'Rayleigh fading of unit mean power, and then noise',
  options: fadingOptions,
  build: (options, context) => withoutEchoes(0, options, context),
});

export const rician = defineChannel({
  type: 'rician',
  help: 'Rician fading of unit mean power: a line of sight and Rayleigh scatter, and then noise',
  options: {
    kFactor: real(0, 1e6)
      .default(4)
      .describe('The K factor: the power of the line of sight over that of the scatter, as a ratio and not in dB'),
    ...fadingOptions,
  },
  build: (options, context) => withoutEchoes(options.kFactor, options, context),
});
