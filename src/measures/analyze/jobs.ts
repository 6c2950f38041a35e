import { d } from 'typegpu';
import shader from '../../../shaders/measures/recording.wgsl?raw';
import { recordedBlocks } from '../../blocks/source/chain.ts';
import type { RecordedSource } from '../../blocks/source/index.ts';
import type { Frame } from '../../blocks/stage.ts';
import { inSeries, type StreamStep } from '../../blocks/stream/stream-step.ts';
import { angles } from '../../gpu/angles.ts';
import { forwardFft } from '../../gpu/fft/transform.ts';
import type { Program } from '../../gpu/program.ts';
import { loader, sliced, store, type Values } from '../../gpu/values.ts';
import { reading, wgsl, writing, type Declaration, type Externals } from '../../gpu/wgsl.ts';
import { meanPower, peakPower, power, scale, subtract, type Signal } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { range, sum } from '../../theory/integers.ts';
import { BINS, recorder, twinRecord } from '../ccdf/histogram.ts';
import type { Rows } from '../drive/rows.ts';
import { transformCost, type Job, type Tally } from '../measure.ts';
import { Sums } from '../sums.ts';
import { blockingOf, type Blocking, type Cuts } from './cuts.ts';

/** Groups of frames, for the intervals of the spectrum and the EVM. */
const GROUPS = 8;
const HISTOGRAMS = 3;
const LEAST_SYMBOL_BLOCK = 4096;

/** A recording's blocks before and after some steps. */
interface Signals extends Required<Pick<Job, 'upload'>> {
  gpu(program: Program): Externals;
  /** As far as the recording goes. */
  twin(frame: Frame): Record<'original' | 'signal', Signal>;
}

/** A recording's blocks, with `overlap` more samples at their ends, and then margins for that much memory. */
export function recordedRows(
  source: RecordedSource,
  blocking: Blocking,
  memory: number,
  overlap = 0,
): Rows & Required<Pick<Rows, 'upload' | 'extent'>> {
  const factor = source.options.oversampling;
  const { block, frames, last } = blocking;
  const margin = Math.ceil(memory / factor);
  const blocks = recordedBlocks(source, block / factor, (block + overlap) / factor + 2 * margin, -margin);
  return {
    ...{ upload: blocks.upload, costPerFrame: 64 * block, extent: { first: margin * factor, block, frames, last } },
    gpu: (program) => blocks.gpu(program),
    twin: (frame) => [blocks.twin(frame)],
  };
}

function signalsOf(source: RecordedSource, steps: readonly StreamStep[], blocking: Blocking, overlap = 0): Signals {
  const { block, frames, last, samples } = blocking;
  const all = inSeries(steps);
  const rows = recordedRows(source, blocking, all.memory, overlap);
  const { first } = rows.extent;
  return {
    upload: rows.upload,
    gpu(program) {
      const original = rows.gpu(program);
      const signal = steps.reduce((values, step) => store(program, step.gpu(values, program)), original);
      const inner = (values: Values): Declaration => loader(program, sliced(values, first, block + overlap));
      const sizes = { BLOCK: block, FRAMES: frames, LAST: last, DISTORTS: steps.length > 0 };
      return { ...sizes, original: inner(original), signal: inner(signal), record: recorder(program) };
    },
    twin(frame) {
      const [original] = rows.twin(frame);
      const end = first + Math.min(block + overlap, samples - frame.index * block);
      return { original: original.slice(first, end), signal: all.twin(original, frame).slice(first, end) };
    },
  };
}

/** A job whose tally begins with histograms of the samples' powers, and the sums that follow it. */
export interface SampleCount extends Record<'moments' | 'envelope' | 'densities' | 'spectrogram', Sums> {
  readonly job: Job;
}

/** The tally of a `SampleCount` as one histogram. */
export function sampleHistogram(tally: Tally): Tally {
  const counters = new Float64Array(BINS);
  for (let i = 0; i < HISTOGRAMS * BINS; i++) counters[i % BINS] += tally.counters[i];
  return { ...tally, counters };
}

/** Counts every sample after some steps. Without `withSpectrum`, it is a pass that only finds their level. */
export function sampleCount(
  source: RecordedSource,
  steps: readonly StreamStep[],
  cuts: Cuts,
  withSpectrum: boolean,
): SampleCount {
  const { block, segment, segments, run, runsPerCell, columns, framesPerSlice } = cuts;
  const signals = signalsOf(source, steps, cuts, segment / 2);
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
  // The bins of a segment then add up to its power, since the mean square of the window is 3/8.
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
    counters,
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
      if (!withSpectrum) return;
      const shape = { rows: segments, length: segment };
      const load = wgsl(shader, { ...shared, ...angles }).get('segment');
      const periodograms = program.scratch(d.f32, segments * segment);
      const consume = wgsl(shader, { LENGTH: segment, periodograms: writing(periodograms) }).get('storePower');
      forwardFft(program, { ...shape, cheap: true, load: () => load }, gain, { consume, ignoresPhase: true });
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
      const { original, signal } = signals.twin(frame);
      signal.slice(0, block).forEach((y, n) => {
        const x = original[n];
        twinRecord(tally, Math.floor(frame.index / 8) % HISTOGRAMS, power(y));
        envelope.twin(tally, frame, Math.floor((frame.index * block + n) / run / runsPerCell), power(y) / run);
        const terms = steps.length > 0 ? [x, y, subtract(y, x), subtract(y, { re: -x.im, im: x.re })] : [];
        terms.forEach((term, i) => moments.twin(tally, frame, i, power(term) / run));
      });
      if (withSpectrum) twinSpectrum(signal, frame, tally);
    },
  };
  return { job, moments, envelope, densities, spectrogram };
}

/** Counts the PAPR of each whole symbol into a histogram. */
export function symbolCount(
  source: RecordedSource,
  steps: readonly StreamStep[],
  symbolLength: number,
): { job: Job; frames: number } {
  const symbols = Math.ceil(LEAST_SYMBOL_BLOCK / symbolLength);
  const blocking = blockingOf(source, symbols * symbolLength);
  const signals = signalsOf(source, steps, blocking);
  const length = blocking.block / symbols;
  const job: Job = {
    ...{ counters: BINS, costPerFrame: 16 * blocking.block, samplesPerFrame: 0, upload: signals.upload },
    gpu: (program) =>
      program.each('symbols', wgsl(shader, { ...signals.gpu(program), SYMBOL: length }).get('countSymbol'), 1, symbols),
    twin(frame, tally) {
      const { signal } = signals.twin(frame);
      for (let start = 0; start + length <= signal.length; start += length) {
        const symbol = signal.slice(start, start + length);
        if (meanPower(symbol) > 0) twinRecord(tally, 0, peakPower(symbol) / meanPower(symbol));
      }
    },
  };
  return { job, frames: blocking.frames };
}
