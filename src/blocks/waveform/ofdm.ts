import gatherShader from '../../../shaders/waveform/gather.wgsl?raw';
import ofdmShader from '../../../shaders/waveform/ofdm.wgsl?raw';
import { angles } from '../../gpu/angles.ts';
import { addFilterPasses } from '../../gpu/fft/filter-passes.ts';
import { forwardFft, inverseFft, prunedForwardFft, transformInput } from '../../gpu/fft/transform.ts';
import type { Program } from '../../gpu/program.ts';
import { storeSamples, type Samples } from '../../gpu/samples.ts';
import { pointwise, scaled, scattered, store, valueBuffer, type Sink, type Values } from '../../gpu/values.ts';
import { f32, wgsl, type Externals } from '../../gpu/wgsl.ts';
import { scale, scaleSignal, ZERO, type Complex, type Signal } from '../../theory/complex.ts';
import { dft, inverseDft } from '../../theory/dft.ts';
import { modulo } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import { allocated } from '../allocation/grid.ts';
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

/** What ofdm.wgsl needs to move a band between DC and its place. */
function bandExternals({ samplesPerSymbol, lowest, width }: Grid): Externals {
  const below = modulo(-lowest, samplesPerSymbol);
  const turn = (2 ** 32 * below) / samplesPerSymbol;
  const sizes = { POINTS: samplesPerSymbol, WIDTH: width, BELOW: below };
  return { ...angles, ...sizes, WHOLE: Math.floor(turn), FRACTION: f32(turn % 1) };
}

function centred(sink: Sink, grid: Grid): Sink {
  if (sink.ignoresPhase) return sink;
  return {
    ...sink,
    consume: wgsl(ofdmShader, { ...bandExternals(grid), next: sink.consume }).get('centre'),
  };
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
  const externals = { SUBCARRIERS: subcarriers, BELOW: subcarriers >> 1, DC_NULL: dcNull, FFT_ORDER: order === 'fft' };
  const band = pointwise(data, [ofdmShader, 'onBand'], { ...externals, SCALE: f32(factor) }, width);
  const inOrder = !dcNull && order !== 'fft';
  return {
    ...band,
    constellation: inOrder && data.constellation ? scaleSignal(data.constellation, factor) : undefined,
  };
}

function modulateOnGpu(data: Values, program: Program, grid: Grid): Samples {
  const { samplesPerSymbol } = grid;
  const feed = (sink: Sink): void => {
    const input = sink.ignoresPhase ? data : transformInput(program, data);
    inverseFft(program, laidOut(input, program, grid), samplesPerSymbol, centred(sink, grid));
  };
  return { rows: data.rows, length: samplesPerSymbol, subcarriers: data, powers: data.signalPowers, feed };
}

/** The FFT over all points, scaled so that the bin of a subcarrier holds its data. */
function fourierBins({ samplesPerSymbol, subcarriers, frequencies }: Grid): Bins {
  const factor = Math.sqrt(subcarriers) / samplesPerSymbol;
  return {
    gpu: {
      analyse(samples, program) {
        if (samples.bins) return samples.bins;
        if (samples.subcarriers)
          return scattered(
            program,
            samples.subcarriers,
            frequencies.map((f) => modulo(f, samplesPerSymbol)),
            samplesPerSymbol,
          );
        const { sink, values } = valueBuffer(program, samples);
        forwardFft(program, storeSamples(program, samples), factor, sink);
        return values;
      },
      synthesise: (bins, program) => ({
        rows: bins.rows,
        length: samplesPerSymbol,
        bins,
        feed: (sink) =>
          inverseFft(program, scaled(store(program, bins), 1 / Math.sqrt(subcarriers)), samplesPerSymbol, sink),
      }),
    },
    twin: {
      analyse: (samples) => scaleSignal(dft(samples), factor),
      synthesise: (bins) => scaleSignal(inverseDft(bins), 1 / Math.sqrt(subcarriers)),
    },
  };
}

function positionsOf({ frequencies, lowest }: Grid): number[] {
  return frequencies.map((frequency) => frequency - lowest);
}

/** The subcarriers in use, in the order of the data. */
function offBand(band: Values, program: Program, grid: Grid): Values {
  const positions = positionsOf(grid);
  if (positions.every((position, k) => position === k)) return band;
  return pointwise(band, gatherShader, { bins: program.wordTable(positions) }, grid.subcarriers);
}

/** The band's bins, from a transform that stores no others. */
function bandOf(samples: Values, program: Program, grid: Grid): Values {
  const { samplesPerSymbol, subcarriers, width } = grid;
  const [externals, factor] = [bandExternals(grid), Math.sqrt(subcarriers) / samplesPerSymbol];
  const pruned = prunedForwardFft(program, pointwise(samples, [ofdmShader, 'uncentred'], externals), width, factor);
  if (pruned) return pruned;

  const band = valueBuffer(program, { rows: samples.rows, length: width });
  const consume = wgsl(ofdmShader, { ...externals, keep: band.sink.consume }).get('keepBand');
  forwardFft(program, samples, factor, { consume });
  return band.values;
}

function filterPasses(grid: Grid): Waveform['filterPasses'] {
  return (data, passes, program) => {
    const band = { points: grid.samplesPerSymbol, inUse: new Set(positionsOf(grid)) };
    const input = data.constellation ? data : transformInput(program, data);
    const filtered = addFilterPasses(program, laidOut(input, program, grid), band, passes);
    if (!filtered) return undefined;
    const subcarriers = scaled(offBand(filtered.band, program, grid), Math.sqrt(grid.subcarriers));
    return { passes: filtered.passes, subcarriers: { ...subcarriers, signalPowers: filtered.powers } };
  };
}

export function ofdmOn(grid: Grid): Waveform {
  const bins = fourierBins(grid);
  const dataBins = lazy(() => grid.frequencies.map((frequency) => modulo(frequency, grid.samplesPerSymbol)));
  const inBand: Waveform['inBand'] = {
    gpu: (samples, program) =>
      samples.bins
        ? pointwise(samples.bins, gatherShader, { bins: program.wordTable(dataBins()) }, grid.subcarriers)
        : offBand(
            bandOf(samples.values?.cheap ? samples.values : storeSamples(program, samples), program, grid),
            program,
            grid,
          ),
    twin(samples) {
      const spectrum = bins.twin.analyse(samples);
      return dataBins().map((bin) => spectrum[bin]);
    },
  };
  return {
    grid,
    bins,
    inBand,
    band: (data, program) => ({ input: laidOut(data, program, grid), positions: positionsOf(grid) }),
    filterPasses: filterPasses(grid),
    derived: { fftSize: grid.fftSize },
    gpu: (data, program) => ({
      output: modulateOnGpu(data, program, grid),
      receive: ({ signal, noise }) => ({
        signal: inBand.gpu(signal, program),
        noise: wgsl(gatherShader, { bins: program.wordTable(dataBins()), before: noise }).get('gatheredNoise'),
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
  build(options, { transformed, allocation }) {
    const grid = allocated(makeGrid(options, transformed), allocation);
    return { ...ofdmOn(grid), onePointPerSubcarrier: true, pilots: pilotsOf(options, grid) };
  },
});
