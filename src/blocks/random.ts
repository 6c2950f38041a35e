import randomShader from '../../shaders/common/random.wgsl?raw';
import threefryShader from '../../shaders/common/threefry.wgsl?raw';
import type { Bits } from '../gpu/bits.ts';
import { wgsl } from '../gpu/wgsl.ts';
import { range, splitWords } from '../theory/integers.ts';
import { threefry } from '../theory/threefry.ts';
import type { BitRow, Frame } from './stage.ts';

/** Each use of randomness has its own stream. The numbers are part of what a seed means, and never change. */
export const STREAMS = { data: 0 } as const;
export type Stream = keyof typeof STREAMS;

export const threefryModule = wgsl(threefryShader);

export function randomBits(stream: Stream, rows: number, length: number): Bits {
  const externals = { threefry: threefryModule.get('threefry'), STREAM: STREAMS[stream], ROWS: rows };
  return { rows, length, quad: wgsl(randomShader, externals).get('quad') };
}

/** The first words of one row of a stream. */
export function twinRandomWords({ seed, index }: Frame, stream: Stream, row: number, count: number): number[] {
  const key = [...splitWords(seed), STREAMS[stream], 0] as const;
  return range(Math.ceil(count / 4)).flatMap((quad) => threefry([...splitWords(index), row, quad], key));
}

export function twinRandomBits(frame: Frame, stream: Stream, rows: number, length: number): BitRow[] {
  return range(rows).map((row) => {
    const words = twinRandomWords(frame, stream, row, Math.ceil(length / 32));
    return new Uint8Array(length).map((_, i) => (words[i >> 5] >>> (31 - (i & 31))) & 1);
  });
}
