import type { Program } from '../gpu/program.ts';
import { refuse } from '../options/errors.ts';
import type { RandomInput } from './random-inputs.ts';
import type { InputName } from './frame.ts';
import { countedBits, twinCountedBits } from './random.ts';
import { constellations, roundTrip, type Constellations, type RoundTrip } from './round-trip.ts';
import type { Domain, OnGpu, OnTwin } from './stage.ts';
import type { Frame } from './frame.ts';
import { transmitterOf, type TapName, type TAPS, type Transmitter } from './transmission.ts';
import {
  distorts,
  inWholePeriods,
  loopCodewords,
  transmitChain,
  withPilotSymbols,
  type Blocks,
  type TransmitChain,
} from './transmit-chain.ts';
import { symbolsWithPilots } from './receiver/pilot-symbols.ts';
import { pilotSymbolsOf } from './receiver/training.ts';

// What a measure may look at on a link.

/** The rows of a frame at one point of the transmitter. */
export interface Tap<At extends Domain> {
  readonly gpu: (program: Program) => OnGpu[At]['sent'];
  readonly twin: (frame: Frame) => OnTwin[At]['sent'];
}

/** The signal in time, at the amplifier's input or at the antennas. */
export interface SampleTaps {
  /** A row for each symbol and antenna, without the prefix. */
  readonly samples: Tap<'samples'>;
  /** What the amplifier works on: the stream, with its prefixes and windows, where that matters, and otherwise `samples`. It has any DMRS too. */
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

export interface SizedTransmitter extends Transmitter {
  readonly codewords: number;
  /** The symbols on each antenna, before any space-time code. */
  readonly symbols: number;
}

/** The blocks of a link, joined up. */
export interface JoinedLink
  extends Taps, Pick<TransmitChain, 'padding' | 'power' | 'symbolsPerCodeword' | 'memory' | 'onStream' | 'response'> {
  /** The symbols on each antenna in a frame of the taps. A frame is one codeword, or on the stream a closed loop of several. */
  readonly symbolsPerFrame: number;
  /** A frame is a codeword of several symbols, which therefore depend on each other. */
  readonly codeSpansSymbols: boolean;
  /** All that a frame of the taps depends on. The data comes first. */
  readonly randomInputs: readonly RandomInput[];
  /** Whether any block changes the time-domain samples. */
  readonly distorts: boolean;
  /** The transmitter with every message once, a frame each. Refuses a link that has other randomness. */
  enumerated(): { taps: Taps; frames: number; bits: number };
  /** Frames of at least that many codewords on each layer, and enough for the link's memory. They have data symbols alone, unless `withDmrs`. */
  transmitter(codewords: number, withDmrs?: boolean): SizedTransmitter;
  constellations(codewords: number): Constellations;
  /** Refuses a link that has no receiver. */
  roundTrip(): RoundTrip;
}

function tapsOf(blocks: Blocks, chain: TransmitChain, dataAlone: Transmitter, withDmrs = dataAlone): Taps {
  const { inBand } = blocks.waveform;
  const tap = <Name extends TapName>(name: Name, transmitter = dataAlone): Tap<(typeof TAPS)[Name]> => ({
    gpu: (program) => transmitter.gpu(program).at[name](),
    twin: (frame) => transmitter.twin(frame).at[name](),
  });
  const samples = tap('samples');
  const received: Tap<'symbols'> = {
    gpu: (program) => inBand.gpu(samples.gpu(program), program),
    twin: (frame) => samples.twin(frame).map(inBand.twin),
  };
  return {
    symbols: tap('symbols'),
    samples,
    everySample: tap(chain.onStream ? 'stream' : 'samples', withDmrs),
    subcarriers: distorts(blocks) ? received : tap('symbols'),
    unamplified: { samples: tap('unamplified'), everySample: tap(chain.onStream ? 'frontEnd' : 'modulated', withDmrs) },
    beforeFrontEnd: tap(chain.onStream ? 'prefixed' : 'modulated', withDmrs),
  };
}

function enumerated(blocks: Blocks, chain: TransmitChain): ReturnType<JoinedLink['enumerated']> {
  const { code, waveform } = blocks;
  const { symbolBits, symbolsPerCodeword, encoder } = chain;
  const { layers, precode } = blocks.antennas;
  const { sourceBits, messages } = encoder;
  if (blocks.source.ones !== undefined)
    refuse(
      'source',
      '"biased" makes some words likelier than others, and enumeration counts each once. Sample the words.',
    );
  if (precode)
    refuse('mimo.precoder', 'the signal follows a random channel, which cannot be enumerated. Sample the words.');
  if (blocks.dmrs) refuse('dmrs', 'a frame is then a whole slot, whose words cannot be enumerated. Remove it.');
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
  if (messages !== undefined && (layers > 1 || code.wordBits < code.codedBits))
    refuse(
      'code.allWords',
      'true can be enumerated only with one word to a frame. Set it to false, or sample the words.',
    );

  const { gpu, twin } = transmitterOf(blocks, chain, encoder, 1);
  const counted: Transmitter = {
    gpu: (program) => gpu(program, { data: countedBits(layers, sourceBits) }),
    twin: (frame) => twin(frame, { data: twinCountedBits(frame, layers, sourceBits) }),
  };
  const bits = layers * (messages === undefined ? sourceBits : Math.log2(messages));
  return { taps: tapsOf(blocks, chain, counted), frames: messages ?? 2 ** bits, bits };
}

function randomInputsOf(blocks: Blocks, chain: TransmitChain, codewords: number): RandomInput[] {
  const { source, code, waveform, scrambler } = blocks;
  const [{ symbolBits, symbolsPerCodeword, encoder }, { layers }] = [chain, blocks.antennas];
  const [rows, symbols] = [codewords * layers, codewords * layers * symbolsPerCodeword];
  const fair = (name: InputName, count: number, length: number): RandomInput => ({
    name,
    rows: count,
    length,
    ones: 0.5,
  });
  return [
    { name: 'data', rows, length: encoder.sourceBits, ones: source.ones ?? 0.5 },
    ...(code.codedBits % symbolBits > 0 ? [fair('padding', symbols, symbolBits)] : []),
    ...(waveform.pilots?.size ? [fair('pilots', symbols, 1)] : []),
    ...(scrambler.random ? [fair('scrambler', rows, 32)] : []),
  ];
}

export function joinBlocks(blocks: Blocks): JoinedLink {
  const chain = transmitChain(blocks);
  const { padding, power, symbolsPerCodeword, memory, onStream } = chain;
  const { dmrs, antennas } = blocks;
  const loop = inWholePeriods(loopCodewords(blocks, chain), chain, dmrs);
  const onAir = withPilotSymbols(chain, () => dmrs && pilotSymbolsOf(blocks), antennas);
  const transmitter = (wanted: number, withDmrs = false): SizedTransmitter => {
    const [own, pattern] = withDmrs ? [onAir, dmrs] : [chain];
    const codewords = inWholePeriods(Math.max(wanted, loop), chain, pattern);
    const symbols = symbolsWithPilots(codewords * symbolsPerCodeword, pattern);
    return { ...transmitterOf(blocks, own, chain.encoder, codewords), codewords, symbols };
  };
  return {
    ...tapsOf(blocks, chain, transmitter(1), transmitter(1, true)),
    padding,
    power,
    symbolsPerCodeword,
    memory,
    onStream,
    transmitter,
    symbolsPerFrame: loop * symbolsPerCodeword,
    codeSpansSymbols: symbolsPerCodeword > 1 && (blocks.code.facts !== undefined || blocks.source.ones !== undefined),
    randomInputs: randomInputsOf(blocks, chain, loop),
    distorts: distorts(blocks),
    response: chain.response,
    enumerated: () => enumerated(blocks, chain),
    constellations: (codewords) => constellations(blocks, chain, codewords),
    roundTrip: () => roundTrip(blocks, chain),
  };
}
