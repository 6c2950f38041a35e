import { d } from 'typegpu';
import { clamp, sum } from '../../theory/integers.ts';
import type { Storage } from '../wgsl.ts';
import type { Kernel, Schedule } from './schedule.ts';

const MAX_INVOCATIONS = 2 ** 30;
/** A CPU gains nothing from more frames than its cache holds. */
const CACHED_BYTES = 32 * 2 ** 20;
/** Where one invocation walks a whole frame, a CPU still needs this many frames to fill its SIMD lanes. */
const LEAST_SERIAL_FRAMES = 64;

/** A buffer of scratch memory, and the arrays that lie in it one after the other. */
export interface SharedBuffer {
  readonly bytesPerFrame: number;
  readonly arrays: readonly Storage[];
}

export function bytesOf({ element, length }: Storage): number {
  return d.sizeOf(element) * length;
}

/** The first and the last dispatch that binds each scratch array. */
function lifetimesOf(kernels: readonly Kernel[]): Map<Storage, { first: number; last: number }> {
  const lifetimes = new Map<Storage, { first: number; last: number }>();
  kernels.forEach(({ storage }, index) => {
    for (const array of [...storage.values()].filter(({ role }) => role === 'scratch')) {
      const first = array.transfer === 'upload' ? -1 : (lifetimes.get(array)?.first ?? index);
      lifetimes.set(array, { first, last: array.transfer === 'download' ? Infinity : index });
    }
  });
  return lifetimes;
}

/** Puts each scratch array, the largest first, into the first buffer that holds nothing else while the array is in use. */
export function scratchBuffers(kernels: readonly Kernel[]): SharedBuffer[] {
  const buffers: { array: Storage; first: number; last: number }[][] = [];
  for (const [array, { first, last }] of [...lifetimesOf(kernels)].sort(([a], [b]) => bytesOf(b) - bytesOf(a))) {
    const free = buffers.find((held) => held.every((other) => other.last < first || last < other.first));
    if (free) free.push({ array, first, last });
    else buffers.push([{ array, first, last }]);
  }
  return buffers.map((held) => ({ bytesPerFrame: bytesOf(held[0].array), arrays: held.map(({ array }) => array) }));
}

/** The most frames that can go through a program's kernels together. */
export function capacityOf({ kernels, target, walksFrames, members }: Schedule): number {
  const sizes = scratchBuffers(kernels).map(({ bytesPerFrame }) => bytesPerFrame * members);
  const bindable = Math.floor(target.bindingBytes / Math.max(1, ...sizes));
  if (bindable < 1) throw new Error(`One frame needs a buffer of ${Math.max(...sizes)} bytes, past the GPU's limit.`);
  // An invocation may make several visits, which are numbered in 32 bits too.
  const indexable =
    MAX_INVOCATIONS / members / kernels.reduce((most, kernel) => Math.max(most, 256 * kernel.workgroupsPerFrame), 64);
  const cached = Math.max(CACHED_BYTES / sum(sizes), walksFrames ? LEAST_SERIAL_FRAMES / members : 1);
  const fitting = Math.min(target.scratchBytes / sum(sizes), target.software ? cached : Infinity, indexable);
  return Math.floor(clamp(fitting, 1, bindable));
}

export function workgroupsOf({ workgroupsPerFrame, framesTogether = 1 }: Kernel, frames: number): number {
  return Math.ceil(Math.ceil(frames / framesTogether) * framesTogether * workgroupsPerFrame);
}
