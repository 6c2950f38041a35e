// The sequences of NR's demodulation reference signals: 3GPP TS 38.211, 5.2.2, 5.2.3 and 6.4.1.1.1.

import { GOLD_SCRAMBLING } from './codes/scrambling.ts';
import { type Signal, phasor, scale, scaleSignal } from './complex.ts';
import { dft } from './dft.ts';
import { range, primeFactors } from './integers.ts';

/** φ(n) of the group u = 0, from tables 5.2.2.2-1 to 5.2.2.2-4. */
// prettier-ignore
const SHORT_PHASES: Readonly<Partial<Record<number, readonly number[]>>> = {
  6: [-3, -1, 3, 3, -1, -3],
  12: [-3, 1, -3, -3, -3, 3, -3, -1, 1, 1, 1, -3],
  18: [-1, 3, -1, -3, 3, 1, -3, -1, 3, -3, -1, -1, 1, 1, 1, -1, -1, -1],
  24: [-1, -3, 3, -1, 3, 1, 3, -1, 1, -3, -1, -3, -1, 1, 3, -3, -1, -3, 3, 3, 3, -3, -3, -3],
};
const GROUPS = 31;

/** The low-PAPR sequence of type 1 and group 0: a Zadoff–Chu sequence of a prime length, continued cyclically, or a short tabled one. */
export function zadoffChuSequence(length: number): Signal {
  const tabled = SHORT_PHASES[length];
  if (tabled) return tabled.map((phase) => phasor(phase / 8));
  if (length === GROUPS - 1) return range(length).map((n) => phasor((-(n + 1) * (n + 2)) / (2 * GROUPS)));
  const prime = Math.max(
    2,
    range(length).findLastIndex((n) => n > 1 && primeFactors(n).length === 1),
  );
  const root = Math.max(1, Math.round(prime / GROUPS));
  return range(length).map((n) => phasor(-((root * (n % prime) * ((n % prime) + 1)) % (2 * prime)) / (2 * prime)));
}

/** The Gold sequence's signs for one symbol of slot 0, with the scrambling identities 0. */
function goldSigns(count: number, symbol: number): number[] {
  return [...GOLD_SCRAMBLING.sequence(2 ** 17 * (symbol + 1), count)].map((bit) => 1 - 2 * bit);
}

/** The low-PAPR sequence of type 2: the DFT of π/2-BPSK points. */
export function halfPiSequence(length: number, symbol: number): Signal {
  const points = goldSigns(length, symbol).map((sign, n) => scale(phasor(1 / 8 + (n % 2) / 4), sign));
  return scaleSignal(dft(points), length ** -0.5);
}

/** The QPSK pilots of CP-OFDM. */
export function goldSequence(length: number, symbol: number): Signal {
  const signs = goldSigns(2 * length, symbol);
  return range(length).map((n) => scale({ re: signs[2 * n], im: signs[2 * n + 1] }, Math.SQRT1_2));
}
