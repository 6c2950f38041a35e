import { allocationCcdf, extremeValueCcdf, nyquistCcdf, type CcdfFormula } from '../../theory/ccdf.ts';
import { fromDb } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';

/** A closed form for uncoded OFDM on the same subcarriers. */
export interface CcdfTheory {
  readonly name: string;
  readonly db: readonly number[];
  readonly probability: readonly number[];
}

/** Each closed form's name in a result, and what it is called in a plot. */
const FORMS = {
  nyquist: ['1 − (1 − e^−γ)^N', 'Theory: OFDM at the Nyquist rate'],
  extremeValue: ['Sandoval 2019, eq. 9', 'Theory: extreme-value approximation'],
  allocation: ['Sandoval 2019, eq. 10', 'Theory: continuous OFDM'],
  gaussian: ['Gaussian signal, e^−γ', 'Theory: Gaussian signal'],
} as const;

/** A closed form's label in a plot, and whether another fits samples at that oversampling better. */
export function theoryLook({ name }: CcdfTheory, oversampled: boolean): { label: string; optional: boolean } {
  const fitting: readonly string[] = [FORMS.gaussian[0], (oversampled ? FORMS.allocation : FORMS.nyquist)[0]];
  return { label: Object.values(FORMS).find(([own]) => own === name)?.[1] ?? name, optional: !fitting.includes(name) };
}

const DB = range(65).map((step) => 2 + step / 4);

function tabulate(name: string, formula: (gamma: number) => number): CcdfTheory {
  return { name, db: DB, probability: DB.map((db) => formula(fromDb(db))) };
}

/** With several antennas, for the largest of their independent PAPRs. */
export function peakTheory(frequencies: readonly number[], antennas: number): CcdfTheory[] {
  const largest = (formula: CcdfFormula) => (gamma: number) =>
    -Math.expm1(antennas * Math.log1p(-formula(gamma, frequencies)));
  return [
    tabulate(FORMS.nyquist[0], largest(nyquistCcdf)),
    tabulate(FORMS.extremeValue[0], largest(extremeValueCcdf)),
    tabulate(FORMS.allocation[0], largest(allocationCcdf)),
  ];
}

export function sampleTheory(): CcdfTheory[] {
  return [tabulate(FORMS.gaussian[0], (gamma) => Math.exp(-gamma))];
}
