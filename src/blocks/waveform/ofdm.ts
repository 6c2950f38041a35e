import gatherShader from '../../../shaders/waveform/gather.wgsl?raw';
import { forwardTransform, inverseTransform } from '../../gpu/graph/transforms.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { scale, scaleSignal, ZERO, type Complex, type Signal } from '../../theory/complex.ts';
import { dft, inverseDft } from '../../theory/dft.ts';
import { modulo } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import { allocated } from '../allocation/grid.ts';
import { estimateOf } from '../stage.ts';
import { gridOptions, makeGrid, type Grid } from './grid.ts';
import { pilotOptions, pilotsOf } from './layout.ts';
import { defineWaveform, type Bins, type Waveform } from './waveform.ts';

/** x[n] = Σ X[k]·exp(j2π·f[k]·n / points) / √N */
export function modulate(data: Signal, { samplesPerSymbol, frequencies }: Grid): Signal {
  const spectrum = new Array<Complex>(samplesPerSymbol).fill(ZERO);
  data.forEach(
    (value, k) => (spectrum[modulo(frequencies[k], samplesPerSymbol)] = scale(value, 1 / Math.sqrt(data.length))),
  );
  return inverseDft(spectrum);
}

/** The FFT over all points, scaled so that the bin of a subcarrier holds its data. */
function fourierBins({ samplesPerSymbol, subcarriers }: Grid): Bins {
  const factor = Math.sqrt(subcarriers) / samplesPerSymbol;
  return {
    gpu: {
      analyse: (samples, program) => forwardTransform(program, samples, { scale: factor }),
      synthesise: (bins) => inverseTransform(bins, samplesPerSymbol, { scale: 1 / Math.sqrt(subcarriers) }),
    },
    twin: {
      analyse: (samples) => scaleSignal(dft(samples), factor),
      synthesise: (bins) => scaleSignal(inverseDft(bins), 1 / Math.sqrt(subcarriers)),
    },
  };
}

export function ofdmOn(grid: Grid): Waveform {
  const { samplesPerSymbol, subcarriers, frequencies } = grid;
  const bins = fourierBins(grid);
  const dataBins = lazy(() => frequencies.map((frequency) => modulo(frequency, samplesPerSymbol)));
  const inBand: Waveform['inBand'] = {
    gpu: (samples, program) =>
      forwardTransform(program, samples, { frequencies, scale: Math.sqrt(subcarriers) / samplesPerSymbol }),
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
      output: inverseTransform(data, samplesPerSymbol, { frequencies, scale: 1 / Math.sqrt(subcarriers) }),
      receive: ({ signal, noise }) =>
        estimateOf(
          inBand.gpu(signal, program),
          wgsl(gatherShader, { bins: program.wordTable(dataBins()), before: noise }).get('gatheredNoise'),
        ),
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
  build(options, { transformed, allocation }) {
    const grid = allocated(makeGrid(options, transformed), allocation);
    return { ...ofdmOn(grid), onePointPerSubcarrier: true, pilots: pilotsOf(options, grid) };
  },
});
