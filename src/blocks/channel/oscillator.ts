import shader from '../../../shaders/channel/oscillator.wgsl?raw';
import { angles } from '../../gpu/angles.ts';
import { axisSize } from '../../gpu/graph/axes.ts';
import { inverseTransform } from '../../gpu/graph/transforms.ts';
import { computed, pointwise, scaled, times } from '../../gpu/graph/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { real, type Parsed } from '../../options/fields.ts';
import { multiply, phasor, power, scaleSignal, type Complex, type Signal } from '../../theory/complex.ts';
import { inverseDft } from '../../theory/dft.ts';
import { range, sum } from '../../theory/integers.ts';
import { leakage } from '../../theory/interference.ts';
import { lazy } from '../../theory/lazy.ts';
import { gaussians, twinGaussians } from '../random.ts';
import { estimateOf } from '../stage.ts';
import { sequence, type Step } from '../step.ts';
import type { Waveform } from '../waveform/waveform.ts';

export const oscillatorOptions = {
  frequencyOffset: real(-0.5, 0.5)
    .default(0)
    .describe('Carrier frequency offset ε, in subcarrier spacings. The receiver corrects only its common phase'),
  phaseNoise: real(0, 1)
    .optional()
    .describe(
      "Wiener phase noise: the oscillator's two-sided 3 dB linewidth, in subcarrier spacings. The receiver corrects only its common phase. By default none",
    ),
};

/** The frequency offset and the phase noise of the carrier, less their common phase in each symbol. */
export interface Oscillator {
  /** Acts on the samples of symbols that come with a row for each of some antennas, which share the oscillator. */
  rotate(antennas: number): Step<'rows'>;
  /** The share of its power that a subcarrier keeps. The rest reaches the others as interference. */
  kept(): number;
  /** For a receiver that is told the channel: compensates the loss of gain, and counts the interference as noise. */
  readonly correct: Step<'estimate'>;
}

/** y[n] = x[n]·exp(j2πε(n − middle)/points) */
function frequencyShift(offset: number, points: number): Step<'rows'> {
  const ramp = lazy(() => range(points).map((n) => phasor((offset * (n - (points - 1) / 2)) / points)));
  return {
    gpu: (samples, program) => times(program, samples, ramp()),
    twin: (rows) => rows.map((row) => row.map((x, n) => multiply(x, ramp()[n]))),
  };
}

/** The running sum of some steps, less its mean. */
function centredWalk(steps: Signal): number[] {
  let phase = 0;
  const walk = steps.map(({ re }) => (phase += re));
  const mean = sum(walk) / walk.length;
  return walk.map((own) => own - mean);
}

/**
 * y[n] = x[n]·exp(jφ[n]), where φ is a random walk whose steps have the variance 2π·linewidth/points.
 * The steps are drawn as their DFT, so that on the GPU one inverse FFT takes the place of a running sum.
 */
function wienerPhase(linewidth: number, points: number, antennas: number): Step<'rows'> {
  const deviation = Math.sqrt(4 * Math.PI * linewidth) / points;
  // A running sum divides bin k by 1 − exp(−j2πk/points).
  const summing = (k: number): Complex => ({ re: 0.5, im: -0.5 / Math.tan((Math.PI * k) / points) });
  return {
    gpu(samples, program) {
      const symbols = axisSize(samples, 'symbol');
      const gaussian = gaussians('phaseNoise', symbols);
      const factors = range(points).map((k) => (k > 0 ? summing(k) : { re: 0, im: 0 }));
      const walks = inverseTransform(
        times(program, computed({ symbol: symbols, bin: points }, gaussian), factors),
        points,
      );
      const externals = { ...angles, gaussian, walks, ANTENNAS: antennas };
      const sizes = { POINTS: points, DEVIATION: f32(deviation) };
      return pointwise(samples, [shader, 'withPhaseNoise'], { ...externals, ...sizes });
    },
    twin: (rows, frame) =>
      rows.map((samples, row) => {
        const draws = twinGaussians(frame, 'phaseNoise', Math.floor(row / antennas), points);
        const phases = centredWalk(scaleSignal(inverseDft(draws), deviation));
        return samples.map((x, n) => multiply(x, phasor(phases[n] / (2 * Math.PI))));
      }),
  };
}

/** E|mean of exp(jφ[n])|², from the carrier's autocorrelation exp(−π·linewidth·|τ|)·exp(j2πετ). */
function keptPower(offset: number, linewidth: number, points: number): number {
  if (linewidth === 0) return power(leakage(0, offset, points));
  const terms = range(points).map((lag) => {
    const time = lag / points;
    return (1 - time) * Math.exp(-Math.PI * linewidth * time) * Math.cos(2 * Math.PI * offset * time);
  });
  return (2 * sum(terms) - 1) / points;
}

/** Nothing for an ideal carrier. */
export function oscillatorOf(
  { frequencyOffset, phaseNoise = 0 }: Parsed<typeof oscillatorOptions>,
  { grid }: Waveform,
): Oscillator | undefined {
  if (frequencyOffset === 0 && phaseNoise === 0) return undefined;
  if (!grid)
    refuse(
      frequencyOffset === 0 ? 'phaseNoise' : 'frequencyOffset',
      `${frequencyOffset || phaseNoise} needs subcarriers, and link.waveform is "none". Use "ofdm", or 0.`,
    );
  const points = grid.samplesPerSymbol;
  const shift = frequencyOffset === 0 ? undefined : frequencyShift(frequencyOffset, points);
  const kept = lazy(() => keptPower(frequencyOffset, phaseNoise, points));
  return {
    rotate: (antennas) => sequence(shift, phaseNoise > 0 ? wienerPhase(phaseNoise, points, antennas) : undefined),
    kept,
    correct: {
      gpu: ({ signal, noise }) =>
        estimateOf(
          scaled(signal, kept() ** -0.5),
          wgsl(shader, { before: noise, KEPT: f32(kept()) }).get('withInterference'),
        ),
      twin: ({ signal, noise }) => ({
        signal: signal.map((row) => scaleSignal(row, kept() ** -0.5)),
        noise: (row, bin) => (noise(row, bin) + 1 - kept()) / kept(),
      }),
    },
  };
}
