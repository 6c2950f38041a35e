import { d } from 'typegpu';
import shader from '../../shaders/common/bits-row.wgsl?raw';
import { range } from '../theory/integers.ts';
import { bitsIn, storedBits, wordCount, type Bits } from './bits.ts';
import type { Program } from './program.ts';
import { adapterKind } from './target.ts';
import type { Shape } from './values.ts';
import { wgsl, writing, type Declaration } from './wgsl.ts';

// Short rows of bits, each whole in one invocation's registers. There a permutation is shifts and masks, where a word at a time
// it is a load for each bit, which is slow on a CPU.

export interface WholeRows extends Shape {
  /** `fn(row: u32) -> array<u32, ⌈length / 32⌉>`. The bits are in the order of `Bits`. */
  readonly words: Declaration;
}

const MOST_BITS = 2048;
/** A kernel on whole rows takes about a second to compile, and saves that over this many. */
const LEAST_ROWS = 500_000;

/** Whether whole rows of some length are the faster way, on this adapter and over this job. */
export function suitsWholeRows({ target, mostFrames }: Program, { rows, length }: Shape): boolean {
  return adapterKind(target) === 'wide-cpu' && length <= MOST_BITS && mostFrames * rows >= LEAST_ROWS;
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

/** Bit i of the output is the sum of the input's bits at terms[i]. Bits that move equally far between the same two words move together. */
export function sumInRows(input: WholeRows, terms: readonly (readonly number[])[]): WholeRows {
  const outputs = range(wordCount(terms.length)).map((word) => {
    const masks = new Map<string, number>();
    for (const [place, origins] of terms.slice(32 * word, 32 * word + 32).entries())
      for (const origin of origins) {
        const left = (origin % 32) - place;
        const moved = `words[${Math.floor(origin / 32)}] ${left < 0 ? '>>' : '<<'} ${Math.abs(left)}u`;
        masks.set(moved, ((masks.get(moved) ?? 0) ^ (1 << (31 - place))) >>> 0);
      }
    return [...masks].map(([moved, mask]) => `((${moved}) & ${mask}u)`).join(' ^ ') || '0u';
  });
  const source = `
fn summed(words: array<u32, ${wordCount(input.length)}>) -> array<u32, ${outputs.length}> {
  return array(
    ${outputs.join(',\n    ')},
  );
}`;
  return changeRows(input, wgsl(source).get('summed'), terms.length);
}

/** Bit i of the output is bit origins[i] of the input. */
export function permuteRows(input: WholeRows, origins: readonly number[]): WholeRows {
  const terms = origins.map((origin) => [origin]);
  return sumInRows(input, terms);
}

/** Computes the rows in a kernel of their own. */
export function storeRows(program: Program, name: string, input: WholeRows): Bits {
  const WORDS = wordCount(input.length);
  const words = program.scratch(d.u32, input.rows * WORDS);
  program.each(name, wgsl(shader, { input: input.words, words: writing(words), WORDS }).get('store'), input.rows, 1);
  return bitsIn(words, input);
}
