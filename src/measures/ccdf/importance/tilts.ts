import type { Constellation } from '../../../blocks/modulation/constellation.ts';
import { magnitude, power, type Complex, type Signal } from '../../../theory/complex.ts';
import { dft, inverseDft } from '../../../theory/dft.ts';
import { modulo, range, sum } from '../../../theory/integers.ts';

/** Independent subcarriers: x[n] = Σ amplitude[k]·X[k]·exp(j2π·frequency[k]·n/points). */
export interface Subcarriers {
  readonly constellation: Constellation;
  readonly amplitudes: readonly number[];
  readonly frequencies: readonly number[];
  readonly points: number;
  /** The PAPR is against each symbol's own mean power. */
  readonly ownMean: boolean;
}

/** Exponential tilting: the untilted density times exp(λ·Re(x[n]·e^−jθ) − μ·mean power). μ penalises a high mean power. */
export interface Tilt {
  readonly lambda: number;
  readonly mu: number;
}

/** A tilt with the times that it aims at. */
export interface AimedTilt extends Tilt {
  readonly special: boolean;
}

/** Neighbouring tilts lie this many standard deviations apart. */
const LEVEL_SPACING = 1.3;
/** A tilt stops short of leaving one word alone possible. */
const MOST_ENTROPY_SHARE = 0.97;
const AVERAGED_PHASES = 8;
const AIMED_AMPLITUDES = 32;

/** The rotations that map a constellation onto itself. */
export function symmetryOf({ family, points }: Constellation): number {
  return family === 'qam' ? 4 : points.length;
}

/** For one subcarrier at a phase: ln E[exp(λ·Re(share) − μ·|share|²)], and the tilted means of Re(share) and |share|². */
function moments({ family, axis }: Constellation, { lambda, mu }: Tilt, amplitude: number, phase: number): number[] {
  const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
  const along =
    family === 'qam'
      ? [(p: Complex) => p.re * cos, (p: Complex) => -p.re * sin]
      : [(p: Complex) => p.re * cos - p.im * sin];
  const totals = [0, 0, 0];
  for (const real of along) {
    const exponents = axis.map((p) => lambda * amplitude * real(p) - mu * amplitude ** 2 * power(p));
    const highest = Math.max(...exponents);
    const odds = exponents.map((exponent) => Math.exp(exponent - highest));
    const total = sum(odds);
    totals[0] += highest + Math.log(total / axis.length);
    totals[1] += (amplitude * sum(odds.map((odd, i) => odd * real(axis[i])))) / total;
    totals[2] += (amplitude ** 2 * sum(odds.map((odd, i) => odd * power(axis[i])))) / total;
  }
  return totals;
}

/**
 * The tilt of a given λ, the level that it aims at, ∂ψ/∂λ, and its Kullback–Leibler divergence in nats. An ordinary
 * time sees the subcarriers at all phases, and a special one at phase 0. An aim need not be exact, so a few amplitudes do.
 */
function aim(
  { constellation, amplitudes, ownMean }: Subcarriers,
  lambda: number,
  special: boolean,
): Tilt & { level: number; nats: number } {
  const sorted = amplitudes.map(Math.abs).sort((a, b) => a - b);
  const count = sorted[0] === sorted.at(-1) ? 1 : Math.min(sorted.length, AIMED_AMPLITUDES);
  const typical = range(count).map((i) => sorted[Math.floor(((i + 0.5) * sorted.length) / count)]);
  const phases = special
    ? [0]
    : range(AVERAGED_PHASES).map((i) => (2 * Math.PI * (i + 0.5)) / AVERAGED_PHASES / symmetryOf(constellation));
  const totalsAt = (mu: number): number[] => {
    const each = typical.flatMap((amplitude) =>
      phases.map((phase) => moments(constellation, { lambda, mu }, amplitude, phase)),
    );
    return range(3).map((i) => (sorted.length * sum(each.map((own) => own[i]))) / each.length);
  };
  // Re x ≥ √(γ·m) has the tangent Re x − m·Re x/(2m) at the tilt's own mean.
  let mu = 0;
  let [psi, level, meanPower] = totalsAt(mu);
  for (let step = 0; ownMean && constellation.axis.length > 2 && constellation.family === 'qam' && step < 6; step++) {
    mu = (lambda * level) / (2 * meanPower);
    [psi, level, meanPower] = totalsAt(mu);
  }
  return { lambda, mu, level, nats: lambda * level - mu * meanPower - psi };
}

/** The times at which the samples of a real constellation are far from circular, and so have a tail of their own. */
export function specialTimes({ constellation, amplitudes, frequencies, points }: Subcarriers): boolean[] {
  if (symmetryOf(constellation) > 2) return range(points).map(() => false);
  const squares = range(points).map(() => ({ re: 0, im: 0 }));
  frequencies.forEach((frequency, k) => (squares[modulo(2 * frequency, points)].re += amplitudes[k] ** 2));
  return inverseDft(squares).map((mean) => magnitude(mean) > 0.5);
}

/** Tilts from the body of the distribution down to a probability: for ordinary times, and as many for any special ones. */
export function ladder(
  subcarriers: Subcarriers,
  leastProbability: number,
  special: readonly boolean[],
): { tilts: AimedTilt[]; targetLevels: number; reach: number } {
  const { amplitudes, constellation } = subcarriers;
  const mostNats = MOST_ENTROPY_SHARE * amplitudes.length * Math.log(constellation.points.length);
  // A symbol has about 3N independent samples, of which about 2 are special.
  const spanOf = (samples: number): number[] =>
    [0.1, Math.min(leastProbability, 0.1)].map((p) => Math.sqrt(2 * Math.min(mostNats, Math.log(samples / p))));
  const spans = [spanOf(3 * amplitudes.length), spanOf(2)];
  const kinds = [false, true].filter((kind) => special.includes(kind));
  const targetLevels =
    1 + Math.ceil(Math.max(...kinds.map((kind) => spans[Number(kind)][1] - spans[Number(kind)][0])) / LEVEL_SPACING);

  const aimed = kinds.flatMap((kind) =>
    range(targetLevels).map((levelIndex) => {
      const [first, last] = spans[Number(kind)];
      const nats = (last - ((last - first) * levelIndex) / Math.max(1, targetLevels - 1)) ** 2 / 2;
      // Past this λ a subcarrier of the mean power is all but certain.
      let [low, high] = [0, 4 * constellation.axis.length * Math.sqrt(amplitudes.length)];
      for (let step = 0; step < 18; step++) {
        const middle = (low + high) / 2;
        [low, high] = aim(subcarriers, middle, kind).nats < nats ? [middle, high] : [low, middle];
      }
      return { ...aim(subcarriers, high, kind), special: kind };
    }),
  );
  return { tilts: aimed, targetLevels, reach: Math.max(...aimed.map(({ lambda, level }) => lambda * level)) };
}

/** The Fourier series in the phase of one subcarrier's ln E[…], in harmonics of the symmetry, down to a size. */
function harmonics(constellation: Constellation, tilt: Tilt, amplitude: number, least: number): Signal {
  const period = (2 * Math.PI) / symmetryOf(constellation);
  for (let count = 8; ; count *= 2) {
    const samples = range(count).map((i) => ({
      re: moments(constellation, tilt, amplitude, (period * i) / count)[0] / count,
      im: 0,
    }));
    const series = dft(samples).slice(0, count / 2);
    const needed = series.findLastIndex((term) => magnitude(term) > least) + 1;
    if (needed < (3 * count) / 8 || count >= 1024) return series.slice(0, Math.max(1, needed));
  }
}

/**
 * ψ(n, θ) = ln E[exp(λ·Re(x[n]·e^−jθ) − μ·mean power)], as [time][phase], for `phases` within one turn of the symmetry.
 * Harmonic m of all the subcarriers is one transform, with subcarrier k on bin m·frequency[k].
 */
export function logMoments(
  { constellation, amplitudes, frequencies, points }: Subcarriers,
  tilt: Tilt,
  phases: number,
): Float64Array {
  const least = 1e-5 / amplitudes.length;
  const byAmplitude = new Map(
    [...new Set(amplitudes)].map((amplitude) => [amplitude, harmonics(constellation, tilt, amplitude, least)]),
  );
  const series = amplitudes.map((amplitude) => byAmplitude.get(amplitude) ?? []);
  const psi = new Float64Array(points * phases).fill(sum(series.map(([mean]) => mean.re)));
  const count = series.reduce((most, { length }) => Math.max(most, length), 0);
  for (let m = 1; m < count; m++) {
    const spectrum = range(points).map(() => ({ re: 0, im: 0 }));
    series.forEach((own, k) => {
      const bin = spectrum[modulo(m * symmetryOf(constellation) * frequencies[k], points)];
      bin.re += 2 * (own.at(m)?.re ?? 0);
      bin.im += 2 * (own.at(m)?.im ?? 0);
    });
    const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
      range(phases).map((i) => wave((2 * Math.PI * m * i) / phases)),
    );
    inverseDft(spectrum).forEach(({ re, im }, time) => {
      for (let i = 0; i < phases; i++) psi[time * phases + i] += re * cos[i] + im * sin[i];
    });
  }
  return psi;
}
