import { allocationCcdf, extremeValueCcdf, nyquistCcdf, type CcdfFormula } from '../../theory/ccdf.ts';
import { fromDb } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';

/** A closed form for uncoded OFDM on the same subcarriers. */
export interface CcdfTheory {
  readonly name: string;
  readonly db: readonly number[];
  readonly probability: readonly number[];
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
    tabulate('1 − (1 − e^−γ)^N', largest(nyquistCcdf)),
    tabulate('Sandoval 2019, eq. 9', largest(extremeValueCcdf)),
    tabulate('Sandoval 2019, eq. 10', largest(allocationCcdf)),
  ];
}

export function sampleTheory(): CcdfTheory[] {
  return [tabulate('Gaussian signal, e^−γ', (gamma) => Math.exp(-gamma))];
}
