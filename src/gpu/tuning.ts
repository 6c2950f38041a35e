import { adapterKind, type AdapterKind, type Target } from './target.ts';

/** The kernel shapes that suit an adapter. Blocks size their plans by this, and never ask the adapter's kind. */
export interface Tuning {
  /** The invocations that run in lockstep. */
  readonly waveLanes: number;
  /** An invocation has many reads in flight, and a wave's neighbouring addresses are coalesced. */
  readonly overlapsReads: boolean;
  /** Invocations can share a frame at little cost. */
  readonly cheapBarriers: boolean;
  /** How many light work items an invocation takes, to amortise its start. */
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
