import shader from '../../../shaders/coding/check-bits.wgsl?raw';
import { bitsFromWords, wordCount } from '../../gpu/graph/bits.ts';
import type { Bits } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { packBits } from '../../theory/integers.ts';
import type { BitRow } from '../frame.ts';

// Appends bits that are sums of a message's bits, as those of a CRC are. Each check has a 1 for each bit that it sums.

export function withCheckBitsOnGpu(bits: Bits, checks: readonly BitRow[], program: Program): Bits {
  if (checks.length === 0) return bits;
  const module = wgsl(shader, {
    message: bits,
    masks: program.wordTable(checks.flatMap(packBits)),
    LENGTH: bits.length,
    WORDS: wordCount(bits.length),
    CHECKS: checks.length,
  });
  return bitsFromWords(program, 'check bits', module.get('word'), bits.rows, bits.length + checks.length);
}

export function withCheckBits(bits: BitRow, checks: readonly BitRow[]): BitRow {
  return Uint8Array.from([
    ...bits,
    ...checks.map((check) => check.reduce((sum, used, i) => sum ^ (used & bits[i]), 0)),
  ]);
}
