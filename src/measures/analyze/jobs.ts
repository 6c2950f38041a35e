import { d } from 'typegpu';
import shader from '../../../shaders/measures/recording.wgsl?raw';
import type { Frame } from '../../blocks/frame.ts';
import { INTERPOLATION_MARGIN } from '../../blocks/source/chain.ts';
import type { RecordedSource } from '../../blocks/source/index.ts';
import type { StreamStep } from '../../blocks/stream/stream-step.ts';
import { angles } from '../../gpu/angles.ts';
import { forwardTransform } from '../../gpu/graph/transforms.ts';
import { computed } from '../../gpu/graph/values.ts';
import { f32, reading, wgsl, writing } from '../../gpu/wgsl.ts';
import { meanPower, peakPower, power, scale, type Signal } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { range, sum } from '../../theory/integers.ts';
import { BINS, recorder, twinBinOf, twinRecord } from '../ccdf/histogram.ts';
import { gainTerms } from '../drive/mean-gain.ts';
import { transformCost, type Job, type Part, type Tally } from '../measure.ts';
import { Sums } from '../sums.ts';
import { blockingOf, type Cuts } from './cuts.ts';
import { factorForPeaks, signalsOf, type Path } from './signals.ts';

/** Groups of frames, for the intervals of the spectrum and the EVM. */
const GROUPS = 8;
const HISTOGRAMS = 3;
const LEAST_SYMBOL_BLOCK = 4096;
/** The highest peak lies between two samples whose mean power is over this share of the highest sample's. A sinc pulse has 0.4. */
const NEAR_PEAK = 0.25;

/** A job whose tally begins with histograms of the samples' powers, and the sums that follow it. */
export interface SampleCount extends Record<'moments' | 'envelope' | 'densities' | 'spectrogram', Sums> {
  readonly job: Job;
  /** The first counter of the histogram of the highest values between the samples, where there is one. */
  readonly between?: number;
}

/** The tally of a `SampleCount` as one histogram. */
export function sampleHistogram(tally: Tally): Tally {
  const counters = new Float64Array(BINS);
  for (let i = 0; i < HISTOGRAMS * BINS; i++) counters[i % BINS] += tally.counters[i];
  return { ...tally, counters };
}

/** Counts every sample at the end of a path. Without `withSpectrum`, the pass only finds the signal's level. */
export function sampleCount(path: Path, cuts: Cuts, withSpectrum = true): SampleCount {
  const { source, steps } = path;
  const { block, segment, segments, run, runsPerCell, columns, framesPerSlice } = cuts;
  const factor = withSpectrum ? factorForPeaks(source) : 1;
  const signals = signalsOf(path, cuts, segment / 2, factor);
  const { peakPower: peak = 1, meanPower: mean = 1 } = source.facts ?? {};
  // A signal that has been changed may peak anywhere from its mean power up.
  const threshold = NEAR_PEAK * (steps.length > 0 ? 1 : peak / mean);
  let counters = HISTOGRAMS * BINS;
  const nextSums = (quantities: number, groups: number): Sums => {
    const sums = new Sums(quantities, groups, counters);
    counters += sums.counters;
    return sums;
  };
  const [moments, envelope] = [nextSums(4, GROUPS), nextSums(cuts.cells, 1)];
  const [densities, spectrogram] = [
    nextSums(withSpectrum ? segment : 0, GROUPS),
    nextSums(withSpectrum ? cuts.slices * columns : 0, 1),
  ];
  const between = counters;
  // With this gain a segment's bins add up to its power, since the Hann window's mean square is 3/8.
  const gain = Math.sqrt(8 / 3) / segment;

  const twinSpectrum = (signal: Signal, frame: Frame, tally: Float64Array): void => {
    const starts = range(segments)
      .map((i) => (i * segment) / 2)
      .filter((start) => start + segment <= signal.length);
    const spectra = starts.map((start) =>
      dft(range(segment).map((n) => scale(signal[start + n], gain * Math.sin((Math.PI * n) / segment) ** 2))),
    );
    for (const band of range(segment)) {
      const total = sum(spectra.map((spectrum) => power(spectrum[(band + segment / 2) % segment]))) / segments;
      densities.twin(tally, frame, band, total);
      spectrogram.twin(
        tally,
        frame,
        Math.floor(frame.index / framesPerSlice) * columns + Math.floor(band / (segment / columns)),
        total,
      );
    }
  };

  const job: Job = {
    counters: counters + (factor > 1 ? BINS : 0),
    costPerFrame: 8 * segments * transformCost(segment),
    samplesPerFrame: withSpectrum ? (source.facts?.samples ?? 0) / Math.max(1, cuts.frames) : 0,
    upload: signals.upload,
    gpu(program) {
      const shared = { ...signals.gpu(program), LENGTH: segment, SEGMENTS: segments };
      const sums = { addMoment: moments.gpu(program), addEnvelope: envelope.gpu(program) };
      program.each(
        'samples',
        wgsl(shader, { ...shared, ...sums, HISTOGRAMS, RUN: run, RUNS_PER_CELL: runsPerCell }).get('countRun'),
        1,
        block / run,
      );
      if (factor > 1) {
        const peaks = {
          record: recorder(program, between),
          THRESHOLD: f32(threshold),
          MARGIN: INTERPOLATION_MARGIN,
          RUN: run,
        };
        program.each('between-samples', wgsl(shader, { ...shared, ...peaks }).get('countBetween'), 1, block / run);
      }
      if (!withSpectrum) return;
      const windowed = computed(
        { segment: segments, sample: segment },
        wgsl(shader, { ...shared, ...angles }).get('segment'),
      );
      const periodograms = program.scratch(d.f32, segments * segment);
      const consume = wgsl(shader, { LENGTH: segment, periodograms: writing(periodograms) }).get('storePower');
      program.drain(forwardTransform(program, windowed, { scale: gain }), { consume, ignoresPhase: true });
      const bands = {
        addDensity: densities.gpu(program),
        addSpectrogram: spectrogram.gpu(program),
        periodograms: reading(periodograms),
      };
      program.each(
        'welch',
        wgsl(shader, { ...shared, ...bands, COLUMNS: columns, FRAMES_PER_SLICE: framesPerSlice }).get('addBand'),
        1,
        segment,
      );
    },
    twin(frame, tally) {
      const { original, signal, fine } = signals.twin(frame);
      signal.slice(0, block).forEach((y, n) => {
        const x = original[n];
        twinRecord(tally, Math.floor(frame.index / 8) % HISTOGRAMS, power(y));
        envelope.twin(tally, frame, Math.floor((frame.index * block + n) / run / runsPerCell), power(y) / run);
        const terms = steps.length > 0 ? gainTerms(x, y) : [];
        terms.forEach((term, i) => moments.twin(tally, frame, i, term / run));
        const time = frame.index * block + n;
        const inside = time >= INTERPOLATION_MARGIN && time + INTERPOLATION_MARGIN < cuts.samples;
        if (factor > 1 && inside && (power(y) + power(signal[n + 1])) / 2 > threshold)
          tally[between + twinBinOf(peakPower(fine().slice(n * factor, (n + 1) * factor)))]++;
      });
      if (withSpectrum) twinSpectrum(signal, frame, tally);
    },
  };
  return { job, moments, envelope, densities, spectrogram, between: factor > 1 ? between : undefined };
}

/** A pass that finds the level of a recording after some steps. */
export function levelJob(source: RecordedSource, steps: readonly StreamStep[], cuts: Cuts): Job {
  return sampleCount({ source, steps }, cuts, false).job;
}

/** What is counted of each whole symbol: its peak at 4× oversampling, or each sample; against its own mean power, or the recording's. */
export interface SymbolStatistic {
  readonly statistic: 'peak' | 'sample';
  readonly normalisation: 'symbol' | 'ensemble';
}

/** Counts a ratio of each whole symbol, or of its samples, into a histogram. */
export function symbolCount(path: Path, symbolLength: number, { statistic, normalisation }: SymbolStatistic): Part {
  const symbols = Math.ceil(LEAST_SYMBOL_BLOCK / symbolLength);
  const blocking = blockingOf(path.source, symbols * symbolLength);
  const factor = statistic === 'peak' ? factorForPeaks(path.source) : 1;
  const signals = signalsOf(path, blocking, 0, factor);
  const length = blocking.block / symbols;
  const [ownMean, everySample] = [normalisation === 'symbol', statistic === 'sample'];
  const job: Job = {
    counters: BINS,
    costPerFrame: 16 * factor * blocking.block,
    samplesPerFrame: 0,
    upload: signals.upload,
    gpu(program) {
      const module = wgsl(shader, {
        ...signals.gpu(program),
        SYMBOL: length,
        OWN_MEAN: ownMean,
        EVERY_SAMPLE: everySample,
      });
      program.each('symbols', module.get('countSymbol'), 1, symbols);
    },
    twin(frame, tally) {
      const { signal, fine } = signals.twin(frame);
      for (let start = 0; start + length <= signal.length; start += length) {
        const symbol = fine().slice(start * factor, (start + length) * factor);
        const mean = meanPower(symbol);
        if (meanPower(signal.slice(start, start + length)) === 0) continue;
        for (const own of everySample ? symbol.map(power) : [peakPower(symbol)])
          twinRecord(tally, 0, ownMean ? own / mean : own);
      }
    },
  };
  return { job, frames: blocking.frames };
}
