import { sum } from './integers.ts';

/** Pr(PAPR > γ) of uncoded OFDM with equal power on subcarriers at these frequencies. γ is a power ratio. */
export type CcdfFormula = (gamma: number, frequencies: readonly number[]) => number;

/** 1 − (1 − e^−γ)^N: N independent Gaussian samples, which is the signal without oversampling. */
export const nyquistCcdf: CcdfFormula = (gamma, { length }) => -Math.expm1(length * Math.log1p(-Math.exp(-gamma)));

/** 1 − exp(−N·e^−γ·√(π/3·ln N)): the continuous signal (Sandoval, Poitau and Gagnon 2019, eq. 9). */
export const extremeValueCcdf: CcdfFormula = (gamma, { length }) =>
  -Math.expm1(-length * Math.exp(-gamma) * Math.sqrt((Math.PI / 3) * Math.log(length)));

/** 1 − exp(−2e^−γ·√(πγ·⟨l²⟩)), l from the centre of the band: the continuous signal, any allocation (eq. 10). */
export const allocationCcdf: CcdfFormula = (gamma, frequencies) => {
  const centre = sum(frequencies) / frequencies.length;
  const meanSquare = sum(frequencies.map((frequency) => (frequency - centre) ** 2)) / frequencies.length;
  return -Math.expm1(-2 * Math.exp(-gamma) * Math.sqrt(Math.PI * gamma * meanSquare));
};
