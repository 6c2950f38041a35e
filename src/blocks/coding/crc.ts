import shader from '../../../shaders/coding/crc.wgsl?raw';
import { bitsFromWords, wordCount } from '../../gpu/graph/bits.ts';
import type { Bits } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { crcOfEachBit, type CrcBits } from '../../theory/codes/crc.ts';
import { bitsOf } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import type { BitRow } from '../frame.ts';

/** The words of a message whose CRC one invocation finds. */
const PART_WORDS = 16;

/** Appends a CRC to rows of some length. */
export interface Crc {
  readonly gpu: (bits: Bits, program: Program) => Bits;
  readonly twin: (bits: BitRow) => BitRow;
}

export function crcOn(length: number, crcBits: CrcBits, polynomial?: number): Crc {
  const ofEachBit = lazy(() => crcOfEachBit(crcBits, length, polynomial));
  return {
    gpu(bits, program) {
      const PARTS = Math.ceil(wordCount(length) / PART_WORDS);
      const shared = { message: bits, LENGTH: length, CRC_BITS: crcBits, PARTS, PART_WORDS };
      const partial = wgsl(shader, { ...shared, ofEachBit: program.wordTable(ofEachBit()) }).get('partialCrc');
      const parts = bitsFromWords(program, 'crc', partial, bits.rows, 32 * PARTS);
      return bitsFromWords(
        program,
        'crc',
        wgsl(shader, { ...shared, parts }).get('withCrc'),
        bits.rows,
        length + crcBits,
      );
    },
    twin(bits) {
      const crc = ofEachBit().reduce((total, own, position) => (bits[position] ? total ^ own : total), 0);
      return Uint8Array.from([...bits, ...bitsOf(crc, crcBits)]);
    },
  };
}
