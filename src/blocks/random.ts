import counterShader from '../../shaders/common/counter.wgsl?raw';
import gaussianShader from '../../shaders/common/gaussian.wgsl?raw';
import randomShader from '../../shaders/common/random.wgsl?raw';
import threefryShader from '../../shaders/common/threefry.wgsl?raw';
import { angles } from '../gpu/angles.ts';
import { computedBits } from '../gpu/graph/bits.ts';
import type { Bits } from '../gpu/graph/nodes.ts';
import { wgsl, type Declaration } from '../gpu/wgsl.ts';
import { phasor, scale, type Signal } from '../theory/complex.ts';
import { range, splitWords, unpackBits } from '../theory/integers.ts';
import { threefry, type Vector } from '../theory/threefry.ts';
import type { BitRow, Frame } from './frame.ts';

/** Each use of randomness has its own stream. The numbers are part of what a seed means, and never change. */
export const STREAMS = {
  data: 0,
  padding: 1,
  noise: 2,
  fading: 3,
  interleaver: 4,
  pilots: 5,
  pattern: 6,
  start: 7,
  scrambler: 8,
  phaseNoise: 9,
  splitting: 10,
} as const;
export type Stream = keyof typeof STREAMS;

/** A Box–Muller radius whose word is under this lies past 5.7σ, where 32 bits are too coarse, and takes 32 more. */
const TAIL_WORDS = 256;

export const threefryModule = wgsl(threefryShader);

export function randomBits(stream: Stream, rows: number, length: number): Bits {
  const externals = { ...threefryModule.pick('threefry'), STREAM: STREAMS[stream], ROWS: rows };
  return computedBits({ rows, length }, wgsl(randomShader, externals).get('vector'));
}

export function keyOf(seed: number, stream: Stream): Vector {
  return [...splitWords(seed), STREAMS[stream], 0];
}

/** The first words of one row of a stream. */
export function twinRandomWords({ seed, index }: Frame, stream: Stream, row: number, count: number): number[] {
  const key = keyOf(seed, stream);
  return range(Math.ceil(count / 4)).flatMap((vector) => threefry([...splitWords(index), row, vector], key));
}

export function twinRandomBits(frame: Frame, stream: Stream, rows: number, length: number): BitRow[] {
  return range(rows).map((row) => unpackBits(twinRandomWords(frame, stream, row, Math.ceil(length / 32)), length));
}

/** In place of random rows, the bits of the frame's number. All rows together have at most 64. */
export function countedBits(rows: number, length: number): Bits {
  return computedBits({ rows, length }, wgsl(counterShader, { ROWS: rows, LENGTH: length }).get('vector'));
}

export function twinCountedBits({ index }: Frame, rows: number, length: number): BitRow[] {
  const bits = Uint8Array.from(index.toString(2).padStart(rows * length, '0'), Number);
  return range(rows).map((row) => bits.subarray(row * length, (row + 1) * length));
}

/** Gives `fn(row: u32, index: u32) -> vec2f`: two complex Gaussian values of unit variance from each vector of random words. */
export function gaussiansFrom(vector: Declaration): Declaration {
  return wgsl(gaussianShader, { ...angles, vector, TAIL_WORDS }).get('gaussian');
}

/** Gives `fn(row: u32, index: u32) -> vec2f`: independent complex Gaussian values of unit variance. */
export function gaussians(stream: Stream, rows: number): Declaration {
  return gaussiansFrom(randomBits(stream, rows, Infinity).vector);
}

/** Box and Muller: √(−ln u)·exp(j2πv), from two uniform values. Each vector of words gives two results. */
export function twinGaussiansFrom(words: readonly number[]): Signal {
  return range(words.length / 2).map((i) => {
    const [radius, angle, vector] = [words[2 * i], words[2 * i + 1], 4 * (i >> 1)];
    const tail = ((words[vector + 1] & 0xffff) * 2 ** 16 + (words[vector + 3] & 0xffff) + 0.5) / 2 ** 32;
    const uniform = (radius + (radius < TAIL_WORDS ? tail : 0.5)) / 2 ** 32;
    return scale(phasor(angle / 2 ** 32), Math.sqrt(-Math.log(uniform)));
  });
}

export function twinGaussians(frame: Frame, stream: Stream, row: number, count: number): Signal {
  return twinGaussiansFrom(twinRandomWords(frame, stream, row, 2 * count)).slice(0, count);
}

/** Fisher and Yates's shuffle. */
export function shuffled(length: number, seed: number, stream: Stream = 'interleaver'): number[] {
  const positions = range(length);
  const words = twinRandomWords({ seed, index: 0 }, stream, 0, length);
  for (let i = length - 1; i > 0; i--) {
    const other = Math.floor((words[i] / 2 ** 32) * (i + 1));
    [positions[i], positions[other]] = [positions[other], positions[i]];
  }
  return positions;
}
