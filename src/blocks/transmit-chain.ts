import { MAX_SAMPLES } from '../gpu/graph/transforms.ts';
import { refuse } from '../options/errors.ts';
import { greatestCommonDivisor, range, sum } from '../theory/integers.ts';
import { lazy } from '../theory/lazy.ts';
import type { Allocation } from './allocation/index.ts';
import type { PowerAmplifier } from './amplifier/amplifier.ts';
import { linearised, type Predistorter } from './amplifier/predistortion.ts';
import type { Channel } from './channel/channel.ts';
import type { Code, Codec } from './coding/code.ts';
import { framer } from './coding/framer.ts';
import type { Interleaver } from './coding/interleavers.ts';
import type { Scrambler } from './coding/scramblers.ts';
import type { Dmrs } from './dmrs.ts';
import type { ScaledBlock } from './front-end/index.ts';
import { layerMapping, layersOnAntennas, type Antennas } from './mimo/antennas.ts';
import { hasConstantModulus, hasZeroMean } from './modulation/constellation.ts';
import { mappedCorrelation, sampledCorrelation } from './modulation/correlation.ts';
import type { Modulation } from './modulation/mapper.ts';
import { framePower, normaliser, type FramePower, type FrameStatistics } from './power.ts';
import { twinRandomBits } from './random.ts';
import type { Receiver } from './receiver/index.ts';
import { amongData, type PilotSymbols, type SymbolPattern } from './receiver/pilot-symbols.ts';
import { SubcarrierResponse } from './receiver/response.ts';
import type { Reduction } from './reduction/reduction.ts';
import type { BitSource } from './source/bits.ts';
import { chain, passThrough, type Stage } from './stage.ts';
import { followedBy, type Step } from './step.ts';
import { addPrefix, periodOf } from './stream/prefix.ts';
import type { Shaping } from './waveform/extension.ts';
import type { Layout } from './waveform/layout.ts';
import type { Precoder } from './waveform/precoder.ts';
import type { Waveform } from './waveform/waveform.ts';
import type { Weighting } from './weighting/index.ts';

/** A closed loop has at least this many symbols, so that a symbol's two neighbours are not each other's. */
export const LEAST_LOOP_SYMBOLS = 4;

export interface Blocks {
  /** Noise is drawn for every sample, also where only that on the subcarriers in use matters. */
  readonly noiseOnSamples?: boolean;
  readonly source: BitSource;
  readonly scrambler: Scrambler;
  /** With the scrambler. */
  readonly code: Code;
  readonly interleaver: Interleaver;
  readonly modulation: Modulation;
  /** The DFT of SC-FDMA, or a method's matrix. */
  readonly precoder?: Precoder;
  readonly shaping?: Shaping;
  readonly allocation?: Allocation;
  readonly dmrs?: Dmrs;
  readonly weighting: Weighting;
  readonly layout: Layout;
  readonly waveform: Waveform;
  /** The methods on subcarriers first, and then the methods on samples. */
  readonly reductions: readonly Reduction[];
  readonly frontEnd: readonly ScaledBlock[];
  readonly predistorter?: Predistorter;
  readonly amplifier?: PowerAmplifier;
  readonly antennas: Antennas;
  readonly channel: Channel;
  readonly receiver: Receiver;
}

/** The transmitter's blocks, joined into one stage between each two taps. Stages that begin with the data depend on the codec. */
export interface TransmitChain {
  readonly symbolBits: number;
  /** On each antenna. */
  readonly symbolsPerCodeword: number;
  /** The code, for a measure that needs no decoder. */
  readonly encoder: Codec;
  /** The samples in a frame of `codewords` codewords. Refuses a frame that is too long. */
  readonly sampleCount: (codec: Codec, codewords: number) => number;
  /** For each point of a codeword's last symbol, the share of its bits that is padding. */
  readonly padding: () => readonly number[];
  /** What the code and the weights do to the mean power. The stages below scale it back to 1. */
  readonly power: () => FramePower;
  /** From the encoder's bits to the mapper's points. */
  readonly toPoints: () => Stage<'bits', 'symbols'>;
  /** From the mapper's points to what goes into the waveform. */
  readonly onSymbols: () => Stage<'symbols', 'symbols'>;
  /** The waveform, and the reduction methods on its samples. */
  readonly toSamples: Stage<'symbols', 'samples'>;
  /** The space-time code, the prefix and the window. Absent without a waveform. */
  readonly toStream?: Step<'rows'>;
  /** The blocks of the front end, which work on the stream. */
  readonly frontEnd: Stage<'samples', 'samples'>;
  /** The predistorter and the amplifier. */
  readonly amplify: Stage<'samples', 'samples'>;
  /** The memory of `frontEnd` and `amplify` together, in samples to each side. */
  readonly memory: number;
  /** Whether a block needs the stream. Otherwise any amplifier works on each symbol's samples, with the same result and less work. */
  readonly onStream: boolean;
  /** What the receiver knows of the transmitter's distortion and frequency response. Absent where that changes no decision. */
  readonly response?: SubcarrierResponse;
}

/** The memory of the front end, the predistorter and the amplifier, in samples to each side. */
export function streamMemory({
  frontEnd,
  predistorter,
  amplifier,
}: Pick<Blocks, 'frontEnd' | 'predistorter' | 'amplifier'>): number {
  return sum([...frontEnd, predistorter, amplifier].map((block) => block?.step.memory ?? 0));
}

/** Whether any block changes the time-domain samples. */
export function distorts({ amplifier, frontEnd, reductions }: Blocks): boolean {
  return amplifier !== undefined || frontEnd.length > 0 || reductions.some(({ domain }) => domain === 'samples');
}

/** The codewords, a power of 2, of a closed loop that is longer than the memory of the transmitter, and any echoes on the stream. */
export function loopCodewords(
  { waveform: { grid }, antennas }: Blocks,
  joined: TransmitChain,
  echoes?: number,
): number {
  if (!grid || (!joined.onStream && echoes === undefined)) return 1;
  const symbols = Math.max(LEAST_LOOP_SYMBOLS, 2 + Math.ceil(((echoes ?? 0) + 2 * joined.memory) / periodOf(grid)));
  return 2 ** Math.max(0, Math.ceil(Math.log2(symbols / (joined.symbolsPerCodeword * antennas.slots))));
}

/** Rounds a number of codewords up until their symbols fill whole periods of pilots and data. */
export function inWholePeriods(
  codewords: number,
  { symbolsPerCodeword }: TransmitChain,
  pattern?: SymbolPattern,
): number {
  const data = pattern ? pattern.period - pattern.pilots.length : 1;
  const step = data / greatestCommonDivisor(data, symbolsPerCodeword);
  return step * Math.ceil(codewords / step);
}

/** The same chain, with pilot symbols among its data symbols. */
export function withPilotSymbols(
  plain: TransmitChain,
  pilots: () => PilotSymbols | undefined,
  antennas: Antennas,
): TransmitChain {
  const onSymbols = lazy(() => {
    const sent = pilots();
    return sent ? chain(plain.onSymbols(), amongData(sent, antennas.transmitters)) : plain.onSymbols();
  });
  return { ...plain, onSymbols };
}

export function transmitChain(blocks: Blocks): TransmitChain {
  const { code, interleaver, modulation, precoder, weighting, layout, waveform, reductions, amplifier, antennas } =
    blocks;
  const { constellation } = modulation;
  const { bitsPerPoint } = constellation;
  const { layers } = antennas;
  const subcarriers = waveform.grid ? layout.dataPoints : Math.ceil(code.codedBits / bitsPerPoint);
  const symbolBits = subcarriers * bitsPerPoint;
  const symbolsPerCodeword = Math.ceil(code.codedBits / symbolBits);

  const sampleCount = ({ words }: Codec, codewords: number): number => {
    const samples =
      codewords * words * antennas.transmitters * symbolsPerCodeword * (waveform.grid?.samplesPerSymbol ?? subcarriers);
    if (samples <= MAX_SAMPLES) return samples;
    const fitting = Math.floor((code.dataBits * MAX_SAMPLES) / samples);
    return refuse(
      'code.frameBits',
      `${code.dataBits} makes a frame of ${samples} samples, and the limit is ${MAX_SAMPLES}. Use under ${fitting}, or less oversampling.`,
    );
  };
  const encoder = code.codec(false);
  sampleCount(encoder, 1);

  const cut = framer(code.codedBits, symbolBits, layers);
  const order: Stage<'bits', 'bits'>[] = interleaver.withinSymbols ? [cut, interleaver] : [interleaver, cut];
  const toSymbolBits = order.reduce(chain);
  const padding = lazy(() => {
    const mask = new Uint8Array(symbolBits).fill(1, code.codedBits - (symbolsPerCodeword - 1) * symbolBits);
    const [sent] = interleaver.withinSymbols ? interleaver.twin([mask], { seed: 0, index: 0 }).output : [mask];
    return range(subcarriers).map((k) => sum(sent.subarray(k * bitsPerPoint, (k + 1) * bitsPerPoint)) / bitsPerPoint);
  });
  const correlation = (): FrameStatistics['correlation'] => {
    const spectrumMatters = precoder !== undefined && (weighting.weights !== undefined || Boolean(precoder.oblique));
    if (blocks.source.ones !== undefined && (spectrumMatters || !hasConstantModulus(constellation))) {
      const stage =
        encoder.makes === 'symbols'
          ? encoder
          : chain<'data', 'bits', 'symbols'>(chain<'data', 'bits', 'bits'>(encoder, toSymbolBits), modulation);
      return sampledCorrelation((index) => {
        const frame = { seed: 0, index };
        const { output } = stage.twin(blocks.source.twin(frame, layers, encoder.sourceBits), frame);
        return output.filter((_, row) => row % layers === 0);
      });
    }
    if (encoder.makes === 'symbols') return spectrumMatters ? [encoder.correlation()] : undefined;
    if ((!code.facts && hasZeroMean(constellation)) || (hasConstantModulus(constellation) && !spectrumMatters))
      return undefined;
    const stage = chain<'data', 'bits', 'bits'>(encoder, toSymbolBits);
    return mappedCorrelation(modulation, (index) => {
      const frame = { seed: 0, index };
      const { output } = stage.twin(twinRandomBits(frame, 'data', layers, encoder.sourceBits), frame);
      return output.filter((_, row) => row % layers === 0);
    });
  };
  const power = lazy(() =>
    framePower({
      symbols: symbolsPerCodeword,
      correlation: correlation(),
      padding: padding(),
      precoder,
      weights: weighting.weights,
    }),
  );
  const toPoints = (): Stage<'bits', 'symbols'> =>
    chain(chain<'bits', 'bits', 'symbols'>(toSymbolBits, modulation), normaliser(power().mapped));
  const onSymbols = lazy(() =>
    [
      layerMapping(layers),
      precoder ?? passThrough<'symbols'>(),
      chain<'symbols', 'symbols', 'symbols'>(weighting, normaliser(power().weightingGain)),
      layout,
      antennas.precode?.(blocks.channel.gains) ?? layersOnAntennas,
      ...reductions.flatMap((method) => (method.domain === 'symbols' ? method.stage : [])),
    ].reduce(chain),
  );
  const toSamples = reductions.reduce<Stage<'symbols', 'samples'>>(
    (before, next) => (next.domain === 'samples' ? chain(before, next.stage) : before),
    waveform,
  );
  const { grid } = waveform;
  const toStream = grid && followedBy(antennas.encode(true), addPrefix(grid, antennas.transmitters));
  const { predistorter } = blocks;
  const frontEnd = blocks.frontEnd
    .map(({ scaling, step }) => scaling.stage(step))
    .reduce(chain, passThrough<'samples'>());
  const amplify = amplifier?.scaling.stage(linearised(amplifier, predistorter)) ?? passThrough();
  const memory = streamMemory(blocks);
  const onStream =
    memory > 0 ||
    blocks.frontEnd.length > 0 ||
    (amplifier !== undefined && (Boolean(grid?.windowSamples) || amplifier.needsStream || Boolean(predistorter)));

  // Without a code or an equaliser over several subcarriers, a decision is the nearest point whatever the noise.
  const weighsByNoise =
    code.facts !== undefined || precoder !== undefined || reductions.some(({ detected }) => detected);
  const response =
    grid && (memory > 0 || (distorts(blocks) && weighsByNoise && !waveform.constantEnvelope))
      ? new SubcarrierResponse(grid.subcarriers, memory > 0)
      : undefined;
  const sizes = { symbolBits, symbolsPerCodeword, sampleCount };
  return {
    ...sizes,
    encoder,
    padding,
    power,
    toPoints,
    onSymbols,
    toSamples,
    toStream,
    frontEnd,
    amplify,
    memory,
    onStream,
    response,
  };
}
