import bandShader from '../../../shaders/waveform/band.wgsl?raw';
import centreShader from '../../../shaders/waveform/centre.wgsl?raw';
import gatherNoiseShader from '../../../shaders/waveform/gather-noise.wgsl?raw';
import gatherShader from '../../../shaders/waveform/gather.wgsl?raw';
import keepBandShader from '../../../shaders/waveform/keep-band.wgsl?raw';
import { forwardFft, inverseFft } from '../../gpu/fft/transform.ts';
import type { Program } from '../../gpu/program.ts';
import { settle, type Samples } from '../../gpu/samples.ts';
import { pointwise, scaled, scattered, store, valueBuffer, type Sink, type Values } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { phasor, scale, scaleSignal, ZERO, type Complex, type Signal } from '../../theory/complex.ts';
import { dft, inverseDft } from '../../theory/dft.ts';
import { modulo, range } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import { gridOptions, makeGrid, type Grid } from './grid.ts';
import { pilotOptions, pilotsOf } from './layout.ts';
import { defineWaveform, type Bins, type Waveform } from './waveform.ts';

/** x[n] = Σ X[k]·exp(j2π·f[k]·n / points) / √N */
export function modulate(data: Signal, { points, frequencies }: Grid): Signal {
  const spectrum = new Array<Complex>(points).fill(ZERO);
  data.forEach((value, k) => (spectrum[modulo(frequencies[k], points)] = scale(value, 1 / Math.sqrt(data.length))));
  return inverseDft(spectrum);
}

function centred(program: Program, sink: Sink, { points, lowest }: Grid): Sink {
  if (sink.ignoresPhase) return sink;
  const shift = program.complexTable(range(points).map((time) => phasor(((lowest * time) % points) / points)));
  return { ...sink, consume: wgsl(centreShader, { next: sink.consume, shift }).get('consume') };
}

/** The band from its lowest subcarrier up. One without gaps, or with only DC's, needs no table. */
function laidOut(
  data: Values,
  program: Program,
  { subcarriers, lowest, width, dcNull, order, frequencies }: Grid,
): Values {
  const factor = 1 / Math.sqrt(subcarriers);
  if (width > subcarriers + Number(dcNull))
    return scattered(
      program,
      scaled(data, factor),
      frequencies.map((frequency) => frequency - lowest),
      width,
    );
  const externals = { SUBCARRIERS: subcarriers, BELOW: Math.abs(lowest), DC_NULL: dcNull, FFT_ORDER: order === 'fft' };
  return pointwise(data, bandShader, { ...externals, SCALE: f32(factor) }, width);
}

function modulateOnGpu(data: Values, program: Program, grid: Grid): Samples {
  const { points } = grid;
  const band = laidOut(data, program, grid);
  return {
    rows: data.rows,
    length: points,
    feed: (sink) => inverseFft(program, band, points, centred(program, sink, grid)),
  };
}

/** The FFT over all points, scaled so that the bin of a subcarrier holds its data. */
function fourierBins({ points, subcarriers }: Grid): Bins {
  const factor = Math.sqrt(subcarriers) / points;
  return {
    gpu: {
      analyse(samples, program) {
        if (samples.bins) return samples.bins;
        const { sink, values } = valueBuffer(program, samples);
        forwardFft(program, settle(program, samples), factor, sink);
        return values;
      },
      synthesise: (bins, program) => ({
        rows: bins.rows,
        length: points,
        bins,
        feed: (sink) => inverseFft(program, scaled(store(program, bins), 1 / Math.sqrt(subcarriers)), points, sink),
      }),
    },
    twin: {
      analyse: (samples) => scaleSignal(dft(samples), factor),
      synthesise: (bins) => scaleSignal(inverseDft(bins), 1 / Math.sqrt(subcarriers)),
    },
  };
}

/** The subcarriers in use, from a transform that stores only their band. */
function subcarriersOf(
  samples: Values,
  program: Program,
  { points, subcarriers, lowest, width, frequencies }: Grid,
): Values {
  const band = valueBuffer(program, { rows: samples.rows, length: width });
  const sizes = { POINTS: points, WIDTH: width, BELOW: Math.abs(lowest) };
  const consume = wgsl(keepBandShader, { ...sizes, keep: band.sink.consume }).get('consume');
  forwardFft(program, samples, Math.sqrt(subcarriers) / points, { consume });
  const positions = frequencies.map((frequency) => frequency - lowest);
  if (positions.every((position, k) => position === k)) return band.values;
  return pointwise(band.values, gatherShader, { bins: program.wordTable(positions) }, subcarriers);
}

export function ofdmOn(grid: Grid): Waveform {
  const bins = fourierBins(grid);
  const dataBins = lazy(() => grid.frequencies.map((frequency) => modulo(frequency, grid.points)));
  const inBand: Waveform['inBand'] = {
    gpu: (samples, program) =>
      samples.bins
        ? pointwise(samples.bins, gatherShader, { bins: program.wordTable(dataBins()) }, grid.subcarriers)
        : subcarriersOf(samples.values?.cheap ? samples.values : settle(program, samples), program, grid),
    twin(samples) {
      const spectrum = bins.twin.analyse(samples);
      return dataBins().map((bin) => spectrum[bin]);
    },
  };
  return {
    grid,
    bins,
    inBand,
    derived: { fftSize: grid.fftSize },
    gpu: (data, program) => ({
      output: modulateOnGpu(data, program, grid),
      receive: ({ signal, noise }) => ({
        signal: inBand.gpu(signal, program),
        noise: wgsl(gatherNoiseShader, { bins: program.wordTable(dataBins()), before: noise }).get('noise'),
      }),
    }),
    twin: (rows) => ({
      output: rows.map((data) => modulate(data, grid)),
      receive: ({ signal, noise }) => ({
        signal: signal.map(inBand.twin),
        noise: (row, k) => noise(row, dataBins()[k]),
      }),
    }),
  };
}

export const ofdm = defineWaveform({
  type: 'ofdm',
  help: 'One point on each subcarrier, through an oversampled inverse FFT',
  options: { ...gridOptions, ...pilotOptions },
  build(options, { transformed }) {
    const grid = makeGrid(options, transformed);
    return { ...ofdmOn(grid), pilots: pilotsOf(options, grid) };
  },
});
