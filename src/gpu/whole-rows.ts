import { d } from 'typegpu';
import shader from '../../shaders/common/bits-row.wgsl?raw';
import { bitsIn, storedBits, wordCount, type Bits } from './bits.ts';
import type { Program } from './program.ts';
import { wgsl, writing, type Declaration } from './wgsl.ts';

// Short rows of bits, each whole in one invocation's registers. There a permutation is shifts and masks, where a word at a time
// it is a load for each bit, which is slow on a CPU.

export interface WholeRows extends Pick<Bits, 'rows' | 'length'> {
  /** `fn(row: u32) -> array<u32, ⌈length / 32⌉>`. The bits are in the order of `Bits`. */
  readonly words: Declaration;
}

export function loadRows(program: Program, bits: Bits): WholeRows {
  const words = wgsl(shader, { word: storedBits(program)(bits), WORDS: wordCount(bits.length) }).get('loaded');
  return { rows: bits.rows, length: bits.length, words };
}

/** Rows of `length` bits, which `change` makes of the array of an input row's words. */
export function changeRows(input: WholeRows, change: Declaration, length = input.length): WholeRows {
  const words = wgsl(shader, { input: input.words, change, WORDS: wordCount(length) }).get('changed');
  return { rows: input.rows, length, words };
}

/** Bit i of the output is bit origins[i] of the input. Bits that move equally far between the same two words move together. */
export function permuteRows(input: WholeRows, origins: readonly number[]): WholeRows {
  const outputs: string[] = [];
  for (let first = 0; first < origins.length; first += 32) {
    const masks = new Map<string, number>();
    origins.slice(first, first + 32).forEach((origin, place) => {
      const left = (origin % 32) - place;
      const moved = `words[${Math.floor(origin / 32)}] ${left < 0 ? '>>' : '<<'} ${Math.abs(left)}u`;
      masks.set(moved, (masks.get(moved) ?? 0) + 2 ** (31 - place));
    });
    outputs.push([...masks].map(([moved, mask]) => `((${moved}) & ${mask}u)`).join(' | '));
  }
  const source = `
fn permuted(words: array<u32, ${wordCount(input.length)}>) -> array<u32, ${outputs.length}> {
  return array(
    ${outputs.join(',\n    ')},
  );
}`;
  return changeRows(input, wgsl(source).get('permuted'), origins.length);
}

/** Computes the rows in a kernel of their own. */
export function storeRows(program: Program, name: string, input: WholeRows): Bits {
  const WORDS = wordCount(input.length);
  const words = program.scratch(d.u32, input.rows * WORDS);
  program.each(name, wgsl(shader, { input: input.words, words: writing(words), WORDS }).get('store'), input.rows, 1);
  return bitsIn(words, input);
}
