import type { Bits, Values } from '../gpu/graph/nodes.ts';
import type { Program } from '../gpu/program.ts';
import { within } from '../options/errors.ts';
import type { Signal } from '../theory/complex.ts';
import type { Codec } from './coding/code.ts';
import { checkSeparable } from './combinations.ts';
import type { BitRow, Frame } from './frame.ts';
import { dataShare } from './receiver/pilot-symbols.ts';
import { receptionOf } from './receiver/reception.ts';
import { patternOf, pilotSymbolsOf } from './receiver/training.ts';
import type { Decisions, OnGpu, OnTwin, TwinDecisions } from './stage.ts';
import { transmitterOf, type Transmitter } from './transmission.ts';
import { inWholePeriods, loopCodewords, withPilotSymbols, type Blocks, type TransmitChain } from './transmit-chain.ts';

// Frames through the transmitter, the channel and the receiver.

/** The mean square error of the channel estimate, and the share of symbols whose side information was misread. */
export type ReceiverMetric = 'channelMse' | 'sideInformationErrorRate';

/** The whole link. Of each row of `sent`, the receiver decides the code's `dataBits` from `firstDataBit` on. */
export interface RoundTrip {
  readonly firstDataBit: number;
  /** In a frame, on each antenna. */
  readonly codewords: number;
  readonly samplesPerFrame: number;
  /** The names of the receiver's metrics. A frame's figure is the mean of a metric's values, on the GPU of their real parts. */
  readonly metrics: readonly ReceiverMetric[];
  gpu(program: Program): { sent: Bits; decided: Decisions; metrics: readonly Values[] };
  twin(
    frame: Frame,
    noiseDensity: number,
  ): { sent: readonly BitRow[]; decided: TwinDecisions; metrics: readonly (readonly number[])[] };
}

/** The whole link but its decoder: the antennas' samples, the mapper's points, and the receiver's estimates of those. */
export interface Constellations {
  gpu(program: Program): { samples: OnGpu['samples']['sent']; sent: Values; received: Values };
  twin(frame: Frame, noiseDensity: number): Record<'samples' | 'sent' | 'received', readonly Signal[]>;
}

/** The link up to the receiver's estimates of the mapper's points. */
interface Transceiver {
  /** In a frame, on each antenna. */
  readonly codewords: number;
  readonly samplesPerFrame: number;
  gpu(program: Program): ReturnType<Transmitter['gpu']> & { points: OnGpu['symbols']['received']; errors?: Values };
  twin(
    frame: Frame,
  ): ReturnType<Transmitter['twin']> & { points: OnTwin['symbols']['received']; errors?: readonly number[] };
}

/** A frame has at least the codewords that are wanted, enough for the link's memory, and whole pilot intervals. */
function transceiver(blocks: Blocks, chain: TransmitChain, codec: Codec, wanted: number): Transceiver {
  checkSeparable(blocks);
  const [{ convolution }, pattern] = [blocks.channel, patternOf(blocks)];
  const least = Math.max(
    wanted,
    loopCodewords(blocks, chain, convolution?.from === 'stream' ? convolution.memory : undefined),
  );
  const codewords = inWholePeriods(least, chain, pattern);
  const withPilots = withPilotSymbols(chain, () => pilotSymbolsOf(blocks), blocks.antennas);
  const transmitter = transmitterOf(blocks, withPilots, codec, codewords);
  const reception = receptionOf(blocks, chain);
  return {
    codewords,
    samplesPerFrame: chain.sampleCount(codec, codewords / dataShare(pattern)),
    gpu(program) {
      const sent = transmitter.gpu(program);
      const { equalised, errors } = reception.gpu(sent.at, program);
      const subcarriers = sent.demodulate(equalised);
      return { ...sent, points: sent.toPoints(chain.response?.equalise.gpu(subcarriers) ?? subcarriers), errors };
    },
    twin(frame) {
      const sent = transmitter.twin(frame);
      const { equalised, errors } = reception.twin(sent.at, frame);
      const subcarriers = sent.demodulate(equalised);
      return {
        ...sent,
        points: sent.toPoints(chain.response?.equalise.twin(subcarriers, frame) ?? subcarriers),
        errors,
      };
    },
  };
}

export function constellations(blocks: Blocks, chain: TransmitChain, wanted: number): Constellations {
  const link = transceiver(blocks, chain, chain.encoder, wanted);
  // The samples are to be those of the points, with no pilot symbols among them.
  const dataAlone = patternOf(blocks) && transmitterOf(blocks, chain, chain.encoder, link.codewords);
  return {
    gpu(program) {
      const { at, points } = link.gpu(program);
      return { sent: at.points(), samples: (dataAlone?.gpu(program).at ?? at).samples(), received: points.signal };
    },
    twin(frame, noiseDensity) {
      const { at, points } = link.twin({ ...frame, noiseDensity });
      return { sent: at.points(), samples: (dataAlone?.twin(frame).at ?? at).samples(), received: points.signal };
    },
  };
}

export function roundTrip(blocks: Blocks, chain: TransmitChain): RoundTrip {
  const codec = within('code', () => blocks.code.codec(true));
  const link = transceiver(blocks, chain, codec, 1);
  const metrics: ReceiverMetric[] = [];
  if (blocks.receiver.estimation) metrics.push('channelMse');
  if (blocks.reductions.some(({ detected }) => detected)) metrics.push('sideInformationErrorRate');
  return {
    firstDataBit: codec.firstDataBit,
    codewords: link.codewords,
    samplesPerFrame: link.samplesPerFrame,
    metrics,
    gpu(program) {
      const { at, points, decode, errors, misread } = link.gpu(program);
      return {
        sent: at.data(),
        decided: decode(points),
        metrics: [errors, misread()].filter((one) => one !== undefined),
      };
    },
    twin(frame, noiseDensity) {
      const { at, points, decode, errors, misread } = link.twin({ ...frame, noiseDensity });
      return {
        sent: at.data(),
        decided: decode(points),
        metrics: [errors, misread()].filter((one) => one !== undefined),
      };
    },
  };
}
