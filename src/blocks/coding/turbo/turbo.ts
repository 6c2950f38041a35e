import { makeTrellis, outputBit } from '../../../theory/codes/trellis.ts';
import { range } from '../../../theory/integers.ts';
import type { BitRow } from '../../frame.ts';

/**
 * LTE's recursive code, 1 + D + D³ over 1 + D² + D³. With the register holding the bits after the feedback, it is
 * the feed-forward trellis whose first output is the systematic bit, and whose second is the parity.
 */
export const CONSTITUENT = makeTrellis([0o13, 0o15]);
export const MEMORY = CONSTITUENT.constraintLength - 1;
const { states } = CONSTITUENT;

export interface Turbo {
  /** The lower encoder reads bit permutation[i] at step i. */
  readonly permutation: readonly number[];
  /** Bits sent for each step: 3, or 2 where the parities take turns, the upper one first. */
  readonly sent: number;
  readonly iterations: number;
  readonly exact: boolean;
  /** The factor on extrinsic LLRs. */
  readonly scaling: number;
  /** The factor on the extrinsic LLRs that the lower decoder hands to the last iteration, where it differs. */
  readonly lastScaling?: number;
  /** The steps of each parallel window. Without it, the decoder is exact. */
  readonly windowSteps?: number;
  /** The systematic and the extrinsic LLRs are rounded to f16. */
  readonly inF16?: boolean;
}

/** The systematic and the parity bit of each step, with the steps that bring the register back to 0. */
function constituentEncode(bits: readonly number[]): number[][] {
  let state = 0;
  return range(bits.length + MEMORY).map((step) => {
    const newest = step < bits.length ? bits[step] ^ outputBit(CONSTITUENT, state, 0) : 0;
    const register = state + newest * states;
    state = register >> 1;
    return [0, 1].map((output) => outputBit(CONSTITUENT, register, output));
  });
}

/** x z z′ for each step, and then the tail of each encoder (3GPP TS 36.212, 5.1.3.2). */
export function turboEncode(bits: BitRow, { permutation, sent }: Turbo): BitRow {
  const [upper, lower] = [[...bits], permutation.map((i) => bits[i])].map(constituentEncode);
  const body = [...bits].flatMap((bit, i) =>
    sent === 3 ? [bit, upper[i][1], lower[i][1]] : [bit, [upper, lower][i % 2][i][1]],
  );
  return Uint8Array.from([...body, ...upper.slice(bits.length).flat(), ...lower.slice(bits.length).flat()]);
}
