import type { Values } from '../gpu/graph/nodes.ts';
import type { Program } from '../gpu/program.ts';
import type { Signal } from '../theory/complex.ts';
import type { Frame } from './frame.ts';
import type { OnGpu, TwinEstimate } from './stage.ts';

/** What passes between the steps of a channel and a receiver. */
interface Signals {
  rows: { gpu: Values; twin: readonly Signal[] };
  estimate: { gpu: OnGpu['samples']['received']; twin: TwinEstimate };
}

/** A step that nothing undoes, as WGSL and in float64. */
export interface Step<In extends keyof Signals, Out extends keyof Signals = In> {
  readonly gpu: (input: Signals[In]['gpu'], program: Program) => Signals[Out]['gpu'];
  readonly twin: (input: Signals[In]['twin'], frame: Frame) => Signals[Out]['twin'];
}

export function followedBy<A extends keyof Signals, B extends keyof Signals, C extends keyof Signals>(
  first: Step<A, B>,
  second: Step<B, C>,
): Step<A, C> {
  return {
    gpu: (input, program) => second.gpu(first.gpu(input, program), program),
    twin: (input, frame) => second.twin(first.twin(input, frame), frame),
  };
}

/** Chains steps in order, skipping undefined ones. */
export function sequence<At extends keyof Signals>(...steps: readonly (Step<At> | undefined)[]): Step<At> {
  return steps.reduce<Step<At>>((before, step) => (step ? followedBy(before, step) : before), {
    gpu: (input) => input,
    twin: (input) => input,
  });
}
