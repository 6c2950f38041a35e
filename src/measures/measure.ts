import type { Frame } from '../blocks/frame.ts';
import type { Link } from '../blocks/link.ts';
import { periodOf } from '../blocks/stream/prefix.ts';
import type { Grid } from '../blocks/waveform/grid.ts';
import { MAX_SAMPLES } from '../gpu/graph/transforms.ts';
import type { Program } from '../gpu/program.ts';
import type { TransferSource } from '../gpu/transfer.ts';
import type { UniformValues } from '../gpu/uniforms.ts';
import type { Built, Component } from '../options/component.ts';
import { refuse } from '../options/errors.ts';
import type { Fields } from '../options/fields.ts';
import { clamp, sum } from '../theory/integers.ts';
import type { View } from './view.ts';

/** A word of a codebook: its digits, the first subcarrier's first. */
export interface ListedWord {
  readonly word: string;
  readonly parDb: number;
  readonly picrDb: number;
}

/** Takes words as they are found. The search awaits each call. */
export type WordListener = (words: readonly ListedWord[]) => void | Promise<void>;

/** The host's side of a job that flags some items for it: those too close for f32 to call, and those to be kept. */
export interface HostVerifier {
  /** The kernel's uniforms during the next batch. They change the work, never the result. */
  uniforms(tally: Tally, listening: boolean): UniformValues;
  /** Verifies a batch's flagged items in float64, and adds them to a tally that has the batch's counts. May change it in place. */
  verify(tally: Tally, items: BigUint64Array, listener?: WordListener): Tally | Promise<Tally>;
  /** The items that a merged tally keeps, out of all that its shards kept. */
  pool(tally: Tally, kept: readonly bigint[]): readonly bigint[] | undefined;
}

/** What a backend runs: a way to add frames to a tally of whole-number counters, on the GPU and in float64. */
export interface Job {
  readonly counters: number;
  /** The rough cost of a frame, in operations. It sizes the first batch, and weighs curves in the time left. */
  readonly costPerFrame: number;
  /** What a frame adds to a result's `samples`. */
  readonly samplesPerFrame: number;
  /** Where a frame of the job is several frames of its link that depend on each other, their number. Its kernels count in those. */
  readonly members?: number;
  /** In a batch of fewer frames, starting the dispatches takes longer than their work. By default 1. */
  readonly leastBatch?: number;
  readonly verifier?: HostVerifier;
  /** The job's kernels keep a tally between each two cuts of a batch, so that one batch can pass several checks of a stop rule. */
  readonly cuttable?: boolean;
  /** What the host uploads for some frames, and the most frames that it may hold at once. */
  readonly upload?: { readonly mostFrames: number; readonly read: TransferSource };
  gpu(program: Program): void;
  twin(frame: Frame, tally: Float64Array, parameter: number): void;
}

/** The frames counted so far in one part of a measurement. */
export interface Tally {
  readonly frames: number;
  readonly counters: Float64Array;
  /** The number of the first frame. Other than 0 only in a shard. */
  readonly firstFrame?: number;
  /** Frame numbers that more frames must pass over: those that the shards of a merged tally may have used. */
  readonly skipped?: number;
  /** The items that a verifier holds on to. */
  readonly kept?: readonly bigint[];
}

/** Where the tally of a simulated spectrum keeps its bands, its envelope and its channels. */
export interface SpectraLayout {
  /** The centres of the bands. */
  readonly frequencies: readonly number[];
  /** The counters of the bands, if they are counted, and of the envelope. Those of any channels follow. */
  readonly bandCounters: number;
  readonly envelopeCounters: number;
  readonly channel?: Readonly<Record<'centre' | 'width' | 'spacing', number>>;
}

/** Ends a part early. */
export interface StopRule {
  /** How near a tally is to its target, which it meets at 1. The rule is asked only at fixed frame counts. */
  readonly progress: (tally: Tally) => number;
  /** The frame count of the first check, a power of 2. By default 64. */
  readonly firstCheck?: number;
}

/** Leaves a part out. Each function takes the tallies of the parts before that one. */
export interface SkipRule {
  readonly holds: (earlier: readonly Tally[]) => boolean;
  /** `holds` for one shard's tallies: true only where `holds` is almost surely true of the merged ones. */
  readonly holdsInShard?: (earlier: readonly Tally[]) => boolean;
  /** The rule holds in most runs, so the part is neither compiled ahead nor counted in the time left. */
  readonly isUsual?: boolean;
}

/** A run of frames from 0 with its own tally, such as one SNR of a curve. */
export interface Part {
  /** What the part measures, where a reader of stored tallies must tell it from the others. */
  readonly name?: 'delay' | 'transmitter' | 'response' | 'evm' | 'leakage' | 'recorded-evm';
  /** For Welch's estimate of a simulated link: the tally's layout. */
  readonly spectra?: SpectraLayout;
  /** Parts in a row with the same job share one compiled program. */
  readonly job: Job;
  readonly frames: number;
  /** Other than 0 only in a shard. */
  readonly firstFrame?: number;
  /** Reaches shaders as `batch.parameter`. */
  readonly parameter?: number;
  /** The uniforms of the link's stages, from the tallies of all the parts before this one. */
  readonly uniforms?: (earlier: readonly Tally[]) => UniformValues;
  /** A short part that serves the others. Every shard runs all of it. */
  readonly preliminary?: boolean;
  /** Throws if the finished tally shows that the link is unusable. */
  readonly check?: (tally: Tally) => void;
  readonly stop?: StopRule;
  /** A guess at the frames that the stop rule will take, from the tallies of the parts before this one, which may be empty. */
  readonly expectedFrames?: (earlier: readonly Tally[]) => number | undefined;
  readonly skip?: SkipRule;
  /** Present where the part cannot be shared out: the reason, and the remedy. */
  readonly whyNoShards?: string;
  /** What a reader must know of the figures that come from a tally. */
  readonly warn?: (tally: Tally) => string | undefined;
}

export interface NamedLink {
  readonly label: string;
  readonly link: Link;
}

/** A measure applied to one link. */
export interface Measurement<Outcome> extends Built {
  readonly parts: readonly Part[];
  /** What a result's `samples` counts. */
  readonly unit: string;
  /** The parts include the passes that find the transmitter's drive level and gains. */
  readonly drives?: boolean;
  /** The parts include any calibration of the amplifier. */
  readonly calibrates?: boolean;
  /** The measurement runs the link's receiver, which must first learn what the transmitter does to each subcarrier. */
  readonly receives?: boolean;
  /** The measurement gives the EVM even of a link that cannot distort, whose window may still cost some. */
  readonly judgesEvm?: boolean;
  /** The size of a job that the link decides, and the user may not expect. */
  readonly size?: string;
  /** Any tallies will do, also those of a run that has not ended or not begun. */
  summarise(tallies: readonly Tally[]): Outcome;
  /** For a measure that sets curves against each other: checks them all, and gives what each gains from the others. */
  relate?(curves: readonly NamedLink[]): { apply(outcomes: readonly Outcome[]): Partial<Outcome>[] };
}

/** A kind of measure: its options, how it measures a link, and how its result is shown. */
export interface Measure<Outcome, Type extends string = string, Shape extends Fields = Fields> extends Component<
  Link,
  Measurement<Outcome>,
  Type,
  Shape
> {
  readonly view: View<Outcome>;
  /** The measure takes a link whose source is a recording. */
  readonly takesRecordings?: boolean;
}

/** Gives a function that defines a measure, and keeps the types of its name and options. */
export function measureFamily<Outcome>() {
  return <const Type extends string, Shape extends Fields>(
    measure: Measure<Outcome, Type, Shape>,
  ): Measure<Outcome, Type, Shape> => measure;
}

/** The antennas whose EVM and ACLR are counted apart. Those of a space-time code send the same symbols, and count as one. */
export function antennasApart({ antennas: { multiplexed, transmitters } }: Link): number {
  return multiplexed ? transmitters : 1;
}

/** The grid of a link, for a measure that means nothing without a waveform. */
export function gridOf({ waveform }: Link): Grid {
  return waveform.grid ?? refuse('', 'this measure needs a waveform, and link.waveform is "none". Use "ofdm".');
}

export function transformCost(points: number): number {
  return points * Math.log2(points);
}

/** The rough cost of a frame at the transmitter, with its reduction methods and front end. */
export function transmitterCost(link: Link): number {
  const transforms =
    1 +
    2 * link.frontEnd.length +
    Number(link.memory > 0) +
    sum(link.reductions.map((method) => method.transforms ?? 0));
  return (
    link.symbolsPerFrame *
    link.antennas.transmitters *
    transforms *
    transformCost(link.waveform.grid?.samplesPerSymbol ?? 1)
  );
}

/** The codewords in a frame of about that many symbols on each antenna, or of as many as fit in a buffer. */
export function codewordsWithin(link: Link, symbols: number): number {
  const fitting = MAX_SAMPLES / (link.antennas.transmitters * link.antennas.slots * periodOf(gridOf(link)));
  return Math.max(1, Math.floor(Math.min(symbols, fitting) / link.symbolsPerCodeword));
}

/** What a symbol counts for in a pass that wants so many subcarriers. A narrow band counts as its whole FFT, whose time it takes. */
export function countedSubcarriers(link: Link): number {
  const { subcarriers, fftSize } = gridOf(link);
  return subcarriers < fftSize / 2 ? fftSize : subcarriers;
}

/** The frames of a short pass over the transmitter: about that many subcarriers, but enough for an interval. */
export function framesFor(link: Link, subcarriers: number): number {
  const perFrame = link.symbolsPerFrame * link.antennas.transmitters * countedSubcarriers(link);
  return clamp(Math.ceil(subcarriers / perFrame), 16, 4096);
}
