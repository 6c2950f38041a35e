import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import shader from '../../../shaders/receiver/interpolation.wgsl?raw';
import { pointwise } from '../../gpu/graph/values.ts';
import { f32 } from '../../gpu/wgsl.ts';
import {
  add,
  conjugate,
  meanPower,
  multiply,
  phasor,
  scale,
  subtract,
  ZERO,
  type Signal,
} from '../../theory/complex.ts';
import { signedBin } from '../../theory/dft.ts';
import { inversePermutation, range, sum } from '../../theory/integers.ts';
import type { ProfileTap } from '../channel/channel.ts';
import type { Grid } from '../waveform/grid.ts';
import type { Interpolator, Pilot } from './interpolator.ts';

// The linear MMSE estimate, Ĥ = R_hp·(R_pp + σ²/|pilot|²)⁻¹·Ĥ_ls, in the eigenvectors of the pilots' correlation, so that
// σ² can change without a new inverse (Edfors and others, IEEE Trans. Commun. 46(7), 1998).

/** Modes weaker than this share of the strongest are left out. */
const WEAKEST = 1e-7;

interface Mode {
  readonly eigenvalue: number;
  /** The mode's gain on each subcarrier in use. */
  readonly shape: Signal;
}

/** The response of each tap, at its RMS amplitude, on each subcarrier: a row of real parts, and one of imaginary parts. */
function responses(profile: readonly ProfileTap[], { frequencies, samplesPerSymbol }: Grid): Matrix {
  return new Matrix(
    frequencies.flatMap((frequency) => {
      const turns = -signedBin(frequency, samplesPerSymbol) / samplesPerSymbol;
      const gains = profile.map(({ delay, power }) => scale(phasor(turns * delay), Math.sqrt(power)));
      return [gains.flatMap(({ re, im }) => [re, -im]), gains.flatMap(({ re, im }) => [im, re])];
    }),
  );
}

/** The channel is Σ c·shape, with independent real Gaussian c of variance ½. Over the pilots, the shapes are orthogonal. */
function modesOf(pilots: readonly Pilot[], grid: Grid, profile: readonly ProfileTap[]): Mode[] {
  const all = responses(profile, grid);
  const onPilots = new Matrix(
    pilots.flatMap(({ position, power }) =>
      [0, 1].map((part) => all.getRow(2 * position + part).map((x) => x * Math.sqrt(power))),
    ),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(onPilots.transpose().mmul(onPilots), {
    assumeSymmetric: true,
  });
  const least = WEAKEST * Math.max(...realEigenvalues);
  const strong = range(realEigenvalues.length).filter((mode) => realEigenvalues[mode] > least);
  const shapes = all.mmul(eigenvectorMatrix.subMatrixColumn(strong));
  return strong.map((mode, i) => ({
    eigenvalue: realEigenvalues[mode],
    shape: range(grid.subcarriers).map((k) => ({ re: shapes.get(2 * k, i), im: shapes.get(2 * k + 1, i) })),
  }));
}

export function mmseInterpolator(pilots: readonly Pilot[], grid: Grid, profile: readonly ProfileTap[]): Interpolator {
  const modes = modesOf(pilots, grid, profile);
  const powers = modes.map(({ eigenvalue, shape }) => ({ eigenvalue, power: meanPower(shape) / 2 }));
  const unseen = sum(profile.map(({ power }) => power)) - sum(powers.map(({ power }) => power));
  const matched = modes.map(({ shape }) => pilots.map(({ position, power }) => scale(shape[position], power)));
  return {
    error: { floor: Math.max(0, unseen), slope: 0, modes: powers },
    gpu(onPilots, noiseDensity, program) {
      const sizes = { PILOTS: pilots.length, MODES: modes.length, SUBCARRIERS: grid.subcarriers };
      const analysis = {
        matched: program.complexTable(pilots.flatMap((_, pilot) => matched.map((own) => own[pilot]))),
        eigenvalues: program.complexTable(modes.map(({ eigenvalue }) => ({ re: eigenvalue, im: 0 }))),
      };
      const amounts = pointwise(
        onPilots,
        [shader, 'amountOfMode'],
        { ...sizes, ...analysis, noiseDensity },
        { mode: modes.length },
      );
      const shapes = program.complexTable(modes.flatMap(({ shape }) => shape));
      return pointwise(amounts, [shader, 'sumOfModes'], { ...sizes, shapes }, { subcarrier: grid.subcarriers });
    },
    twin(onPilots, noiseDensity) {
      const amounts = modes.map(
        ({ eigenvalue }, mode) =>
          sum(onPilots.map((gain, pilot) => multiply(conjugate(matched[mode][pilot]), gain).re)) /
          (eigenvalue + noiseDensity),
      );
      return range(grid.subcarriers).map((k) =>
        modes.map(({ shape }, mode) => scale(shape[k], amounts[mode])).reduce(add, ZERO),
      );
    },
  };
}

/** MMSE for independently fading subcarriers, each from its own pilot: Ĥ = mean + (Ĥ_ls − mean)·variance/(variance + σ²). */
export function mmseOfEach(pilots: readonly Pilot[], kFactor: number): Interpolator {
  const variance = 1 / (1 + kFactor);
  const mean = { re: Math.sqrt(1 - variance), im: 0 };
  const inOrder = inversePermutation(pilots.map(({ position }) => position));
  return {
    error: { floor: 0, slope: 0, modes: [{ eigenvalue: variance, power: variance }] },
    gpu: (onPilots, noiseDensity, program) =>
      pointwise(onPilots, [shader, 'shrunk'], {
        noiseDensity,
        pilotOn: program.wordTable(inOrder),
        MEAN: f32(mean.re),
        VARIANCE: f32(variance),
      }),
    twin: (onPilots, noiseDensity) =>
      inOrder.map((pilot) => add(mean, scale(subtract(onPilots[pilot], mean), variance / (variance + noiseDensity)))),
  };
}
