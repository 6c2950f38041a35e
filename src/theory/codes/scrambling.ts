import { range } from '../integers.ts';

/** A scrambling sequence is an affine function of the bits of its state. */
export interface Scrambling {
  readonly stateBits: number;
  /** The state 0 would give only zeros in some. */
  readonly leastState: number;
  sequence(state: number, length: number): Uint8Array;
}

/** The bits that follow a register's: each is the sum of those `delays` before it. */
function shiftRegister(start: readonly number[], delays: readonly number[], length: number): Uint8Array {
  const bits = new Uint8Array(start.length + length);
  bits.set(start);
  for (let i = start.length; i < bits.length; i++) for (const delay of delays) bits[i] ^= bits[i - delay];
  return bits.subarray(start.length);
}

/** IEEE Std 802.11, 17.3.5.5: x^7 + x^4 + 1. The state's highest bit is x^7, the oldest. */
export const WIFI_SCRAMBLING: Scrambling = {
  stateBits: 7,
  leastState: 1,
  sequence: (state, length) =>
    shiftRegister(
      range(7).map((i) => (state >> (6 - i)) & 1),
      [4, 7],
      length,
    ),
};

const GOLD = { stateBits: 31, skipped: 1600 };

/** 3GPP TS 38.211, 5.2.1, which is LTE's too. The state is c_init. */
export const GOLD_SCRAMBLING: Scrambling = {
  stateBits: GOLD.stateBits,
  leastState: 0,
  sequence(state, length) {
    const lead = GOLD.skipped - GOLD.stateBits;
    const from = (start: number, delays: readonly number[]): Uint8Array =>
      shiftRegister(
        range(GOLD.stateBits).map((i) => (start >> i) & 1),
        delays,
        lead + length,
      ).subarray(lead);
    const second = from(state, [28, 29, 30, 31]);
    return from(1, [28, 31]).map((bit, i) => bit ^ second[i]);
  },
};
