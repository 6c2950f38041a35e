import { clamp } from '../theory/integers.ts';

const [KIB, MIB, GIB] = [2 ** 10, 2 ** 20, 2 ** 30];

/** What a kernel's shape depends on. */
export interface Target {
  /** A CPU behind the WebGPU interface: memory accesses and barriers are costly there, and registers are cheap. */
  readonly software: boolean;
  /** The vendor as WebGPU names it, such as "nvidia". */
  readonly vendor?: string;
  readonly workgroupBytes: number;
  /** The most invocations in a workgroup. */
  readonly workgroupSize: number;
  /** The largest buffer that a kernel may bind. */
  readonly bindingBytes: number;
  /** The memory for all frames of a dispatch. */
  readonly scratchBytes: number;
  /** Each aligned run of this many invocations lies in one subgroup, in order, so that they can shuffle. */
  readonly adjacentLanes?: number;
  /** The size of every subgroup, where it is known that a workgroup of that size is exactly one subgroup. */
  readonly subgroupSize?: number;
}

/** The kinds of adapter that plans are tuned for. A CPU has 8 lanes in lavapipe, 4 in SwiftShader, and no subgroups in Firefox. */
export type AdapterKind = 'gpu' | 'wide-cpu' | 'narrow-cpu' | 'cpu-without-subgroups';

export function adapterKind({ software, subgroupSize }: Target): AdapterKind {
  if (!software) return 'gpu';
  if (!subgroupSize) return 'cpu-without-subgroups';
  return subgroupSize <= 4 ? 'narrow-cpu' : 'wide-cpu';
}

export type Limits = Pick<
  GPUSupportedLimits,
  | 'maxComputeWorkgroupStorageSize'
  | 'maxComputeInvocationsPerWorkgroup'
  | 'maxComputeWorkgroupSizeX'
  | 'maxStorageBufferBindingSize'
  | 'maxBufferSize'
>;

/** No plan gains by more workgroup memory. */
const MOST_WORKGROUP_BYTES = 64 * KIB;
/** Shaders index bytes and words in 32 bits. */
const MOST_BINDING_BYTES = GIB;

/** The limits to ask of an adapter. */
export function wantedLimits(offered: Limits): Limits {
  return {
    maxComputeWorkgroupStorageSize: Math.min(offered.maxComputeWorkgroupStorageSize, MOST_WORKGROUP_BYTES),
    maxComputeInvocationsPerWorkgroup: offered.maxComputeInvocationsPerWorkgroup,
    maxComputeWorkgroupSizeX: offered.maxComputeWorkgroupSizeX,
    maxStorageBufferBindingSize: Math.min(offered.maxStorageBufferBindingSize, MOST_BINDING_BYTES),
    maxBufferSize: Math.min(offered.maxBufferSize, 4 * GIB),
  };
}

/** WebGPU does not tell the size of a GPU's memory. The largest buffer that it allows is the nearest sign. */
export function targetOf(limits: Limits, software: boolean): Target {
  return {
    software,
    workgroupBytes: limits.maxComputeWorkgroupStorageSize,
    workgroupSize: Math.min(limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX),
    bindingBytes: Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize),
    scratchBytes: software ? 256 * MIB : clamp(limits.maxBufferSize / 2, 256 * MIB, 2 * GIB),
  };
}

/** A real GPU with WebGPU's default limits, and no optional feature. */
export const BASELINE_GPU = targetOf(
  {
    maxComputeWorkgroupStorageSize: 16 * KIB,
    maxComputeInvocationsPerWorkgroup: 256,
    maxComputeWorkgroupSizeX: 256,
    maxStorageBufferBindingSize: 128 * MIB,
    maxBufferSize: 256 * MIB,
  },
  false,
);

/** A real GPU with 32 KiB of workgroup memory, subgroups, and buffers of up to 2 GiB. */
export const USUAL_GPU: Target = {
  ...targetOf(
    wantedLimits({
      maxComputeWorkgroupStorageSize: 32 * KIB,
      maxComputeInvocationsPerWorkgroup: 1024,
      maxComputeWorkgroupSizeX: 1024,
      maxStorageBufferBindingSize: 2 * GIB,
      maxBufferSize: 2 * GIB,
    }),
    false,
  ),
  adjacentLanes: 4,
};

/** Workgroup memory for a few flags, and for the rounding up of each variable. */
const RESERVED_BYTES = 64;

/** The workgroup memory that a kernel's arrays may take. */
export function usableWorkgroupBytes({ workgroupBytes }: Target): number {
  return workgroupBytes - RESERVED_BYTES;
}
