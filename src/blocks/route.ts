import type { Program } from '../gpu/program.ts';
import { MAX_SAMPLES } from '../gpu/samples.ts';
import { refuse } from '../options/errors.ts';
import { range, sum } from '../theory/integers.ts';
import { lazy } from '../theory/lazy.ts';
import type { Amplifier } from './amplifier/amplifier.ts';
import type { Channel } from './channel/channel.ts';
import type { BitCodec, Code, Codec } from './coding/code.ts';
import { framer } from './coding/framer.ts';
import type { Interleaver } from './coding/interleavers.ts';
import { bitsApart, boundedOnSamples, boundedOnSymbols } from './fusion.ts';
import { type Antennas } from './mimo/antennas.ts';
import { hasConstantModulus } from './modulation/constellation.ts';
import { mappedCorrelation } from './modulation/correlation.ts';
import type { Modulation } from './modulation/mapper.ts';
import { framePower, normaliser, type FramePower, type FrameStatistics } from './power.ts';
import { randomBits, twinRandomBits } from './random.ts';
import type { Reduction } from './reduction/reduction.ts';
import { chain, passThrough, type Domain, type Frame, type OnGpu, type OnTwin, type Stage } from './stage.ts';
import type { Layout } from './waveform/layout.ts';
import type { Waveform } from './waveform/waveform.ts';
import type { Weighting } from './weighting/index.ts';

export interface Blocks {
  readonly code: Code;
  readonly interleaver: Interleaver;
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

/** The stretches of a link, from its blocks. Those that begin with the data depend on the codec. */
export interface Route {
  /** Codewords that go out side by side. */
  readonly streams: number;
  readonly symbolBits: number;
  /** Symbols in a frame, on each antenna. */
  readonly symbolsPerFrame: number;
  /** The code, for a measure that needs no decoder. */
  readonly encoder: Codec;
  /** The random bits of some frames in a row. */
  readonly source: (codec: Codec, frames?: number) => Tap<'data'>;
  /** The samples of that many frames. Refuses too many. */
  readonly sampleCount: (codec: Codec, frames?: number) => number;
  /** For each point of a frame's last symbol, the share of its bits that is padding. */
  readonly padding: () => readonly number[];
  /** What the code and the weights do to the mean power. The stages below scale it back to 1. */
  readonly power: () => FramePower;
  readonly toPoints: (codec: Codec) => Stage<'data', 'symbols'>;
  /** From the mapper's points to what goes into the waveform. */
  readonly onSymbols: () => Stage<'symbols', 'symbols'>;
  readonly toAmplifier: Stage<'symbols', 'samples'>;
  /** The same, and the amplifier. */
  readonly toAntennas: Stage<'symbols', 'samples'>;
}

/** The rows after one more stage. */
export function tap<From extends Domain, At extends Domain>(source: Tap<From>, stage: () => Stage<From, At>): Tap<At> {
  return {
    gpu: (program) => stage().gpu(source.gpu(program), program).output,
    twin: (frame) => stage().twin(source.twin(frame), frame).output,
  };
}

export function routeOf(blocks: Blocks): Route {
  const { code, interleaver, modulation, precoder, weighting, layout, waveform, reductions, amplifier, antennas } =
    blocks;
  const { constellation } = modulation;
  const { bitsPerPoint } = constellation;
  const streams = antennas.transmitters;
  const subcarriers = waveform.grid ? layout.dataPoints : Math.ceil(code.codedBits / bitsPerPoint);
  const symbolBits = subcarriers * bitsPerPoint;
  const symbolsPerFrame = Math.ceil(code.codedBits / symbolBits);

  const sampleCount = ({ words }: Codec, frames = 1): number => {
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
  sampleCount(encoder);

  const cut = framer(code.codedBits, symbolBits, streams);
  const order: Stage<'bits', 'bits'>[] = interleaver.withinSymbols ? [cut, interleaver] : [interleaver, cut];
  const toBits = (codec: BitCodec): Stage<'data', 'bits'> =>
    // With a receiver behind it, fusing the encoder saves next to nothing.
    [...order, ...(codec === encoder || !code.facts ? [] : [bitsApart])].reduce<Stage<'data', 'bits'>>(chain, codec);
  const padding = lazy(() => {
    const mask = new Uint8Array(symbolBits).fill(1, code.codedBits - (symbolsPerFrame - 1) * symbolBits);
    const [sent] = interleaver.withinSymbols ? interleaver.twin([mask], { seed: 0, index: 0 }).output : [mask];
    return range(subcarriers).map((k) => sum(sent.subarray(k * bitsPerPoint, (k + 1) * bitsPerPoint)) / bitsPerPoint);
  });
  const correlation = (): FrameStatistics['correlation'] => {
    const spectrumMatters = precoder !== undefined && weighting.weights !== undefined;
    if (encoder.makes === 'symbols') return spectrumMatters ? [encoder.correlation()] : undefined;
    if (!code.facts || (hasConstantModulus(constellation) && !spectrumMatters)) return undefined;
    const bits = tap(source(encoder), () => toBits(encoder));
    return mappedCorrelation(constellation, (index) =>
      bits.twin({ seed: 0, index }).filter((_, row) => row % streams === 0),
    );
  };
  const power = lazy(() =>
    framePower({
      ...{ symbols: symbolsPerFrame, correlation: correlation(), padding: padding() },
      ...{ spread: precoder !== undefined, weights: weighting.weights },
    }),
  );
  const toPoints = (codec: Codec): Stage<'data', 'symbols'> =>
    codec.makes === 'symbols'
      ? codec
      : chain(chain<'data', 'bits', 'symbols'>(toBits(codec), modulation), normaliser(power().mapped));
  const onSymbols = lazy(() =>
    [
      passThrough<'symbols'>(),
      precoder ?? passThrough<'symbols'>(),
      chain<'symbols', 'symbols', 'symbols'>(weighting, normaliser(power().weightingGain)),
      layout,
      ...reductions.flatMap((method) => (method.domain === 'symbols' ? method.stage : [])),
    ]
      .map(boundedOnSymbols)
      .reduce(chain),
  );
  const toAmplifier = reductions.reduce<Stage<'symbols', 'samples'>>(
    (before, next) => (next.domain === 'samples' ? chain(before, boundedOnSamples(next.stage)) : before),
    waveform,
  );
  const toAntennas = chain(toAmplifier, boundedOnSamples(amplifier.stage ?? passThrough()));
  return {
    streams,
    symbolBits,
    symbolsPerFrame,
    encoder,
    source,
    sampleCount,
    padding,
    power,
    toPoints,
    onSymbols,
    toAmplifier,
    toAntennas,
  };
}
