import type { Bits } from '../gpu/bits.ts';
import type { Program } from '../gpu/program.ts';
import type { Values } from '../gpu/values.ts';
import { refuse, within } from '../options/errors.ts';
import { lazy } from '../theory/lazy.ts';
import type { Amplifier } from './amplifier/amplifier.ts';
import type { Channel } from './channel/channel.ts';
import type { BitCodec, Code, Codec } from './coding/code.ts';
import { framer } from './coding/framer.ts';
import { bitsApart, boundedOnSamples, boundedOnSymbols } from './fusion.ts';
import { air, type Antennas } from './mimo/antennas.ts';
import type { Modulation } from './modulation/mapper.ts';
import { codedPower, normaliser } from './modulation/power.ts';
import { countedBits, randomBits, twinCountedBits, twinRandomBits } from './random.ts';
import type { Reduction } from './reduction/reduction.ts';
import {
  chain,
  passThrough,
  type BitRow,
  type Decisions,
  type Domain,
  type Frame,
  type OnGpu,
  type OnTwin,
  type Stage,
  type TwinDecisions,
} from './stage.ts';
import type { Layout } from './waveform/layout.ts';
import type { Waveform } from './waveform/waveform.ts';
import type { Weighting } from './weighting/index.ts';

/** A frame's samples must fit in one buffer within WebGPU's default limits. */
const MAX_SAMPLES = 2 ** 23;

export interface Blocks {
  readonly code: Code;
  readonly interleaver: Stage<'bits', 'bits'>;
  readonly modulation: Modulation;
  readonly precoder?: Stage<'symbols', 'symbols'>;
  readonly weighting: Weighting;
  readonly layout: Layout;
  readonly waveform: Waveform;
  /** Those on symbols first, and then those on samples. */
  readonly reductions: readonly Reduction[];
  readonly amplifier: Amplifier;
  readonly antennas: Antennas;
  readonly channel: Channel;
}

/** The rows of a frame at one point of the transmitter. */
export interface Tap<At extends Domain> {
  readonly gpu: (program: Program) => OnGpu[At]['sent'];
  readonly twin: (frame: Frame) => OnTwin[At]['sent'];
}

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
export interface SignalPath extends Taps {
  /** Symbols in a frame, on each antenna. */
  readonly symbolsPerFrame: number;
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

function tap<At extends Domain>(source: Tap<'data'>, stage: () => Stage<'data', At>): Tap<At> {
  return {
    gpu: (program) => stage().gpu(source.gpu(program), program).output,
    twin: (frame) => stage().twin(source.twin(frame), frame).output,
  };
}

export function signalPath(blocks: Blocks): SignalPath {
  const {
    code,
    interleaver,
    modulation,
    precoder,
    weighting,
    layout,
    waveform,
    reductions,
    amplifier,
    antennas,
    channel,
  } = blocks;
  const { constellation } = modulation;
  const streams = antennas.transmitters;
  const subcarriers = waveform.grid ? layout.dataPoints : Math.ceil(code.codedBits / constellation.bitsPerPoint);
  const symbolBits = subcarriers * constellation.bitsPerPoint;
  const symbolsPerFrame = Math.ceil(code.codedBits / symbolBits);

  const checkedSampleCount = ({ words }: Codec, frames = 1): number => {
    const samples = frames * words * streams * symbolsPerFrame * (waveform.grid?.points ?? subcarriers);
    if (samples <= MAX_SAMPLES) return samples;
    const fitting = Math.floor((code.dataBits * MAX_SAMPLES) / samples);
    return refuse(
      'code.frameBits',
      `${code.dataBits} makes a frame of ${samples} samples, and the limit is ${MAX_SAMPLES}. Use under ${fitting}, or less oversampling.`,
    );
  };
  const source = ({ sourceBits }: Codec, frames = 1): Tap<'data'> => ({
    gpu: () => randomBits('data', frames * streams, sourceBits),
    twin: (frame) => twinRandomBits(frame, 'data', frames * streams, sourceBits),
  });
  const encoder = code.codec(false);
  checkedSampleCount(encoder);

  const toBits = (codec: BitCodec): Stage<'data', 'bits'> =>
    chain(
      chain(chain(codec, interleaver), framer(code.codedBits, symbolBits, streams)),
      // With a receiver behind it, fusing the encoder saves next to nothing.
      codec === encoder || !code.facts ? passThrough() : bitsApart,
    );
  const unitPower = lazy(() => {
    if (!code.facts || encoder.makes === 'symbols') return normaliser(1);
    const bits = tap(source(encoder), () => toBits(encoder));
    return normaliser(codedPower(constellation, (index) => bits.twin({ seed: 0, index })));
  });
  const toPoints = (codec: Codec): Stage<'data', 'symbols'> =>
    codec.makes === 'symbols' ? codec : chain(chain<'data', 'bits', 'symbols'>(toBits(codec), modulation), unitPower());
  const onSymbols = [
    passThrough<'symbols'>(),
    precoder ?? passThrough<'symbols'>(),
    weighting,
    layout,
    ...reductions.flatMap((method) => (method.domain === 'symbols' ? method.stage : [])),
  ]
    .map(boundedOnSymbols)
    .reduce(chain);
  const toSymbols = (codec: Codec): Stage<'data', 'symbols'> => chain(toPoints(codec), onSymbols);
  const toAmplifier = reductions.reduce<Stage<'symbols', 'samples'>>(
    (before, next) => (next.domain === 'samples' ? chain(before, boundedOnSamples(next.stage)) : before),
    waveform,
  );
  const fromSymbols = chain(toAmplifier, boundedOnSamples(amplifier.stage ?? passThrough()));
  const distorts = amplifier.stage !== undefined || reductions.some(({ domain }) => domain === 'samples');
  const toSamples = (codec: Codec): Stage<'data', 'samples'> => chain(toSymbols(codec), fromSymbols);

  const tapsOf = (bits: Tap<'data'>): Taps => {
    const symbols = tap(
      bits,
      lazy(() => toSymbols(encoder)),
    );
    const samples = tap(
      bits,
      lazy(() => toSamples(encoder)),
    );
    const inBand: Tap<'symbols'> = {
      gpu: (program) => waveform.inBand.gpu(samples.gpu(program), program),
      twin: (frame) => samples.twin(frame).map(waveform.inBand.twin),
    };
    return { symbols, samples, subcarriers: distorts ? inBand : symbols };
  };

  return {
    symbolsPerFrame,
    distorts,
    ...tapsOf(source(encoder)),
    unamplified: tap(
      source(encoder),
      lazy(() => chain(toSymbols(encoder), toAmplifier)),
    ),
    enumerated() {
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
      return { path: tapsOf(counted), frames: messages ?? 2 ** bits, bits };
    },
    burst(frames) {
      checkedSampleCount(encoder, frames);
      return {
        gpu(program) {
          const first = toSymbols(encoder).gpu(source(encoder, frames).gpu(program), program);
          const second = fromSymbols.gpu(first.output, program);
          return {
            symbols: first.output,
            samples: second.output,
            readings: [first, second].flatMap((pass) => pass.readings ?? []),
          };
        },
        twin(frame) {
          const first = toSymbols(encoder).twin(source(encoder, frames).twin(frame), frame);
          const second = fromSymbols.twin(first.output, frame);
          return {
            symbols: first.output,
            samples: second.output,
            readings: [first, second].flatMap((pass) => pass.readings ?? []),
          };
        },
      };
    },
    look(frames) {
      checkedSampleCount(encoder, frames);
      const points = tap(source(encoder, frames), () => toPoints(encoder));
      const [onward, medium] = [chain(onSymbols, fromSymbols), air(antennas, channel, waveform)];
      return {
        gpu(program) {
          const sent = points.gpu(program);
          const { output, receive } = onward.gpu(sent, program);
          return { sent, samples: output, received: receive(medium.gpu(output, program)).signal };
        },
        twin(frame, noiseDensity) {
          const sent = points.twin(frame);
          const { output, receive } = onward.twin(sent, frame);
          return { sent, samples: output, received: receive(medium.twin(output, frame, noiseDensity)).signal };
        },
      };
    },
    roundTrip() {
      const codec = within('code', () => code.codec(true));
      const transceiver = lazy(() => toSamples(codec));
      const medium = air(antennas, channel, waveform);
      return {
        firstDataBit: codec.firstDataBit,
        samplesPerFrame: checkedSampleCount(codec),
        gpu(program) {
          const sent = source(codec).gpu(program);
          const { output, receive } = transceiver().gpu(sent, program);
          return { sent, decided: receive(medium.gpu(output, program)) };
        },
        twin(frame, noiseDensity) {
          const sent = source(codec).twin(frame);
          const { output, receive } = transceiver().twin(sent, frame);
          return { sent, decided: receive(medium.twin(output, frame, noiseDensity)) };
        },
      };
    },
  };
}
