import type { Candidate } from '../../../gpu/program.ts';
import type { Layer, QuasiCyclic } from '../../../theory/codes/ldpc/quasi-cyclic.ts';
import { clamp, sum } from '../../../theory/integers.ts';
import type { Decisions } from '../../stage.ts';
import type { BitRow } from '../../frame.ts';

export interface LdpcDecoder {
  readonly layers: readonly Layer[];
  /** The checks of `layers` as circulants, if the code is quasi-cyclic. */
  readonly quasiCyclic?: QuasiCyclic;
  /** The information bits, which are the first of a codeword and the only ones decided. */
  readonly dataBits: number;
  readonly iterations: number;
  readonly flooding: boolean;
  readonly sumProduct: boolean;
  readonly scaling: number;
  readonly offset: number;
}

/** One way to decode on the GPU. `add` adds its kernels, and gives the decisions after any iteration, counted from 0. */
export interface DecoderPlan extends Candidate {
  add(): (iteration: number) => Decisions;
}

/** Edges an invocation can keep in registers: past `comfortable` a GPU's occupancy is too low, and past `most` no workgroup fits. */
export const REGISTER_EDGES = { comfortable: 100, most: 210 };

/** The largest message of sum-product, and of min-sum, whose messages can grow without end in a word that is not solved. */
export const [MOST_PHI, MOST_MESSAGE] = [40, 1e25];

/** −ln tanh(x/2) */
function phi(magnitude: number): number {
  return Math.log1p(2 / Math.expm1(clamp(magnitude, 2 * Math.exp(-MOST_PHI), MOST_PHI)));
}

/** A check-to-bit message, from the LLRs of the check's other bits. */
function messageFrom(others: readonly number[], { sumProduct, scaling, offset }: LdpcDecoder): number {
  const magnitudes = others.map(Math.abs);
  const magnitude = sumProduct
    ? phi(sum(magnitudes.map(phi)))
    : Math.max(0, scaling * Math.min(MOST_MESSAGE, ...magnitudes) - offset);
  return others.filter((llr) => llr < 0).length % 2 === 0 ? magnitude : -magnitude;
}

/** Gives the decisions after each iteration. Once all checks hold, the decisions are final. */
export function decode(llrs: Float64Array, decoder: LdpcDecoder): BitRow[] {
  const checks = decoder.layers.flat();
  const beliefs = llrs.slice();
  const messages = checks.map((check) => check.map(() => 0));
  const decisions: BitRow[] = [];
  let solved = false;
  while (decisions.length < decoder.iterations && !solved) {
    const seen = decoder.flooding ? beliefs.slice() : beliefs;
    checks.forEach((check, c) => {
      const extrinsics = check.map((bit, i) => seen[bit] - messages[c][i]);
      check.forEach((bit, i) => {
        const message = messageFrom(extrinsics.toSpliced(i, 1), decoder);
        beliefs[bit] = beliefs[bit] - messages[c][i] + message;
        messages[c][i] = message;
      });
    });
    const word = Uint8Array.from(beliefs, (belief) => Number(belief < 0));
    solved = checks.every((check) => sum(check.map((bit) => word[bit])) % 2 === 0);
    decisions.push(word.subarray(0, decoder.dataBits));
  }
  return Array.from({ length: decoder.iterations }, (_, i) => decisions[Math.min(i, decisions.length - 1)]);
}
