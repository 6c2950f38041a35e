import { allocationCcdf, extremeValueCcdf, nyquistCcdf } from '../../theory/ccdf.ts';
import { fromDb } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';

/** A closed form for uncoded OFDM on the same subcarriers. */
export interface CcdfTheory {
  readonly name: string;
  readonly db: readonly number[];
  readonly probability: readonly number[];
}

const DB = range(57).map((step) => 2 + step / 4);

function tabulate(name: string, formula: (gamma: number) => number): CcdfTheory {
  return { name, db: DB, probability: DB.map((db) => formula(fromDb(db))) };
}

export function peakTheory(frequencies: readonly number[]): CcdfTheory[] {
  return [
    tabulate('1 − (1 − e^−γ)^N', (gamma) => nyquistCcdf(gamma, frequencies)),
    tabulate('Sandoval 2019, eq. 9', (gamma) => extremeValueCcdf(gamma, frequencies)),
    tabulate('Sandoval 2019, eq. 10', (gamma) => allocationCcdf(gamma, frequencies)),
  ];
}

export function sampleTheory(): CcdfTheory[] {
  return [tabulate('Gaussian signal, e^−γ', (gamma) => Math.exp(-gamma))];
}
