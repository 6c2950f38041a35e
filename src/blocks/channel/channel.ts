import type { Program } from '../../gpu/program.ts';
import type { Declaration } from '../../gpu/wgsl.ts';
import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { real } from '../../options/fields.ts';
import type { Complex } from '../../theory/complex.ts';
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
  gpu(usesPerFrame: number, paths: number, program: Program): Declaration;
  twin(frame: Frame, use: number, paths: number, bins: number): (path: number, bin: number) => Complex;
}

export const defineChannel = family<Waveform, Channel>();

export const frequencyOffset = real(-0.5, 0.5)
  .default(0)
  .describe('Carrier frequency offset ε, in subcarrier spacings. The receiver corrects only its common phase');

export function withOffset(plain: Channel, offset: number, { grid }: Waveform): Channel {
  if (offset === 0) return plain;
  if (!grid) refuse('frequencyOffset', `${offset} needs subcarriers, and link.waveform is "none". Use "ofdm", or 0.`);
  return { ...plain, offset: carrierOffset(offset, grid.points) };
}
