import shader from '../../../shaders/channel/multipath.wgsl?raw';
import { inverseTransform } from '../../gpu/graph/transforms.ts';
import { computed } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { add, multiply, scale, ZERO } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { modulo, range, sum } from '../../theory/integers.ts';
import { transmitterLoop, type PathGains } from '../mimo/antennas.ts';
import { gaussians, twinGaussians } from '../random.ts';
import { followedBy, type Step } from '../step.ts';
import { advanceFor, keptShare, periodOf, removePrefix } from '../stream/prefix.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Channel, ChannelContext } from './channel.ts';
import { heldFor } from './propagation.ts';

/** The mean power of the Rayleigh tap at each delay, in samples. They add up to 1. */
export type DelayProfile = ReadonlyMap<number, number>;

/** Each bin's gain, as the transform of taps with the given amplitudes. Taps a symbol's body apart alias onto each other. */
function gainsOnBins(amplitudes: ReadonlyMap<number, number>, points: number, paths: number): PathGains {
  const span = Math.max(1, ...amplitudes.keys()) + 1;
  const folded = range(Math.min(points, span)).map((delay) => ({
    re: amplitudes.get(delay) ?? 0,
    im: amplitudes.get(delay + points) ?? 0,
  }));
  return {
    gpu: (blocks, program) =>
      program.once(amplitudes, () => {
        const rows = blocks * paths;
        const externals = { gaussian: gaussians('fading', rows), amplitudes: program.complexTable(folded) };
        const response = wgsl(shader, { ...externals, FOLDS: span > points, BODY: points }).get('conjugateResponse');
        const taps = computed({ block: blocks, path: paths, delay: folded.length }, response);
        return wgsl(shader, { transformed: inverseTransform(taps, points) }).get('gainOnBin');
      }),
    twin(frame, block) {
      const responses = range(paths).map((path) => {
        const draws = twinGaussians(frame, 'fading', block * paths + path, span);
        const response = range(points).map(() => ZERO);
        for (const [delay, amplitude] of amplitudes)
          response[delay % points] = add(response[delay % points], scale(draws[delay], amplitude));
        return dft(response);
      });
      return (path, bin) => responses[path][bin];
    },
  };
}

/** y[n] = Σ h[d]·x[n − d] on the closed loop, with the taps of the fading block that n lies in. */
function convolution(profile: DelayProfile, grid: Grid, { antennas, blocksPerDraw }: ChannelContext): Step<'rows'> {
  const { transmitters, receivers } = antennas;
  const taps = [...profile].map(([delay, power]) => ({ delay, amplitude: Math.sqrt(power) }));
  const [paths, blockSamples] = [transmitters * receivers, blocksPerDraw * antennas.slots * periodOf(grid)];
  return {
    gpu(stream, program) {
      const { length } = stream;
      const blocks = length / blockSamples;
      const table = program.complexTable(taps.map(({ delay, amplitude }) => ({ re: delay, im: amplitude })));
      const tapGain = wgsl(shader, { gaussian: gaussians('fading', blocks * paths), profile: table }).get('tapGain');
      const module = wgsl(shader, {
        ...transmitterLoop(antennas),
        TAPS: taps.length,
        profile: table,
        BLOCKS: blocks,
        BLOCK_SAMPLES: blockSamples,
        streams: stream,
        gains: computed({ block: blocks, path: paths, tap: taps.length }, tapGain),
      });
      return computed({ antenna: receivers, sample: length }, module.get('convolved'));
    },
    twin(streams, frame) {
      const [{ length }] = streams;
      const span = Math.max(...profile.keys()) + 1;
      const draws = range((length / blockSamples) * paths).map((row) => twinGaussians(frame, 'fading', row, span));
      return range(receivers).map((receiver) =>
        range(length).map((time) => {
          const firstPath = Math.floor(time / blockSamples) * paths + receiver * transmitters;
          const echoes = streams.flatMap((stream, antenna) =>
            taps.map(({ delay, amplitude }) =>
              multiply(scale(draws[firstPath + antenna][delay], amplitude), stream[modulo(time - delay, length)]),
            ),
          );
          return scale(echoes.reduce(add, ZERO), transmitters ** -0.5);
        }),
      );
    },
  };
}

/** A tapped delay line. Where the prefix, less the window, holds every echo and the transmitter has no memory, it is a gain on each bin. */
export function delayLine(profile: DelayProfile, grid: Grid, context: ChannelContext): Channel {
  const { antennas, transmitterMemory, blocksPerDraw } = context;
  const { samplesPerSymbol, prefixSamples, windowSamples } = grid;
  const paths = antennas.transmitters * antennas.receivers;
  const memory = Math.max(...profile.keys());
  const amplitudes = new Map<number, number>();
  const onBins = (): Channel => ({
    fading: true,
    selective: true,
    gains: heldFor(blocksPerDraw, gainsOnBins(amplitudes, samplesPerSymbol, paths)),
    profile: [...amplitudes].map(([delay, amplitude]) => ({ delay, power: amplitude ** 2 })),
  });
  if (memory <= prefixSamples - windowSamples && transmitterMemory === 0) {
    // Two taps that alias onto each other are one Rayleigh tap.
    for (const [delay, power] of profile)
      amplitudes.set(
        delay % samplesPerSymbol,
        Math.hypot(amplitudes.get(delay % samplesPerSymbol) ?? 0, Math.sqrt(power)),
      );
    return onBins();
  }

  for (const [delay, power] of profile)
    if (keptShare(delay, grid) > 0) amplitudes.set(delay, Math.sqrt(power) * keptShare(delay, grid));
  const interference = Math.max(0, 1 - sum([...amplitudes.values()].map((amplitude) => amplitude ** 2)));
  const cut = removePrefix(grid, { advance: advanceFor(grid, transmitterMemory, memory) });
  const step = followedBy(convolution(profile, grid, context), cut);
  return { ...onBins(), convolution: { from: 'stream', step, memory, interference } };
}
