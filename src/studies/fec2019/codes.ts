import type { WrittenLink } from '../../blocks/slots.ts';

/** One of the 18 maximum-free-distance codes. */
export interface TabledCode {
  /** 1 over the rate. */
  readonly outputs: number;
  readonly constraintLength: number;
  /** As simulated: two rows of Table V are misprinted. */
  readonly generators: string;
  readonly printed: Readonly<Record<'freeDistance' | 'structure' | 'lambda' | 'papr' | 'snr', number>> & {
    readonly netGains: readonly number[];
  };
}

// Generators; d_free and structure number (Table V); Λ (Table VI); PAPR, SNR and Γ1 to Γ3 (Table VII).
// prettier-ignore
const ROWS: readonly (readonly [string, ...number[]])[] = [
  ['5 7',                              5, 1, 12.8131, 11.58, 7.98,  1.03,  0.48, 1.58],
  ['15 17',                            6, 1, 12.9730, 11.62, 7.95,  1.03,  0.46, 1.59],
  ['23 35',                            7, 1, 12.9761, 11.60, 7.95,  1.04,  0.48, 1.59],
  ['53 75',                            8, 1, 12.9150, 11.77, 7.49,  1.18,  0.47, 1.90],
  ['133 171',                         10, 1, 13.0507, 11.58, 7.29,  1.38,  0.66, 2.09],
  ['247 371',                         10, 1, 13.1398, 11.63, 6.96,  1.52,  0.70, 2.33],
  ['5 7 7 7',                         10, 3, 16.0999, 17.70, 5.88, -0.98, -3.58, 1.62],
  ['13 15 15 17',                     13, 2, 12.4933, 11.53, 5.21,  2.44,  1.22, 3.67],
  ['25 27 33 37',                     16, 1, 13.2805, 12.86, 5.25,  1.76,  0.21, 3.30],
  ['53 67 71 75',                     18, 1, 13.1190, 11.55, 4.83,  2.62,  1.30, 3.95],
  ['135 135 147 163',                 20, 2, 16.3264, 17.65, 5.05, -0.54, -3.34, 2.26],
  ['235 275 313 357',                 22, 1, 13.0456, 11.65, 4.56,  2.71,  1.29, 4.12],
  ['7 7 5 5 5 7 7 7',                 21, 8, 19.1310, 20.14, 3.52, -1.02, -4.32, 2.78],
  ['17 17 13 13 13 15 15 17',         26, 7, 15.7781, 18.34, 3.18,  0.05, -3.89, 3.49],
  ['37 33 25 25 35 33 27 37',         32, 4, 13.4960, 16.36, 2.81,  1.23, -1.81, 4.26],
  ['57 73 51 65 75 47 67 57',         36, 1, 13.2172, 12.58, 2.35,  3.35,  1.14, 5.55],
  ['153 111 165 173 135 135 147 137', 40, 2, 13.3310, 15.86, 2.58,  1.59, -1.38, 4.56],
  ['275 275 253 371 331 235 313 357', 45, 2, 13.5317, 15.32, 2.45,  1.93, -0.94, 4.79],
];

function constraintLengthOf(generators: string): number {
  return Math.max(...generators.split(' ').map((digits) => parseInt(digits, 8).toString(2).length));
}

export const TABLED_CODES = ROWS.map(
  ([generators, freeDistance, structure, lambda, papr, snr, ...netGains]): TabledCode => {
    return {
      generators,
      outputs: generators.split(' ').length,
      constraintLength: constraintLengthOf(generators),
      printed: { freeDistance, structure, lambda, papr, snr, netGains },
    };
  },
);

/** The paper's code: restarted in every symbol with no tail, and decoded hard at a depth of 2.5·(V − 1)/(1 − R). */
export function paperCode(generators: string): NonNullable<WrittenLink['code']> {
  const taps = generators.split(' ');
  const traceback = Math.ceil((2.5 * (constraintLengthOf(generators) - 1)) / (1 - 1 / taps.length) - 1e-9);
  return { type: 'convolutional', generators: taps, termination: 'none', decision: 'hard', traceback };
}
