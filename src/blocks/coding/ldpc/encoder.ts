import { d } from 'typegpu';
import shader from '../../../../shaders/coding/ldpc/encoder.wgsl?raw';
import { bitsFromWords, wordCount } from '../../../gpu/graph/bits.ts';
import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import { reading, wgsl, writing } from '../../../gpu/wgsl.ts';
import { columnCount, encodingPasses, type QuasiCyclic } from '../../../theory/codes/ldpc/quasi-cyclic.ts';
import type { BitRow } from '../../frame.ts';

// The encoder of a quasi-cyclic code. A message shorter than the data columns is filled up with zeros.

/** A kernel for each pass, in which an invocation makes one word. */
export function encodeOnGpu(message: Bits, code: QuasiCyclic, program: Program): Bits {
  const { rows } = message;
  const sizes = { Z: code.liftingSize, WORDS: wordCount(code.liftingSize), COLUMNS: columnCount(code) };
  const blocks = program.scratch(d.u32, rows * sizes.COLUMNS * sizes.WORDS);
  const shared = { ...sizes, blocks: writing(blocks) };
  const copy = wgsl(shader, { ...shared, message, LENGTH: message.length });
  program.each('ldpc data', copy.get('copyData'), rows, code.dataColumns * sizes.WORDS);
  for (const pass of encodingPasses(code)) {
    let end = 0;
    const sums = program.vectorTable(pass.flatMap(({ column, terms }) => [column, end, (end += terms.length), 0]));
    const terms = program.wordTable(
      pass.flatMap((sum) => sum.terms.map(({ column, shift }) => column * 2 ** 16 + shift)),
    );
    program.each(
      'ldpc parity',
      wgsl(shader, { ...shared, sums, terms }).get('addBlocks'),
      rows,
      pass.length * sizes.WORDS,
    );
  }
  const word = wgsl(shader, { ...sizes, blocks: reading(blocks) }).get('word');
  return bitsFromWords(program, 'ldpc word', word, rows, sizes.COLUMNS * sizes.Z);
}

export function encode(message: BitRow, code: QuasiCyclic): BitRow {
  const size = code.liftingSize;
  const word = new Uint8Array(columnCount(code) * size);
  word.set(message);
  for (const { column, terms } of encodingPasses(code).flat())
    for (const term of terms)
      for (let i = 0; i < size; i++) word[column * size + i] ^= word[term.column * size + ((i + term.shift) % size)];
  return word;
}
