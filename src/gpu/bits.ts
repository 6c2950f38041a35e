import { d } from 'typegpu';
import privateShader from '../../shaders/common/bits-private.wgsl?raw';
import readShader from '../../shaders/common/bits-read.wgsl?raw';
import bitsBufferShader from '../../shaders/common/bits-buffer.wgsl?raw';
import subgroupShader from '../../shaders/common/bits-subgroup.wgsl?raw';
import workgroupShader from '../../shaders/common/bits-workgroup.wgsl?raw';
import type { Program } from './program.ts';
import { reading, wgsl, writing, type Declaration, type Module, type Storage } from './wgsl.ts';

/** Rows of bits, computed on demand. The first bit is the highest of word 0; bits past the end are arbitrary. */
export interface Bits {
  /** Rows in a frame. */
  readonly rows: number;
  readonly length: number;
  /** `fn(row: u32, index: u32) -> vec4u`: words 4·index to 4·index + 3. */
  readonly quad: Declaration;
  /** `fn(row: u32, index: u32) -> u32`, where the bits already lie in a buffer. */
  readonly word?: Declaration;
}

/** Gives `fn(row: u32, index: u32) -> u32`, one word of a row. The kernel that reads decides where the words wait. */
export type BitReader = (bits: Bits) => Declaration;

/** The invocations that share a row, and how they talk to each other. */
export interface Team {
  readonly exchange: 'lane' | 'subgroup' | 'workgroup';
  readonly lanes: number;
  readonly teamsPerWorkgroup: number;
}

export function wordCount(bitCount: number): number {
  return Math.ceil(bitCount / 32);
}

export function quadCount(bitCount: number): number {
  return Math.ceil(bitCount / 128);
}

/** Computes bits once, in a kernel of their own. */
export function storeBits(program: Program, bits: Bits): Bits & { word: Declaration } {
  if (bits.word) return { ...bits, word: bits.word };
  return program.once(bits, () => {
    const QUADS = quadCount(bits.length);
    const words = program.scratch(d.u32, bits.rows * 4 * QUADS);
    const writer = wgsl(bitsBufferShader, { quad: bits.quad, words: writing(words), QUADS });
    program.each('bits', writer.get('store'), bits.rows, QUADS);
    const reader = wgsl(readShader, { words: reading(words), WORDS: 4 * QUADS });
    return { ...bits, quad: reader.get('quad'), word: reader.get('word') };
  });
}

/** Reads from that buffer. Any row may be read, in any order. */
export function storedBits(program: Program): BitReader {
  return (bits) => storeBits(program, bits).word;
}

/** Bits that `fn(row: u32, index: u32) -> u32` makes a word at a time, in a kernel of their own. */
export function bitsFromWords(program: Program, name: string, word: Declaration, rows: number, length: number): Bits {
  return writeWords(program, name, word, { rows, length }, program.scratch(d.u32, rows * wordCount(length)));
}

/** Fills a buffer, [row][word], from `fn(row: u32, index: u32) -> u32`, and gives the bits that it then holds. */
export function writeWords(
  program: Program,
  name: string,
  word: Declaration,
  shape: Pick<Bits, 'rows' | 'length'>,
  words: Storage,
): Bits {
  const WORDS = wordCount(shape.length);
  program.each(name, wgsl(bitsBufferShader, { word, words: writing(words), WORDS }).get('visit'), shape.rows, WORDS);
  return bitsIn(words, shape);
}

/** The bits that lie in a buffer, [row][word]. */
export function bitsIn(words: Storage, { rows, length }: Pick<Bits, 'rows' | 'length'>): Bits {
  const reader = wgsl(readShader, { words: reading(words), WORDS: wordCount(length) });
  return { rows, length, quad: reader.get('quad'), word: reader.get('word') };
}

/** Keeps a team's own row on the chip. The module has `prepare(row, team, lane)`, which makes the row, and `word`. */
export function teamBits(bits: Bits, { exchange, lanes, teamsPerWorkgroup }: Team): Module {
  const shader = { lane: privateShader, subgroup: subgroupShader, workgroup: workgroupShader }[exchange];
  const QUADS = quadCount(bits.length);
  const QUADS_PER_LANE = Math.ceil(QUADS / lanes);
  return wgsl(shader, { quad: bits.quad, QUADS, QUADS_PER_LANE, LANES: lanes, TEAMS: teamsPerWorkgroup });
}
