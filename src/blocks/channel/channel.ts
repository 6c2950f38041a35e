import { family, type Built } from '../../options/component.ts';
import type { Antennas, PathGains } from '../mimo/antennas.ts';
import type { Step } from '../step.ts';
import type { Waveform } from '../waveform/waveform.ts';
import type { Oscillator } from './oscillator.ts';

/** A channel that one gain on each bin cannot stand for. */
export interface Convolution {
  /** The step's input: each transmit antenna's stream, or where no symbol reaches the next, bins as rows [block][slot][antenna]. */
  readonly from: 'stream' | 'bins';
  /** Gives the samples of each FFT window, as rows [block][slot][receiver]. */
  readonly step: Step<'rows'>;
  /** The length of the channel's memory, in samples. */
  readonly memory: number;
  /** The mean power on a subcarrier that comes from other symbols and subcarriers. */
  readonly interference: number;
}

/** One term of a power delay profile. */
export interface ProfileTap {
  /** In samples. */
  readonly delay: number;
  readonly power: number;
}

/** The paths between the antennas. Noise is added to what they deliver. */
export interface Channel extends Built {
  readonly fading: boolean;
  /** The Rician K factor of a bin's gain. By default 0. */
  readonly kFactor?: number;
  /** Each bin has its own gain. */
  readonly selective: boolean;
  readonly oscillator?: Oscillator;
  /** The gains of each fading block. With a `convolution`, they are the diagonal of the channel matrix. */
  readonly gains: PathGains;
  /** The power delay profile of the gains. Absent where each bin fades independently. */
  readonly profile?: readonly ProfileTap[];
  /** The correlation of gains that lie some fading blocks apart, under Doppler. */
  readonly correlation?: (blocks: number) => number;
  readonly convolution?: Convolution;
  /** The delay of the last echo, in samples. */
  readonly lastEcho?: number;
}

export interface ChannelContext {
  readonly waveform: Waveform;
  readonly subcarrierSpacingHz?: number;
  readonly antennas: Antennas;
  /** The transmitter's memory, in samples to each side. */
  readonly transmitterMemory: number;
  /** Independently drawn gains are constant for this many fading blocks: a pilot symbol's and its data's. */
  readonly blocksPerDraw: number;
}

export const defineChannel = family<ChannelContext, Channel>();
