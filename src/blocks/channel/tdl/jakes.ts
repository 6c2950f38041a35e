import shader from '../../../../shaders/channel/jakes.wgsl?raw';
import { angles } from '../../../gpu/angles.ts';
import type { Values } from '../../../gpu/graph/nodes.ts';
import { computed } from '../../../gpu/graph/values.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { add, magnitude, multiply, phasor, scale, ZERO, type Complex, type Signal } from '../../../theory/complex.ts';
import { range, sum, turnsAsWord } from '../../../theory/integers.ts';
import { legendreCoefficient } from '../../../theory/legendre.ts';
import type { Frame } from '../../frame.ts';
import { gaussians, twinGaussians } from '../../random.ts';
import type { ProfileTap } from '../channel.ts';
import { LINE_OF_SIGHT_DOPPLER } from './profiles.ts';

// Taps with Jakes's Doppler spectrum. A tap is a sum of sinusoids with complex Gaussian weights, so it is exactly Rayleigh.
// Their frequencies are the nodes of the Gauss–Chebyshev rule, so its autocorrelation is J₀ for as long as a frame lasts.
// Times are in symbols without their prefix, and frequencies in subcarrier spacings.

const MAX_SINUSOIDS = 512;
/** The series of a tap ends where its next term has this share of the power of the inter-carrier interference. */
const TRUNCATION = 1e-3;

export interface FadingTap extends ProfileTap {
  readonly lineOfSight?: boolean;
}

export interface Motion {
  /** The maximum Doppler shift. */
  readonly doppler: number;
  /** The symbol period, with its prefix. */
  readonly period: number;
}

/** Each tap's gain during each symbol's FFT window, as the coefficients of a Legendre series in time. The first is its mean. */
export interface TapGains {
  readonly terms: number;
  /** Rows [symbol][path][term] of taps, for a frame of that many symbols. Without Doppler, one symbol stands for all. */
  gpu(symbols: number, program: Program): Values;
  /** A row of taps for each term. */
  twin(frame: Frame, symbols: number, symbol: number, path: number): Signal[];
}

/** The Doppler shifts of a tap's sinusoids, which keep the autocorrelation within 1e-4 of J₀ for a time. */
function shiftsFor(doppler: number, duration: number): number[] {
  const phase = 2 * Math.PI * doppler * duration;
  const count = Math.min(MAX_SINUSOIDS, 1 + Math.ceil(phase / 2 + 2 * Math.cbrt(phase)));
  return range(count).map((m) => doppler * Math.cos((Math.PI * (m + 0.5)) / count));
}

/** The mean over a tap's Doppler spectrum of a function of the shift, which varies no faster than a sinusoid of that duration. */
export function overSpectrum(tap: FadingTap, doppler: number, duration: number, of: (shift: number) => number): number {
  const shifts = tap.lineOfSight ? [LINE_OF_SIGHT_DOPPLER * doppler] : shiftsFor(doppler, duration);
  return sum(shifts.map(of)) / shifts.length;
}

function termsFor(doppler: number): number {
  if (doppler === 0) return 1;
  const powerOf = (term: number): number => magnitude(legendreCoefficient(term, doppler)) ** 2 / (2 * term + 1);
  let terms = 2;
  while (powerOf(terms) > TRUNCATION * powerOf(1)) terms++;
  return terms;
}

export function tapGains(taps: readonly FadingTap[], { doppler, period }: Motion, paths: number): TapGains {
  const terms = termsFor(doppler);
  const amplitudes = taps.map(({ power }) => Math.sqrt(power));
  const lineOfSightShift = LINE_OF_SIGHT_DOPPLER * doppler;
  return {
    terms,
    gpu: (symbols, program) =>
      program.once(taps, () => {
        const scatter = shiftsFor(doppler, symbols * period);
        const shifts = [...scatter, lineOfSightShift];
        const weightOf = (term: number, m: number): Complex =>
          scale(legendreCoefficient(term, shifts[m]), m < scatter.length ? scatter.length ** -0.5 : 1);
        const instants = doppler > 0 ? symbols : 1;
        const module = wgsl(shader, {
          ...angles,
          gaussian: gaussians('fading', paths),
          SYMBOLS: instants,
          PATHS: paths,
          TERMS: terms,
          SINUSOIDS: scatter.length,
          taps: program.complexTable(taps.map((tap, i) => ({ re: amplitudes[i], im: tap.lineOfSight ? 1 : 0 }))),
          advances: program.wordTable(shifts.map((shift) => turnsAsWord(shift * period))),
          weights: program.complexTable(range(terms).flatMap((term) => shifts.map((_, m) => weightOf(term, m)))),
        });
        return computed({ symbol: instants, path: paths, term: terms, tap: taps.length }, module.get('tapGain'));
      }),
    twin(frame, symbols, symbol, path) {
      const scatter = shiftsFor(doppler, symbols * period);
      const draws = twinGaussians(frame, 'fading', path, taps.length * scatter.length);
      const sinusoid = (weight: Complex, shift: number, term: number): Complex =>
        multiply(multiply(weight, phasor(shift * period * symbol)), legendreCoefficient(term, shift));
      return range(terms).map((term) =>
        taps.map(({ lineOfSight }, tap) => {
          const weights = draws.slice(tap * scatter.length);
          if (lineOfSight)
            return scale(sinusoid(weights[0], lineOfSightShift, term), amplitudes[tap] / magnitude(weights[0]));
          const total = scatter.map((shift, m) => sinusoid(weights[m], shift, term)).reduce(add, ZERO);
          return scale(total, amplitudes[tap] / Math.sqrt(scatter.length));
        }),
      );
    },
  };
}
