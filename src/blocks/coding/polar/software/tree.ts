import shader from '../../../../../shaders/coding/polar/software/subtree.wgsl?raw';
import { wordCount } from '../../../../gpu/graph/bits.ts';
import { wgsl, type Declaration, type Externals } from '../../../../gpu/wgsl.ts';
import type { PolarCode } from '../../../../theory/codes/polar.ts';
import { range } from '../../../../theory/integers.ts';

function sizesOf(size: number): Externals {
  return { SIZE: size, WORDS: wordCount(size), HALF: Math.ceil(size / 2), HALF_WORDS: wordCount(size / 2) };
}

/**
 * Gives `fn(llrs: array<f32, N>) -> array<u32, N / 32>`, which finds the codeword by min-sum successive cancellation.
 * Subtrees with the same frozen positions share a function.
 */
export function treeDecoder({ length, information }: PolarCode): Declaration {
  const ofSize = range(Math.log2(length) + 1).map((stage) => wgsl(shader, sizesOf(2 ** stage)));
  const known = new Map<string, Declaration>();
  /** `positions` has a 0 for each frozen position, and a 1 for each other. */
  const decoderOf = (positions: string): Declaration => {
    const steps = ofSize[Math.log2(positions.length)];
    if (!positions.includes('1')) return steps.get('frozen');
    if (!positions.includes('0')) return steps.get('unfrozen');
    const [left, right] = [positions.slice(0, positions.length / 2), positions.slice(positions.length / 2)];
    const decoder =
      known.get(positions) ??
      wgsl(shader, {
        ...sizesOf(positions.length),
        left: decoderOf(left),
        right: decoderOf(right),
        llrsOfSums: steps.get('ofSums'),
        llrsGiven: steps.get('givenSums'),
        joined: steps.get('ofHalves'),
      }).get(left.includes('1') ? 'partlyFrozen' : 'leftFrozen');
    known.set(positions, decoder);
    return decoder;
  };
  const positions = range(length).fill(0);
  for (const position of information) positions[position] = 1;
  return decoderOf(positions.join(''));
}
