import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { real } from '../../options/fields.ts';
import type { Antennas, PathGains } from '../mimo/antennas.ts';
import type { Step } from '../step.ts';
import type { Waveform } from '../waveform/waveform.ts';
import { carrierOffset, type Offset } from './offset.ts';

/** A channel that the product on bins cannot stand for. */
export interface StreamChannel {
  /** From each transmit antenna's stream to each receive antenna's. */
  readonly step: Step<'rows'>;
  /** The samples over which it spreads a sample. */
  readonly memory: number;
  /** The mean power on a subcarrier that comes from other symbols and subcarriers. */
  readonly interference: number;
}

/** The paths between the antennas. Noise is added to what they deliver. */
export interface Channel extends Built {
  readonly fading: boolean;
  /** Each bin has its own gain. */
  readonly selective: boolean;
  readonly offset?: Offset;
  /** They are drawn anew for each fading block. With `onStream`, they are what a subcarrier keeps of itself. */
  readonly gains: PathGains;
  readonly onStream?: StreamChannel;
}

export interface ChannelContext {
  readonly waveform: Waveform;
  readonly antennas: Antennas;
  /** The samples over which the transmitter spreads a sample, each way. */
  readonly transmitterMemory: number;
}

export const defineChannel = family<ChannelContext, Channel>();

export const frequencyOffset = real(-0.5, 0.5)
  .default(0)
  .describe('Carrier frequency offset ε, in subcarrier spacings. The receiver corrects only its common phase');

export function withOffset(plain: Channel, offset: number, { grid }: Waveform): Channel {
  if (offset === 0) return plain;
  if (!grid) refuse('frequencyOffset', `${offset} needs subcarriers, and link.waveform is "none". Use "ofdm", or 0.`);
  return { ...plain, offset: carrierOffset(offset, grid.samplesPerSymbol) };
}
