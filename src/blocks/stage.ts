import type { Shape } from '../gpu/graph/axes.ts';
import type { Bits, Reals, Values } from '../gpu/graph/nodes.ts';
import { computedReals } from '../gpu/graph/values.ts';
import type { Program } from '../gpu/program.ts';
import type { Declaration } from '../gpu/wgsl.ts';
import type { Built } from '../options/component.ts';
import type { Signal } from '../theory/complex.ts';
import type { BitRow, Frame } from './frame.ts';

/** A decoder's output: each row in `length` pieces of up to 32 bits. */
export interface Decisions extends Shape {
  /** `fn(row: u32, index: u32) -> vec3u`: the position of the piece's first bit, its bit count, and its bits, highest first. */
  readonly piece: Declaration;
  /** The decisions after each iteration but the last. */
  readonly earlier?: readonly Decisions[];
}

export type TwinDecisions = readonly BitRow[] & { readonly earlier?: readonly (readonly BitRow[])[] };

/** Log-likelihood ratios, ln P(0)/P(1). */
export interface SoftBits extends Shape {
  /** `fn(row: u32, index: u32) -> f32`. The demapper adds the kernel that stores its LLRs when this is first read. */
  readonly llr: Declaration;
  /** The same LLRs with no buffer between, for a kernel that takes each once. */
  readonly runs?: LlrRuns;
}

export interface LlrRuns {
  readonly length: number;
  /** `fn(row: u32, run: u32) -> array<f32, length>`: the LLRs from run·length on. Those past the end of a row are arbitrary. */
  readonly llrs: Declaration;
}

/** Other LLRs in rows of the same shape. */
export function withLlr({ rows, length }: SoftBits, llr: Declaration): SoftBits {
  return { rows, length, llr };
}

/** What the receiver makes of rows that were sent: an unbiased estimate, and the noise variance on each subcarrier. */
export interface Estimate<Rows, Noise> {
  readonly signal: Rows;
  /** Takes a row, and a data index for symbols or a bin for samples. On the GPU it is a signal with the same axes. */
  readonly noise: Noise;
}

/** The estimate whose noise variances are given by `fn(row: u32, index: u32) -> f32`. */
export function estimateOf(signal: Values, noise: Declaration): Estimate<Values, Reals> {
  return { signal, noise: computedReals(signal.axes, noise) };
}

export type TwinEstimate = Estimate<readonly Signal[], (row: number, index: number) => number>;

/** What passes between stages, on the way out and on the way back. */
export interface OnGpu {
  data: { sent: Bits; received: Decisions };
  bits: { sent: Bits; received: SoftBits };
  symbols: { sent: Values; received: Estimate<Values, Reals> };
  samples: OnGpu['symbols'];
  /** A row for each antenna. The receiver cuts the stream into symbols first, so what comes back is rows of samples. */
  stream: OnGpu['samples'];
}

export interface OnTwin {
  data: { sent: readonly BitRow[]; received: TwinDecisions };
  bits: { sent: readonly BitRow[]; received: readonly Float64Array[] };
  symbols: { sent: readonly Signal[]; received: TwinEstimate };
  samples: { sent: readonly Signal[]; received: TwinEstimate };
  stream: OnTwin['samples'];
}

export type Domain = keyof OnGpu;
export type Ends = Readonly<Record<'sent' | 'received', unknown>>;

/** What a stage sends, and the receiver that undoes it. Side information lives in that closure. */
export interface Pass<In extends Ends, Out extends Ends, MetricValue> {
  readonly output: Out['sent'];
  /** What a block reports of its work, one number a row; on the GPU, the real part of a row's one value. */
  readonly readings?: readonly MetricValue[];
  readonly receive: (received: Out['received']) => In['received'];
  /** After `receive`, where that must detect side information: for each symbol, 1 if it was misread. */
  readonly misread?: () => MetricValue | undefined;
}

/** One step of a link, twice: as WGSL, and as the textbook formula in float64. Both keep the mean power at 1. */
export interface Stage<In extends Domain, Out extends Domain> extends Built {
  gpu(input: OnGpu[In]['sent'], program: Program): Pass<OnGpu[In], OnGpu[Out], Values>;
  twin(input: OnTwin[In]['sent'], frame: Frame): Pass<OnTwin[In], OnTwin[Out], readonly number[]>;
}

/** One pass, and then another on its output. */
export function join<A extends Ends, B extends Ends, C extends Ends, MetricValue>(
  first: Pass<A, B, MetricValue>,
  next: (input: B['sent']) => Pass<B, C, MetricValue>,
): Pass<A, C, MetricValue> {
  const second = next(first.output);
  return {
    output: second.output,
    readings: [...(first.readings ?? []), ...(second.readings ?? [])],
    receive: (received) => first.receive(second.receive(received)),
    misread: first.misread ?? second.misread,
  };
}

export function chain<A extends Domain, B extends Domain, C extends Domain>(
  first: Stage<A, B>,
  second: Stage<B, C>,
): Stage<A, C> {
  return {
    gpu: (input, program) => join(first.gpu(input, program), (middle) => second.gpu(middle, program)),
    twin: (input, frame) => join(first.twin(input, frame), (middle) => second.twin(middle, frame)),
  };
}

export function passThrough<Same extends Domain>(): Stage<Same, Same> {
  return {
    gpu: (output) => ({ output, receive: (received) => received }),
    twin: (output) => ({ output, receive: (received) => received }),
  };
}
