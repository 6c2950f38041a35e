// The pilots that a receiver estimates the channel from, and the interpolation between them.

import { times } from '../../gpu/graph/values.ts';
import { refuse } from '../../options/errors.ts';
import { power, scale, subtract, type Signal } from '../../theory/complex.ts';
import { range, rootMeanSquare, sum } from '../../theory/integers.ts';
import type { Channel } from '../channel/channel.ts';
import { dmrsSymbols } from '../dmrs.ts';
import type { Constellation } from '../modulation/constellation.ts';
import type { Blocks } from '../transmit-chain.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Interpolator, Pilot } from './interpolator.ts';
import { linearInterpolator } from './linear.ts';
import { mmseInterpolator, mmseOfEach } from './mmse.ts';
import { chirpSymbols, type PilotSymbols, type SymbolPattern } from './pilot-symbols.ts';

/** The host finds the eigenvectors of a matrix of twice as many rows, and holds each on every subcarrier. */
const MMSE_LIMITS = { taps: 320, tapsTimesSubcarriers: 2 ** 20 };

/** In fading, an estimate that errs by more leaves a floor of errors with any constellation. */
const MOST_TOLERABLE_ERROR = 0.01;

/** The power that a receiver allows for in the taps of a window that it is not told, from two before the middle one on. */
const WINDOW_TAPS = [0.01, 0.14, 0.7, 0.14, 0.01];

/** The pattern of a link's pilot symbols or DMRS, if it has either. */
export function patternOf({ dmrs, receiver }: Pick<Blocks, 'dmrs' | 'receiver'>): SymbolPattern | undefined {
  return dmrs ?? receiver.estimation?.pattern;
}

/** The pilot symbols that a link sends to its receiver. */
export function pilotSymbolsOf(blocks: Blocks): PilotSymbols | undefined {
  const {
    dmrs,
    layout,
    shaping,
    waveform: { grid },
  } = blocks;
  const pattern = patternOf(blocks);
  if (!grid || !pattern) return undefined;
  return dmrs ? dmrsSymbols(dmrs, grid, layout, shaping?.window) : chirpSymbols(pattern, grid);
}

/** A transparent window on each subcarrier in use, at a mean square of 1. It is 1 where nothing is sent. */
function hiddenWindow({ shaping, layout }: Blocks, { subcarriers }: Grid): number[] | undefined {
  if (!shaping?.transparent) return undefined;
  const rms = rootMeanSquare(shaping.window);
  const window = new Array<number>(subcarriers).fill(1);
  layout.positions.forEach((position, k) => (window[position] = shaping.window[k] / rms || 1));
  return window;
}

/** The delay profile that the receiver assumes: the channel's, spread by any window that it is not told. */
function expectedProfile({ channel: { profile }, shaping }: Blocks, { samplesPerSymbol }: Grid): Channel['profile'] {
  if (!shaping?.transparent) return profile;
  const step = samplesPerSymbol / shaping.window.length;
  return profile?.flatMap(({ delay, power }) =>
    WINDOW_TAPS.map((share, tap) => ({ delay: delay + (tap - 2) * step, power: power * share })),
  );
}

/** Refuses a channel that the receiver cannot estimate. */
export function checkEstimation(blocks: Blocks): void {
  const {
    receiver: { estimation },
    channel,
    waveform: { grid },
    dmrs,
    shaping,
    antennas,
  } = blocks;
  if (!estimation || !grid) return;
  if (antennas.needsKnownChannel)
    refuse(
      'estimation',
      `"${estimation.method}" needs pilots that tell the layers apart, and link.mimo sends none. Use "perfect".`,
    );
  if (!channel.profile && (dmrs ?? !estimation.pattern))
    refuse(
      'training',
      `"${dmrs ? 'dmrs' : 'comb'}" interpolates between pilots, and each subcarrier of this channel fades independently. Use "symbol".`,
    );
  if (shaping?.transparent && !dmrs)
    refuse(
      'estimation',
      `"${estimation.method}" must find a transparent window, which only DMRS goes through. Set link.dmrs.`,
    );
  const taps = expectedProfile(blocks, grid)?.length ?? 0;
  const most = Math.min(MMSE_LIMITS.taps, Math.floor(MMSE_LIMITS.tapsTimesSubcarriers / grid.subcarriers));
  if (estimation.method === 'mmse' && taps > most)
    refuse('estimation', `"mmse" takes up to ${most} taps at this N, and the channel has ${taps}. Use fewer, or "ls".`);
}

/** The pilots by rising frequency. One that a pilot symbol leaves all but empty is left out. */
export function pilotsOn(blocks: Blocks, grid: Grid): Pilot[] {
  const { waveform, layout } = blocks;
  const symbols = pilotSymbolsOf(blocks)?.symbols;
  const all = symbols
    ? range(grid.subcarriers).map((position) => ({
        position,
        power: 1 / (sum(symbols.map((symbol) => 1 / power(symbol[position]))) / symbols.length),
      }))
    : [...(waveform.pilots ?? [])].map(([position, value]) => ({ position, power: value ** 2 * layout.dataPower }));
  return all
    .filter((pilot) => pilot.power > 1e-12)
    .sort((a, b) => grid.frequencies[a.position] - grid.frequencies[b.position]);
}

/** The error in the channel estimate that costs a constellation little: 10 dB under the square distance to its decision boundaries. */
function tolerableError({ axis }: Constellation): number {
  const least = Math.min(...axis.slice(1).map((point) => power(subtract(point, axis[0]))));
  return Math.min(MOST_TOLERABLE_ERROR, least / 4 / 10);
}

/** Whether the receiver estimates from a comb that cannot follow the channel, where a pilot symbol before each data symbol would. */
export function combFallsShort(blocks: Blocks): boolean {
  const {
    channel,
    receiver: { estimation },
    waveform: { grid },
    modulation,
  } = blocks;
  if (!grid || !estimation || estimation.pattern) return false;
  if (!channel.profile) return true;
  const pilots = pilotsOn(blocks, grid);
  const ageing = 2 * (1 - (channel.correlation?.(1) ?? 1));
  const tolerated = Math.max(tolerableError(modulation.constellation), ageing);
  if (linearInterpolator(pilots, grid, channel.profile).error.floor <= tolerated) return false;
  if (estimation.method === 'ls') return true;
  // By the sampling theorem, pilots that lie a gap apart tell apart the echoes within a symbol over that gap.
  const edges = [
    grid.lowest,
    ...pilots.map(({ position }) => grid.frequencies[position]),
    grid.lowest + grid.width - 1,
  ];
  const gap = edges.reduce((widest, edge, i) => Math.max(widest, edge - (edges[i - 1] ?? edge)), 1);
  return sum(channel.profile.map((tap) => (tap.delay * gap >= grid.samplesPerSymbol ? tap.power : 0))) > tolerated;
}

/** An interpolator of the channel times a window, which gives the channel alone as the later stages want it. */
function throughWindow(inner: Interpolator, pilots: readonly Pilot[], window: readonly number[]): Interpolator {
  const [onPilots, inverse] = [pilots.map(({ position }) => window[position]), window.map((weight) => 1 / weight)];
  const factors = (weights: readonly number[]): Signal => weights.map((re) => ({ re, im: 0 }));
  const weighted = (row: Signal, weights: readonly number[]): Signal => row.map((gain, i) => scale(gain, weights[i]));
  return {
    error: inner.error,
    gpu: (gains, noiseDensity, program) =>
      times(program, inner.gpu(times(program, gains, factors(onPilots)), noiseDensity, program), factors(inverse)),
    twin: (gains, noiseDensity) => weighted(inner.twin(weighted(gains, onPilots), noiseDensity), inverse),
  };
}

/** The interpolator across the subcarriers. `noiseGain` is what the interpolation in time then leaves of the pilots' noise. */
export function interpolatorOf(blocks: Blocks, grid: Grid, sent: readonly Pilot[], noiseGain: number): Interpolator {
  const [profile, window] = [expectedProfile(blocks, grid), hiddenWindow(blocks, grid)];
  const pilots = sent.map(({ position, power }) => ({
    position,
    power: power / noiseGain / (window?.[position] ?? 1) ** 2,
  }));
  const interpolator =
    blocks.receiver.estimation?.method === 'ls'
      ? linearInterpolator(pilots, grid, profile)
      : profile
        ? mmseInterpolator(pilots, grid, profile)
        : mmseOfEach(pilots, blocks.channel.kFactor ?? 0);
  return window ? throughWindow(interpolator, pilots, window) : interpolator;
}
