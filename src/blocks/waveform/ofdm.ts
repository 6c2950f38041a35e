import bandShader from '../../../shaders/waveform/band.wgsl?raw';
import centreShader from '../../../shaders/waveform/centre.wgsl?raw';
import { inverseFft } from '../../gpu/fft/transform.ts';
import type { Program } from '../../gpu/program.ts';
import type { Samples } from '../../gpu/samples.ts';
import { pointwise, type Sink, type Values } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { phasor, scale, ZERO, type Complex, type Signal } from '../../theory/complex.ts';
import { inverseDft } from '../../theory/dft.ts';
import { modulo, range } from '../../theory/integers.ts';
import { gridOptions, makeGrid, type Grid } from './grid.ts';
import { defineWaveform } from './waveform.ts';

/** x[n] = Σ X[k]·exp(j2π·f[k]·n / points) / √N */
export function modulate(data: Signal, { points, frequencies }: Grid): Signal {
  const spectrum = new Array<Complex>(points).fill(ZERO);
  data.forEach((value, k) => (spectrum[modulo(frequencies[k], points)] = scale(value, 1 / Math.sqrt(data.length))));
  return inverseDft(spectrum);
}

function centred(program: Program, sink: Sink, { points, below }: Grid): Sink {
  if (sink.ignoresPhase) return sink;
  const shift = program.complexTable(range(points).map((time) => phasor(-((below * time) % points) / points)));
  return { ...sink, consume: wgsl(centreShader, { next: sink.consume, shift }).get('consume') };
}

function modulateOnGpu(data: Values, program: Program, grid: Grid): Samples {
  const { subcarriers, below, dcNull, order, points } = grid;
  const externals = {
    SUBCARRIERS: subcarriers,
    BELOW: below,
    DC_NULL: dcNull,
    FFT_ORDER: order === 'fft',
    SCALE: f32(1 / Math.sqrt(subcarriers)),
  };
  const band = pointwise(data, bandShader, externals, subcarriers + Number(dcNull));
  return {
    rows: data.rows,
    length: points,
    feed: (sink) => inverseFft(program, band, points, centred(program, sink, grid)),
  };
}

export const ofdm = defineWaveform({
  type: 'ofdm',
  help: 'One point on each subcarrier, through an oversampled inverse FFT',
  options: gridOptions,
  build(options) {
    const grid = makeGrid(options);
    return {
      grid,
      derived: { fftSize: grid.fftSize },
      gpu: (data, program) => modulateOnGpu(data, program, grid),
      twin: (rows) => rows.map((data) => modulate(data, grid)),
    };
  },
});
