import type { Bits } from '../gpu/bits.ts';
import type { Program } from '../gpu/program.ts';
import type { Values } from '../gpu/values.ts';
import { refuse, within } from '../options/errors.ts';
import { lazy } from '../theory/lazy.ts';
import { air } from './mimo/antennas.ts';
import { countedBits, twinCountedBits } from './random.ts';
import { routeOf, tap, type Blocks, type Route, type Tap } from './route.ts';
import {
  chain,
  join,
  type BitRow,
  type Decisions,
  type Frame,
  type OnGpu,
  type OnTwin,
  type Stage,
  type TwinDecisions,
} from './stage.ts';

// What a measure may look at on a link.

/** The whole link. Of each row of `sent`, the receiver decides the code's `dataBits` from `firstDataBit` on. */
export interface RoundTrip {
  readonly firstDataBit: number;
  readonly samplesPerFrame: number;
  gpu(program: Program): { sent: Bits; decided: Decisions };
  twin(frame: Frame, noiseDensity: number): { sent: readonly BitRow[]; decided: TwinDecisions };
}

/** Several frames in a row as one trial, with what went into the waveform and what the blocks report. */
export interface Burst {
  gpu(program: Program): { symbols: Values; samples: OnGpu['samples']['sent']; readings: readonly Values[] };
  twin(
    frame: Frame,
  ): Record<'symbols' | 'samples', OnTwin['samples']['sent']> & { readings: readonly (readonly number[])[] };
}

/** Frames through the whole link but its decoder. */
export interface Look {
  gpu(program: Program): { samples: OnGpu['samples']['sent']; sent: Values; received: Values };
  twin(frame: Frame, noiseDensity: number): Record<'samples' | 'sent' | 'received', OnTwin['samples']['sent']>;
}

/** The points of a transmitter that a measure may look at. */
export interface Taps {
  /** What goes into the waveform. */
  readonly symbols: Tap<'symbols'>;
  /** What leaves the antennas. */
  readonly samples: Tap<'samples'>;
  /** What those samples have on the subcarriers in use. */
  readonly subcarriers: Tap<'symbols'>;
}

/** The blocks of a link, joined up. */
export interface SignalPath extends Taps, Pick<Route, 'padding' | 'power'> {
  /** Symbols in a frame, on each antenna. */
  readonly symbolsPerFrame: number;
  /** A frame is a codeword of several symbols, which therefore depend on each other. */
  readonly codeSpansSymbols: boolean;
  /** Something works on the samples. */
  readonly distorts: boolean;
  /** What goes into the amplifier. */
  readonly unamplified: Tap<'samples'>;
  /** The transmitter with every message once, a frame each. Refuses a link that has other randomness. */
  enumerated(): { path: Taps; frames: number; bits: number };
  burst(frames: number): Burst;
  look(frames: number): Look;
  /** Refuses a link that has no receiver. */
  roundTrip(): RoundTrip;
}

function toSymbols(route: Route, codec = route.encoder): Stage<'data', 'symbols'> {
  return chain(route.toPoints(codec), route.onSymbols());
}

function distorts({ amplifier, reductions }: Blocks): boolean {
  return amplifier.stage !== undefined || reductions.some(({ domain }) => domain === 'samples');
}

function tapsOf(blocks: Blocks, route: Route, bits: Tap<'data'>): Taps {
  const { inBand } = blocks.waveform;
  const symbols = tap(
    bits,
    lazy(() => toSymbols(route)),
  );
  const samples = tap(symbols, () => route.toAntennas);
  const received: Tap<'symbols'> = {
    gpu: (program) => inBand.gpu(samples.gpu(program), program),
    twin: (frame) => samples.twin(frame).map(inBand.twin),
  };
  return { symbols, samples, subcarriers: distorts(blocks) ? received : symbols };
}

function enumerated(blocks: Blocks, route: Route): ReturnType<SignalPath['enumerated']> {
  const { code, waveform } = blocks;
  const { streams, symbolBits, symbolsPerFrame, encoder } = route;
  const { sourceBits, messages } = encoder;
  if (waveform.pilots?.size)
    refuse(
      'waveform.pilots',
      `${waveform.pilots.size} pilots have a random sign, which cannot be enumerated. Remove them.`,
    );
  const padding = symbolsPerFrame * symbolBits - code.codedBits;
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
  const counted: Tap<'data'> = {
    gpu: () => countedBits(streams, sourceBits),
    twin: (frame) => twinCountedBits(frame, streams, sourceBits),
  };
  const bits = streams * (messages === undefined ? sourceBits : Math.log2(messages));
  return { path: tapsOf(blocks, route, counted), frames: messages ?? 2 ** bits, bits };
}

function burst(route: Route, frames: number): Burst {
  route.sampleCount(route.encoder, frames);
  const source = route.source(route.encoder, frames);
  const first = lazy(() => toSymbols(route));
  return {
    gpu(program) {
      const pass = first().gpu(source.gpu(program), program);
      const { output, readings = [] } = join(pass, (symbols) => route.toAntennas.gpu(symbols, program));
      return { symbols: pass.output, samples: output, readings };
    },
    twin(frame) {
      const pass = first().twin(source.twin(frame), frame);
      const { output, readings = [] } = join(pass, (symbols) => route.toAntennas.twin(symbols, frame));
      return { symbols: pass.output, samples: output, readings };
    },
  };
}

function look({ antennas, channel, waveform }: Blocks, route: Route, frames: number): Look {
  const { encoder } = route;
  route.sampleCount(encoder, frames);
  const points = tap(route.source(encoder, frames), () => route.toPoints(encoder));
  const onward = lazy(() => chain(route.onSymbols(), route.toAntennas));
  const medium = air(antennas, channel, waveform);
  return {
    gpu(program) {
      const sent = points.gpu(program);
      const { output, receive } = onward().gpu(sent, program);
      return { sent, samples: output, received: receive(medium.gpu(output, program)).signal };
    },
    twin(frame, noiseDensity) {
      const sent = points.twin(frame);
      const { output, receive } = onward().twin(sent, frame);
      return { sent, samples: output, received: receive(medium.twin(output, frame, noiseDensity)).signal };
    },
  };
}

function roundTrip({ code, antennas, channel, waveform }: Blocks, route: Route): RoundTrip {
  const codec = within('code', () => code.codec(true));
  const source = route.source(codec);
  const transceiver = lazy(() => chain(toSymbols(route, codec), route.toAntennas));
  const medium = air(antennas, channel, waveform);
  return {
    firstDataBit: codec.firstDataBit,
    samplesPerFrame: route.sampleCount(codec),
    gpu(program) {
      const sent = source.gpu(program);
      const { output, receive } = transceiver().gpu(sent, program);
      return { sent, decided: receive(medium.gpu(output, program)) };
    },
    twin(frame, noiseDensity) {
      const sent = source.twin(frame);
      const { output, receive } = transceiver().twin(sent, frame);
      return { sent, decided: receive(medium.twin(output, frame, noiseDensity)) };
    },
  };
}

export function signalPath(blocks: Blocks): SignalPath {
  const route = routeOf(blocks);
  const taps = tapsOf(blocks, route, route.source(route.encoder));
  return {
    ...taps,
    symbolsPerFrame: route.symbolsPerFrame,
    codeSpansSymbols: route.symbolsPerFrame > 1 && blocks.code.facts !== undefined,
    padding: route.padding,
    power: route.power,
    distorts: distorts(blocks),
    unamplified: tap(taps.symbols, () => route.toAmplifier),
    enumerated: () => enumerated(blocks, route),
    burst: (frames) => burst(route, frames),
    look: (frames) => look(blocks, route, frames),
    roundTrip: () => roundTrip(blocks, route),
  };
}
