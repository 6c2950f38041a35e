import type { Bits } from '../gpu/bits.ts';
import type { Program } from '../gpu/program.ts';
import type { Values } from '../gpu/values.ts';
import { refuse, within } from '../options/errors.ts';
import type { Signal } from '../theory/complex.ts';
import type { Codec } from './coding/code.ts';
import { countedBits, twinCountedBits } from './random.ts';
import { receptionOf } from './receiver.ts';
import type { BitRow, Decisions, Domain, Frame, OnGpu, OnTwin, TwinDecisions } from './stage.ts';
import { periodOf } from './stream/prefix.ts';
import { transmitterOf, type TapName, type TAPS, type Transmitter } from './transmission.ts';
import { transmitChain, type Blocks, type TransmitChain } from './transmit-chain.ts';

// What a measure may look at on a link.

/** A closed loop has at least this many symbols, so that a symbol's two neighbours are not each other's. */
const LEAST_LOOP_SYMBOLS = 4;

/** The rows of a frame at one point of the transmitter. */
export interface Tap<At extends Domain> {
  readonly gpu: (program: Program) => OnGpu[At]['sent'];
  readonly twin: (frame: Frame) => OnTwin[At]['sent'];
}

/** The signal in time, at the amplifier's input or at the antennas. */
export interface SampleTaps {
  /** A row for each symbol and antenna, without the prefix. */
  readonly samples: Tap<'samples'>;
  /** What the amplifier works on: the stream, with its prefixes and windows, where that matters, and otherwise `samples`. */
  readonly everySample: Tap<'samples' | 'stream'>;
}

export interface Taps extends SampleTaps {
  /** What goes into the waveform. */
  readonly symbols: Tap<'symbols'>;
  /** What the antennas' samples have on the subcarriers in use. */
  readonly subcarriers: Tap<'symbols'>;
  readonly unamplified: SampleTaps;
  /** As `everySample`, before the front end. */
  readonly beforeFrontEnd: Tap<'samples' | 'stream'>;
}

/** The whole link. Of each row of `sent`, the receiver decides the code's `dataBits` from `firstDataBit` on. */
export interface RoundTrip {
  readonly firstDataBit: number;
  /** In a frame, on each antenna. */
  readonly codewords: number;
  readonly samplesPerFrame: number;
  gpu(program: Program): { sent: Bits; decided: Decisions };
  twin(frame: Frame, noiseDensity: number): { sent: readonly BitRow[]; decided: TwinDecisions };
}

/** The whole link but its decoder: the antennas' samples, the mapper's points, and the receiver's estimates of those. */
export interface Constellations {
  gpu(program: Program): { samples: OnGpu['samples']['sent']; sent: Values; received: Values };
  twin(frame: Frame, noiseDensity: number): Record<'samples' | 'sent' | 'received', readonly Signal[]>;
}

/** The blocks of a link, joined up. */
export interface JoinedLink
  extends Taps, Pick<TransmitChain, 'padding' | 'power' | 'symbolsPerCodeword' | 'memory' | 'onStream'> {
  /** On each antenna, in a frame of the taps. That is one codeword, or on the stream a closed loop of several. */
  readonly symbolsPerFrame: number;
  /** A frame is a codeword of several symbols, which therefore depend on each other. */
  readonly codeSpansSymbols: boolean;
  /** Something works on the samples. */
  readonly distorts: boolean;
  /** The transmitter with every message once, a frame each. Refuses a link that has other randomness. */
  enumerated(): { taps: Taps; frames: number; bits: number };
  /** Frames of at least that many codewords on each antenna, and enough for the link's memory. */
  transmitter(codewords: number): Transmitter & { readonly codewords: number };
  constellations(codewords: number): Constellations;
  /** Refuses a link that has no receiver. */
  roundTrip(): RoundTrip;
}

function distorts({ amplifier, frontEnd, reductions }: Blocks): boolean {
  return amplifier !== undefined || frontEnd.length > 0 || reductions.some(({ domain }) => domain === 'samples');
}

/** The codewords, a power of 2, of a closed loop that is longer than the memory of the transmitter, or of the whole link. */
function loopCodewords({ waveform: { grid }, channel }: Blocks, chain: TransmitChain, received: boolean): number {
  const memory = received ? channel.onStream?.memory : undefined;
  if (!grid || (!chain.onStream && memory === undefined)) return 1;
  const symbols = Math.max(LEAST_LOOP_SYMBOLS, 2 + Math.ceil(((memory ?? 0) + 2 * chain.memory) / periodOf(grid)));
  return 2 ** Math.max(0, Math.ceil(Math.log2(symbols / (chain.symbolsPerCodeword * chain.streams))));
}

function tapsOf(blocks: Blocks, chain: TransmitChain, transmitter: Transmitter): Taps {
  const { inBand } = blocks.waveform;
  const tap = <Name extends TapName>(name: Name): Tap<(typeof TAPS)[Name]> => ({
    gpu: (program) => transmitter.gpu(program).at[name](),
    twin: (frame) => transmitter.twin(frame).at[name](),
  });
  const samples = tap('samples');
  const received: Tap<'symbols'> = {
    gpu: (program) => inBand.gpu(samples.gpu(program), program),
    twin: (frame) => samples.twin(frame).map(inBand.twin),
  };
  return {
    ...{ symbols: tap('symbols'), samples, everySample: chain.onStream ? tap('stream') : samples },
    subcarriers: distorts(blocks) ? received : tap('symbols'),
    unamplified: { samples: tap('unamplified'), everySample: tap(chain.onStream ? 'frontEnd' : 'modulated') },
    beforeFrontEnd: tap(chain.onStream ? 'prefixed' : 'modulated'),
  };
}

function enumerated(blocks: Blocks, chain: TransmitChain): ReturnType<JoinedLink['enumerated']> {
  const { code, waveform } = blocks;
  const { streams, symbolBits, symbolsPerCodeword, encoder } = chain;
  const { sourceBits, messages } = encoder;
  if (blocks.source.ones !== undefined)
    refuse(
      'source',
      '"biased" makes some words likelier than others, and enumeration counts each once. Sample the words.',
    );
  if (blocks.scrambler.random)
    refuse(
      'scrambler',
      'each codeword draws its own state, which cannot be enumerated. Give a state, or sample the words.',
    );
  if (waveform.pilots?.size)
    refuse(
      'waveform.pilots',
      `${waveform.pilots.size} pilots have a random sign, which cannot be enumerated. Remove them.`,
    );
  if (chain.onStream)
    refuse(
      blocks.frontEnd.length > 0 ? 'frontEnd' : 'amplifier',
      'here it works on a stream of several symbols, whose words cannot be enumerated. Remove it, or sample the words.',
    );
  const padding = symbolsPerCodeword * symbolBits - code.codedBits;
  if (padding > 0)
    refuse(
      'code',
      `${code.codedBits} coded bits leave ${padding} of random padding, which cannot be enumerated. Make them fill whole symbols of ${symbolBits}.`,
    );
  if (messages !== undefined && (streams > 1 || code.wordBits < code.codedBits))
    refuse(
      'code.allWords',
      'true can be enumerated only with one word to a frame. Set it to false, or sample the words.',
    );

  const { gpu, twin } = transmitterOf(blocks, chain, encoder, 1);
  const counted: Transmitter = {
    gpu: (program) => gpu(program, { data: countedBits(streams, sourceBits) }),
    twin: (frame) => twin(frame, { data: twinCountedBits(frame, streams, sourceBits) }),
  };
  const bits = streams * (messages === undefined ? sourceBits : Math.log2(messages));
  return { taps: tapsOf(blocks, chain, counted), frames: messages ?? 2 ** bits, bits };
}

/** Frames through the transmitter, the channel and the receiver, as far as the estimates of the mapper's points. */
interface Transceiver {
  gpu(program: Program): ReturnType<Transmitter['gpu']> & { points: OnGpu['symbols']['received'] };
  twin(frame: Frame): ReturnType<Transmitter['twin']> & { points: OnTwin['symbols']['received'] };
}

function transceiver(blocks: Blocks, chain: TransmitChain, codec: Codec, codewords: number): Transceiver {
  const transmitter = transmitterOf(blocks, chain, codec, codewords);
  const reception = receptionOf(blocks, chain);
  return {
    gpu(program) {
      const sent = transmitter.gpu(program);
      return { ...sent, points: sent.demodulate(reception.gpu(sent.at[reception.from](), program)) };
    },
    twin(frame) {
      const sent = transmitter.twin(frame);
      return { ...sent, points: sent.demodulate(reception.twin(sent.at[reception.from](), frame)) };
    },
  };
}

function constellations(blocks: Blocks, chain: TransmitChain, wanted: number): Constellations {
  const link = transceiver(blocks, chain, chain.encoder, Math.max(wanted, loopCodewords(blocks, chain, true)));
  return {
    gpu(program) {
      const { at, points } = link.gpu(program);
      return { sent: at.points(), samples: at.samples(), received: points.signal };
    },
    twin(frame, noiseDensity) {
      const { at, points } = link.twin({ ...frame, noiseDensity });
      return { sent: at.points(), samples: at.samples(), received: points.signal };
    },
  };
}

function roundTrip(blocks: Blocks, chain: TransmitChain): RoundTrip {
  const codec = within('code', () => blocks.code.codec(true));
  const codewords = loopCodewords(blocks, chain, true);
  const link = transceiver(blocks, chain, codec, codewords);
  return {
    ...{ firstDataBit: codec.firstDataBit, codewords, samplesPerFrame: chain.sampleCount(codec, codewords) },
    gpu(program) {
      const { at, points, decode } = link.gpu(program);
      return { sent: at.data(), decided: decode(points) };
    },
    twin(frame, noiseDensity) {
      const { at, points, decode } = link.twin({ ...frame, noiseDensity });
      return { sent: at.data(), decided: decode(points) };
    },
  };
}

export function joinBlocks(blocks: Blocks): JoinedLink {
  const chain = transmitChain(blocks);
  const { padding, power, symbolsPerCodeword, memory, onStream } = chain;
  const loop = loopCodewords(blocks, chain, false);
  const transmitter = (wanted: number): ReturnType<JoinedLink['transmitter']> => {
    const codewords = Math.max(wanted, loop);
    return { ...transmitterOf(blocks, chain, chain.encoder, codewords), codewords };
  };
  return {
    ...{ ...tapsOf(blocks, chain, transmitter(1)), padding, power, symbolsPerCodeword, memory, onStream, transmitter },
    symbolsPerFrame: loop * symbolsPerCodeword,
    codeSpansSymbols: symbolsPerCodeword > 1 && (blocks.code.facts !== undefined || blocks.source.ones !== undefined),
    distorts: distorts(blocks),
    enumerated: () => enumerated(blocks, chain),
    constellations: (codewords) => constellations(blocks, chain, codewords),
    roundTrip: () => roundTrip(blocks, chain),
  };
}
