import { axisSize, regrouped, type Axes } from '../../gpu/graph/axes.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import type { Declaration, Externals } from '../../gpu/wgsl.ts';
import { family, type Built } from '../../options/component.ts';
import type { Complex } from '../../theory/complex.ts';
import type { Frame } from '../frame.ts';
import { passThrough, type Stage } from '../stage.ts';
import type { Step } from '../step.ts';
import type { Waveform } from '../waveform/waveform.ts';

/** The gain of each path between antennas on each bin. A path is transmitters·receiver + antenna. */
export interface PathGains {
  /** Trait: all bins have the same gain. */
  readonly flat?: boolean;
  /** Gives `fn(block: u32, path: u32, bin: u32) -> vec2f`, for a frame of that many fading blocks. */
  gpu(blocks: number, program: Program): Declaration;
  twin(frame: Frame, block: number, bins: number, blocks: number): (path: number, bin: number) => Complex;
}

/** What the receiver knows of the channel. */
export interface ChannelEstimate extends PathGains {
  /** N0, and the mean power on a subcarrier that the gains do not explain. On the GPU, `fn() -> f32`. */
  readonly noiseDensity: { gpu(program: Program): Declaration; twin(frame: Frame): number };
}

/**
 * The antennas at both ends. A frame's rows are [symbol][layer] up to `precode`, [symbol][antenna] from there, [block][slot][receiver]
 * after the channel, and [block][layer] after `equalise`.
 */
export interface Antennas extends Built {
  /** Codewords that go out side by side. */
  readonly layers: number;
  readonly transmitters: number;
  /** The symbol periods of one block of the space-time code, over which the channel is constant. */
  readonly slots: number;
  readonly receivers: number;
  /** The diversity order in Rayleigh fading, where a layer fares as under maximal-ratio combining of that many branches. */
  readonly diversity?: number;
  /** Trait: layers share their subcarriers, so they interfere, and each has an error rate of its own. */
  readonly multiplexed?: boolean;
  /** Trait: no pilots tell the paths apart. */
  readonly needsKnownChannel?: boolean;
  /** From the layers' subcarriers to the antennas', for a transmitter that knows the channel. Without it, each layer has an antenna. */
  readonly precode?: (gains: PathGains) => Stage<'symbols', 'symbols'>;
  /** The space-time encoder, on rows of time samples or of bins. Gives a symbol for each slot, each at unit power. */
  encode(inTime: boolean): Step<'rows'>;
  /** Reorders the time samples of each slot, so that `equalise` can take them as it takes bins. */
  readonly alignSlots?: Step<'rows'>;
  /** From what arrives to unbiased estimates of the rows before `encode`. */
  equalise(channel: ChannelEstimate): Step<'rows', 'estimate'>;
}

export interface MimoContext {
  readonly waveform: Waveform;
  /** `antennas` and `detector` are the receiver's options, where they are given. */
  readonly antennas?: number;
  readonly detector?: 'zf' | 'mmse';
  /** The block's own `receivers` is written, and is not its default. */
  readonly receiversWritten: boolean;
}

export const defineMimo = family<MimoContext, Antennas>();

/** A stage that only says how the rows are counted. */
function regrouping(axesOf: (signal: Values) => Axes): Stage<'symbols', 'symbols'> {
  return {
    ...passThrough<'symbols'>(),
    gpu: (signal) => ({ output: regrouped(signal, axesOf(signal)), receive: (received) => received }),
  };
}

/** The layers take the mapper's rows in turn. */
export function layerMapping(layers: number): Stage<'symbols', 'symbols'> {
  return regrouping(({ rows }) => ({ symbol: rows / layers, layer: layers }));
}

/** Without a precoder, each layer has an antenna. */
export const layersOnAntennas = regrouping((signal) => ({
  symbol: axisSize(signal, 'symbol'),
  antenna: axisSize(signal, 'layer'),
}));

/** Rows [symbol][antenna] as the fading blocks of a space-time code, at the transmitter's `end` or the receiver's. */
export function inBlocks(signal: Values, slots: number, end: 'antenna' | 'receiver' = 'antenna'): Values {
  return regrouped(signal, {
    block: axisSize(signal, 'symbol') / slots,
    slot: slots,
    [end]: axisSize(signal, 'antenna'),
  });
}

/** What a shader needs for a loop over the transmit antennas, which is written out where they are few. */
export function transmitterLoop({ transmitters }: Antennas): Externals {
  return { TRANSMITTERS: transmitters, FEW_ANTENNAS: transmitters <= 2 };
}
