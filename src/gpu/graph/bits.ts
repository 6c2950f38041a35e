import { d } from 'typegpu';
import bufferShader from '../../../shaders/common/bits-buffer.wgsl?raw';
import readShader from '../../../shaders/common/bits-read.wgsl?raw';
import type { Program } from '../program.ts';
import { reading, wgsl, writing, type Declaration, type Storage } from '../wgsl.ts';
import type { Shape } from './axes.ts';
import type { Bits } from './nodes.ts';

export function wordCount(bitCount: number): number {
  return Math.ceil(bitCount / 32);
}

export function vectorCount(bitCount: number): number {
  return Math.ceil(bitCount / 128);
}

/** The bits that `fn(row: u32, index: u32) -> vec4u` gives, 128 at a time. */
export function computedBits({ rows, length }: Shape, vector: Declaration): Bits {
  return { kind: 'signal', element: 'u32', rows, length, vector, node: { kind: 'bits', vector } };
}

/** The bits that lie in a buffer, [row][word]. */
export function bitsIn(words: Storage, { rows, length }: Shape, WORDS = wordCount(length)): Bits {
  const reader = wgsl(readShader, { words: reading(words), WORDS });
  return {
    ...computedBits({ rows, length }, reader.get('vector')),
    node: { kind: 'buffer', load: reader.get('word') },
  };
}

/** Bits that a kernel of their own makes a word at a time, by `fn(row: u32, index: u32) -> u32`. */
export function bitsFromWords(
  program: Program,
  name: string,
  word: Declaration | Bits,
  rows: number,
  length: number,
  words = program.scratch(d.u32, rows * wordCount(length)),
): Bits {
  const WORDS = wordCount(length);
  program.each(name, wgsl(bufferShader, { word, words: writing(words), WORDS }).get('visit'), rows, WORDS);
  return bitsIn(words, { rows, length });
}
