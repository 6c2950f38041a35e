import { adapterKind, type AdapterKind, type Target } from './target.ts';

/** How an adapter likes its kernels shaped. Blocks size their plans by this, and never ask what kind it is. */
export interface Tuning {
  /** The invocations that run in step. */
  readonly waveLanes: number;
  /** An invocation has many reads in flight, and a wave's neighbouring addresses are one access. */
  readonly overlapsReads: boolean;
  /** Invocations can share a frame at little cost. */
  readonly cheapBarriers: boolean;
  /** The light items of work that repay the start of an invocation. */
  readonly visits: number;
  /** The complex samples of a signal that an invocation can hold while it works on several, and the largest transform of them. */
  readonly heldSamples: number;
  readonly largestRadix: number;
}

const GPU = { waveLanes: 32, overlapsReads: true, cheapBarriers: true, visits: 1, heldSamples: 8, largestRadix: 8 };
const CPU = { waveLanes: 8, overlapsReads: false, cheapBarriers: false, visits: 8, heldSamples: 64, largestRadix: 32 };

const TUNINGS: Readonly<Record<AdapterKind, Tuning>> = {
  gpu: GPU,
  // SwiftShader takes minutes to compile what lavapipe can.
  'wide-cpu': { ...CPU, heldSamples: 128, largestRadix: 64 },
  'narrow-cpu': CPU,
  'cpu-without-subgroups': CPU,
};

export function tuningOf(target: Target): Tuning {
  return TUNINGS[adapterKind(target)];
}
