import type { Bits } from '../gpu/bits.ts';
import type { Program } from '../gpu/program.ts';
import { refuse, within } from '../options/errors.ts';
import { lazy } from '../theory/lazy.ts';
import type { Channel } from './channel/index.ts';
import type { Code, Codec } from './coding/code.ts';
import { framer } from './coding/framer.ts';
import { air, type Antennas } from './mimo/antennas.ts';
import type { Modulation } from './modulation/mapper.ts';
import { codedPower, normaliser } from './modulation/power.ts';
import { randomBits, twinRandomBits } from './random.ts';
import {
  chain,
  type BitRow,
  type Decisions,
  type Domain,
  type Frame,
  type OnGpu,
  type OnTwin,
  type Stage,
} from './stage.ts';
import type { Waveform } from './waveform/waveform.ts';

/** A frame's samples must fit in one buffer within WebGPU's default limits. */
const MAX_SAMPLES = 2 ** 23;

export interface Blocks {
  readonly code: Code;
  readonly interleaver: Stage<'bits', 'bits'>;
  readonly modulation: Modulation;
  readonly waveform: Waveform;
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
  twin(frame: Frame, noiseDensity: number): { sent: readonly BitRow[]; decided: readonly BitRow[] };
}

/** The blocks of a link, joined up. */
export interface SignalPath {
  /** Symbols in a frame, on each antenna. */
  readonly symbolsPerFrame: number;
  /** What goes into the waveform. */
  readonly symbols: Tap<'symbols'>;
  /** What leaves the antennas. */
  readonly samples: Tap<'samples'>;
  /** Refuses a link that has no receiver. */
  roundTrip(): RoundTrip;
}

export function signalPath({ code, interleaver, modulation, waveform, antennas, channel }: Blocks): SignalPath {
  const { constellation } = modulation;
  const streams = antennas.transmitters;
  const subcarriers = waveform.grid?.subcarriers ?? Math.ceil(code.codedBits / constellation.bitsPerPoint);
  const symbolBits = subcarriers * constellation.bitsPerPoint;
  const symbolsPerFrame = Math.ceil(code.codedBits / symbolBits);

  const samplesOf = ({ words }: Codec): number => {
    const samples = words * streams * symbolsPerFrame * (waveform.grid?.points ?? subcarriers);
    if (samples <= MAX_SAMPLES) return samples;
    const fitting = Math.floor((code.dataBits * MAX_SAMPLES) / samples);
    return refuse(
      'code.frameBits',
      `${code.dataBits} makes a frame of ${samples} samples, and the limit is ${MAX_SAMPLES}. Use under ${fitting}, or less oversampling.`,
    );
  };
  const source = ({ sourceBits }: Codec): Tap<'data'> => ({
    gpu: () => randomBits('data', streams, sourceBits),
    twin: (frame) => twinRandomBits(frame, 'data', streams, sourceBits),
  });
  const encoder = code.codec(false);
  samplesOf(encoder);
  const tap = <At extends Domain>(stage: () => Stage<'data', At>): Tap<At> => ({
    gpu: (program) => stage().gpu(source(encoder).gpu(program), program).output,
    twin: (frame) => stage().twin(source(encoder).twin(frame), frame).output,
  });

  const toBits = (codec: Codec): Stage<'data', 'bits'> =>
    chain(chain(codec, interleaver), framer(code.codedBits, symbolBits, streams));
  const bits = tap(() => toBits(encoder));
  const unitPower = lazy(() =>
    normaliser(code.facts ? codedPower(constellation, (index) => bits.twin({ seed: 0, index })) : 1),
  );
  const toSymbols = (codec: Codec): Stage<'data', 'symbols'> =>
    chain(chain<'data', 'bits', 'symbols'>(toBits(codec), modulation), unitPower());
  const toSamples = (codec: Codec): Stage<'data', 'samples'> => chain(toSymbols(codec), waveform);

  return {
    symbolsPerFrame,
    symbols: tap(lazy(() => toSymbols(encoder))),
    samples: tap(lazy(() => toSamples(encoder))),
    roundTrip() {
      const codec = within('code', () => code.codec(true));
      const transceiver = lazy(() => toSamples(codec));
      const medium = air(antennas, channel, waveform);
      return {
        firstDataBit: codec.firstDataBit,
        samplesPerFrame: samplesOf(codec),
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
