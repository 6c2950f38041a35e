import segmentShader from '../../../shaders/measures/segment.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { randomBits, twinRandomWords } from '../../blocks/random.ts';
import { periodOf } from '../../blocks/stream/prefix.ts';
import { rootTable } from '../../gpu/fft/first-pass.ts';
import { forwardTransform } from '../../gpu/graph/transforms.ts';
import { computed } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { scale } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { range } from '../../theory/integers.ts';
import { antennasApart, gridOf, transformCost, transmitterCost, type Job, type SpectraLayout } from '../measure.ts';
import type { ChannelPlan } from './bands.ts';
import { EnvelopeSums } from './envelope.ts';
import { BandSums, ChannelSums } from './periodogram.ts';

/** A segment is this many symbols long, so its bins are a quarter of a subcarrier wide. */
const SEGMENT_SYMBOLS = 4;
const SEGMENTS = 10;

export interface Welch {
  readonly job: Job;
  /** The density in each band; 1 is that of the subcarriers, if no power lay between or beyond them. */
  readonly bands?: BandSums;
  readonly envelope: EnvelopeSums;
  readonly channels?: ChannelSums;
  readonly layout: SpectraLayout;
}

/** Welch's estimate with a Hann window. A frame is a stream that is long enough for its segments. */
export function welch(link: Link, channel: ChannelPlan | undefined, wantsBands: boolean): Welch {
  const grid = gridOf(link);
  const { samplesPerSymbol, subcarriers } = grid;
  const period = periodOf(grid);
  const { transmitters } = link.antennas;
  const length = SEGMENT_SYMBOLS * samplesPerSymbol;
  const slots = link.symbolsPerCodeword * link.antennas.slots;
  const transmitter = link.transmitter(Math.ceil(((SEGMENTS + 1) * length) / 2 / period / slots), true);
  const symbols = transmitter.symbols * link.antennas.slots;
  const rows = transmitters * SEGMENTS;
  // The mean square of the window is 3/8.
  const gain = Math.sqrt(subcarriers / samplesPerSymbol / ((3 / 8) * length));
  const bins = { length, binWidth: 1 / SEGMENT_SYMBOLS };
  const allBands = new BandSums(bins);
  const bands = wantsBands ? allBands : undefined;
  const bandCounters = bands?.sums.counters ?? 0;
  const envelope = new EnvelopeSums(link.amplifier, bandCounters);
  const counters = bandCounters + envelope.counters;
  const channels = channel && new ChannelSums(channel, bins, counters, antennasApart(link));
  // The segments cover some 22 symbols, and a long codeword's later symbols may differ from its first.
  const randomStart = link.codeSpansSymbols || link.dmrs !== undefined;

  const job: Job = {
    counters: counters + (channels?.sums.counters ?? 0),
    costPerFrame:
      4 * rows * transformCost(length) + ((symbols / transmitters) * transmitterCost(link)) / link.symbolsPerFrame,
    samplesPerFrame: symbols,
    gpu(program) {
      const { at } = transmitter.gpu(program);
      const [input, output] = link.onStream ? [at.frontEnd(), at.stream()] : [at.unamplified(), at.samples()];
      envelope.gpu(program, input, output);
      const stream = at.stream();
      const sizes = { LENGTH: length, PERIOD: period, SEGMENTS, ANTENNAS: transmitters, SYMBOLS: symbols };
      const start = { RANDOM_START: randomStart, start: randomBits('start', 1, 32).vector };
      const load = wgsl(segmentShader, { ...sizes, ...start, stream, roots: rootTable(program, length) }).get('load');
      const segments = computed({ antenna: transmitters, segment: SEGMENTS, sample: length }, load);
      const spectra = forwardTransform(program, segments, { scale: gain });
      bands?.gpu(program, spectra);
      channels?.gpu(program, spectra);
    },
    twin(frame, tally) {
      const first = randomStart ? (twinRandomWords(frame, 'start', 0, 1)[0] % symbols) * period : 0;
      const { at } = transmitter.twin(frame);
      const [input, output] = link.onStream ? [at.frontEnd(), at.stream()] : [at.unamplified(), at.samples()];
      envelope.twin(tally, frame, input.flat(), output.flat());
      const spectra = at.stream().flatMap((stream) => {
        const segment = (start: number): typeof stream =>
          range(length).map((n) =>
            scale(stream[(first + start + n) % stream.length], gain * Math.sin((Math.PI * n) / length) ** 2),
          );
        return range(SEGMENTS).map((i) => dft(segment((i * length) / 2)));
      });
      bands?.twin(tally, frame, spectra);
      channels?.twin(tally, frame, spectra);
    },
  };
  const layout = { frequencies: allBands.frequencies, bandCounters, envelopeCounters: envelope.counters, channel };
  return { job, bands, envelope, channels, layout };
}
