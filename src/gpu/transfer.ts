import { d } from 'typegpu';
import type { Storage } from './wgsl.ts';

export type HostArray = Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

/** For each buffer that is uploaded or read back, the host's array. It has the frames of one span, one after the other. */
export type Transfers = ReadonlyMap<Storage, HostArray>;

/** Reads what is to be uploaded for some frames. The arrays may be overwritten by the call after the next. */
export type TransferSource = (firstFrame: number, frames: number) => Promise<Transfers>;

/** The 32-bit words that one frame has in a buffer. */
export function wordsPerFrame({ element, length }: Storage): number {
  return (d.sizeOf(element) * length) / 4;
}

/** The part of each array that belongs to some frames of the span. */
export function framesOf(transfers: Transfers, first: number, count: number): Transfers {
  return new Map(
    [...transfers].map(([storage, array]) => {
      const words = wordsPerFrame(storage);
      return [storage, array.subarray(first * words, (first + count) * words)];
    }),
  );
}
