import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Candidate } from '../../../gpu/program.ts';
import { checksOfEachPosition, type PolarCode } from '../../../theory/codes/polar.ts';
import type { BitRow } from '../../frame.ts';

export interface PolarDecoder {
  readonly code: PolarCode;
  readonly listSize: number;
  /** Exact box-plus, or else min-sum. */
  readonly exact: boolean;
}

/** One way to decode on the GPU. `add` adds its kernels, and gives the codewords that they find. */
export interface DecoderPlan extends Candidate {
  add(): Bits;
}

interface Path {
  readonly metric: number;
  /** The checks that the path's bits so far leave at 1. */
  readonly syndrome: number;
}

/** A path after a subtree: the index of its parent path, and the subtree's codeword. */
interface Continuation extends Path {
  readonly parent: number;
  readonly word: readonly number[];
}

/** Successive cancellation with a list, leaf by leaf. Gives the codeword of the best path whose CRC holds, or else of the best. */
export function decode(channel: Float64Array, { code, listSize, exact }: PolarDecoder): BitRow {
  const checks = checksOfEachPosition(code);
  const unfrozen = new Set(code.information);
  const correction = (x: number): number => (exact ? Math.log1p(Math.exp(-Math.abs(x))) : 0);
  const boxPlus = (a: number, b: number): number =>
    Math.sign(a) * Math.sign(b) * Math.min(Math.abs(a), Math.abs(b)) + correction(a + b) - correction(a - b);

  const leaf = (paths: readonly Path[], llrs: readonly number[], position: number): Continuation[] => {
    const continued = paths.flatMap(({ metric, syndrome }, parent) =>
      (unfrozen.has(position) ? [0, 1] : [Number((syndrome & checks[position]) !== 0)]).map((bit) => ({
        metric: metric + (Math.max(0, (2 * bit - 1) * llrs[parent]) + correction(llrs[parent])),
        syndrome: syndrome ^ (bit * checks[position]),
        parent,
        word: [bit],
      })),
    );
    return unfrozen.has(position) ? continued.sort((a, b) => a.metric - b.metric).slice(0, listSize) : continued;
  };
  const subtree = (paths: readonly Path[], llrs: readonly (readonly number[])[], first: number): Continuation[] => {
    const half = llrs[0].length / 2;
    if (half < 1) return leaf(paths, llrs.flat(), first);
    const ofSums = llrs.map((own) => own.slice(half).map((lower, i) => boxPlus(own[i], lower)));
    const left = subtree(paths, ofSums, first);
    const given = left.map(({ parent, word }) =>
      word.map((bit, i) => llrs[parent][half + i] + (1 - 2 * bit) * llrs[parent][i]),
    );
    return subtree(left, given, first + half).map((right) => {
      const { parent, word } = left[right.parent];
      return { ...right, parent, word: [...word.map((bit, i) => bit ^ right.word[i]), ...right.word] };
    });
  };

  const list = subtree([{ metric: 0, syndrome: 0 }], [[...channel]], 0).sort((a, b) => a.metric - b.metric);
  return Uint8Array.from((list.find(({ syndrome }) => syndrome % 2 ** code.crcBits === 0) ?? list[0]).word);
}
