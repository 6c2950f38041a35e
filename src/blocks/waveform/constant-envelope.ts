import constantEnvelopeShader from '../../../shaders/waveform/constant-envelope.wgsl?raw';
import equaliseShader from '../../../shaders/waveform/phase-equalise.wgsl?raw';
import { angles } from '../../gpu/angles.ts';
import { forwardTransform, inverseTransform, synthesisOf } from '../../gpu/graph/transforms.ts';
import { pointwise } from '../../gpu/graph/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { flag, real, type Parsed } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { conjugate, phasor, power, scale, subtract, ZERO, type Complex, type Signal } from '../../theory/complex.ts';
import { dft, inverseDft } from '../../theory/dft.ts';
import { range } from '../../theory/integers.ts';
import { estimateOf } from '../stage.ts';
import { gridOptions, makeGrid, type Grid } from './grid.ts';
import { ofdmOn } from './ofdm.ts';
import { equaliserOption, fourier, spreading } from './spreading.ts';
import { defineWaveform, type Bins, type Waveform } from './waveform.ts';

const options = {
  subcarriers: gridOptions.subcarriers,
  fftSize: gridOptions.fftSize.describe(
    'FFT size before oversampling. By default 2N, for the data and their conjugates',
  ),
  oversampling: gridOptions.oversampling,
  cyclicPrefix: gridOptions.cyclicPrefix,
  subcarrierSpacingHz: gridOptions.subcarrierSpacingHz,
  rmsPhase: real(0.01, 20)
    .default(1)
    .describe("The phase's standard deviation in radians: √2 times Tandiya's index 2πh")
    .register(prominence, { leading: true }),
  unwrap: flag().default(true).describe('Unwrap the phase at the receiver, where it steps by more than π'),
  filterWidth: real(0, 1024)
    .default(0)
    .describe(
      'The two-sided width of an ideal filter before the phase detector, in units of 2N subcarriers. 0 for none',
    ),
  equaliser: equaliserOption,
};
type Options = Parsed<typeof options>;

function gridOf(given: Options): Grid {
  const { subcarriers, oversampling, filterWidth } = given;
  if (filterWidth > 0 && filterWidth < 1)
    refuse('filterWidth', `${filterWidth} would cut off subcarriers in use. Use 1 or more, or 0.`);
  const plain = { ...given, dcNull: false, order: 'frequency' } as const;
  const grid = makeGrid({ ...plain, fftSize: given.fftSize ?? 2 * makeGrid(plain).fftSize });
  const least = 2 * subcarriers + 2;
  if (grid.samplesPerSymbol < least) {
    const remedy = `Set oversampling to ${Math.ceil(least / grid.fftSize)}, or raise fftSize.`;
    refuse(
      'oversampling',
      `${oversampling} gives ${grid.samplesPerSymbol} points, and a real message of ${subcarriers} subcarriers needs ${least}. ${remedy}`,
    );
  }
  return {
    ...grid,
    frequencies: range(subcarriers).map((k) => k + 1),
    lowest: -subcarriers,
    width: 2 * subcarriers + 1,
  };
}

/** s = exp(j·rmsPhase·m), where m is the transform of [0, X, 0, …, 0, X* reversed] at unit variance. */
function modulate(data: Signal, { samplesPerSymbol }: Grid, rmsPhase: number): Signal {
  const spectrum = new Array<Complex>(samplesPerSymbol).fill(ZERO);
  data.forEach((value, k) => ([spectrum[k + 1], spectrum[samplesPerSymbol - 1 - k]] = [value, conjugate(value)]));
  return inverseDft(spectrum).map(({ re }) => phasor((rmsPhase * re) / Math.sqrt(2 * data.length) / (2 * Math.PI)));
}

function demodulate(samples: Signal, { subcarriers, samplesPerSymbol }: Grid, { rmsPhase, unwrap }: Options): Signal {
  const phases = samples.map(({ re, im }) => Math.atan2(im, re));
  for (let n = 1; unwrap && n < samplesPerSymbol; n++)
    phases[n] -= 2 * Math.PI * Math.round((phases[n] - phases[n - 1]) / (2 * Math.PI));
  const bins = dft(phases.map((re) => ({ re, im: 0 }))).slice(1, subcarriers + 1);
  return bins.map((bin) => scale(bin, Math.sqrt(2 * subcarriers) / (samplesPerSymbol * rmsPhase)));
}

function cutoffOf({ filterWidth }: Options, { subcarriers, samplesPerSymbol }: Grid): number {
  return filterWidth > 0 ? Math.floor(filterWidth * subcarriers) : samplesPerSymbol;
}

function twin(given: Options, grid: Grid, bins: Bins): Waveform['twin'] {
  const { subcarriers, samplesPerSymbol } = grid;
  return (rows) => ({
    output: rows.map((data) => modulate(data, grid, given.rmsPhase)),
    receive({ signal, noise }) {
      const weight = (row: number, bin: number): number =>
        given.equaliser === 'mmse' ? 1 / (1 + (noise(row, bin) * samplesPerSymbol) / subcarriers) : 1;
      const error = (row: number, bin: number): number => noise(row, bin) * weight(row, bin);
      const equalised = signal.map((samples, row) =>
        bins.twin
          .analyse(samples)
          .map((y, bin) =>
            Math.min(bin, samplesPerSymbol - bin) > cutoffOf(given, grid) ? ZERO : scale(y, weight(row, bin)),
          ),
      );
      return {
        signal: equalised.map((spectrum) => demodulate(bins.twin.synthesise(spectrum), grid, given)),
        noise: (row, k) => (error(row, k + 1) + error(row, samplesPerSymbol - 1 - k)) / 2 / given.rmsPhase ** 2,
      };
    },
  });
}

function gpu(given: Options, grid: Grid, bins: Bins): Waveform['gpu'] {
  const { subcarriers, samplesPerSymbol } = grid;
  const { rmsPhase, unwrap, filterWidth, equaliser } = given;
  const factorOf = (k: number): Complex => {
    const divisor = unwrap ? subtract({ re: 1, im: 0 }, phasor(-(k + 1) / samplesPerSymbol)) : { re: 1, im: 0 };
    return scale(conjugate(divisor), Math.sqrt(2 * subcarriers) / (samplesPerSymbol * rmsPhase * power(divisor)));
  };
  return (data, program) => {
    const deviation = program.complexTable([{ re: rmsPhase * Math.sqrt(2 / subcarriers), im: rmsPhase ** -2 }]);
    const aboveDc = pointwise(data, [constantEnvelopeShader, 'dataAboveDc'], {}, { bin: subcarriers + 1 });
    const after = wgsl(constantEnvelopeShader, { ...angles, deviation }).get('phaseModulated');
    return {
      output: inverseTransform(aboveDc, samplesPerSymbol, { after }),
      receive({ signal, noise }) {
        const front = {
          before: noise,
          deviation,
          MMSE: equaliser === 'mmse',
          POINTS: samplesPerSymbol,
          CUTOFF: cutoffOf(given, grid),
          NOISE_GAIN: f32(samplesPerSymbol / subcarriers),
        };
        // On a flat channel all bins have one weight, which the phase does not see.
        const shaped = filterWidth > 0 || synthesisOf(signal);
        const equalised = shaped
          ? bins.gpu.synthesise(pointwise(bins.gpu.analyse(signal, program), equaliseShader, front))
          : signal;
        const phases = pointwise(equalised, [constantEnvelopeShader, 'detectedPhase'], {
          ...angles,
          UNWRAP: unwrap,
        });
        const spectrum = forwardTransform(program, phases);
        const factors = program.complexTable(range(subcarriers).map(factorOf));
        return estimateOf(
          pointwise(
            spectrum,
            [constantEnvelopeShader, 'dataBins'],
            { factors, UNWRAP: unwrap },
            { subcarrier: subcarriers },
          ),
          wgsl(equaliseShader, front).get('noise'),
        );
      },
    };
  };
}

function constantEnvelope(given: Options): Waveform {
  const grid = gridOf(given);
  const { bins, inBand } = ofdmOn(grid);
  const stage = { gpu: gpu(given, grid, bins), twin: twin(given, grid, bins) };
  return {
    ...stage,
    grid,
    bins,
    inBand,
    constantEnvelope: { rmsPhase: given.rmsPhase },
    derived: { fftSize: grid.fftSize },
  };
}

export const ceOfdm = defineWaveform({
  type: 'ce-ofdm',
  help: 'A real OFDM signal as the phase of a carrier, whose PAPR is 0 dB',
  options,
  build: constantEnvelope,
});

export const ceScFdma = defineWaveform({
  type: 'ce-sc-fdma',
  help: 'A real SC-FDMA signal as the phase of a carrier, whose PAPR is 0 dB',
  options,
  // The equaliser has done its work ahead of the phase detector.
  build: (given) => ({ precoder: (points) => spreading(fourier(points), 'zf'), ...constantEnvelope(given) }),
});
