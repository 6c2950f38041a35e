// The graph that blocks describe. A signal says what its elements are, and never where they are computed or kept.
// A signal is a function of the buffers beneath it, as they are when a kernel reads it.

import type { Signal } from '../../theory/complex.ts';
import type { Declaration, External, Operand } from '../wgsl.ts';
import type { Axes, NamedShape, Shape } from './axes.ts';

/** A buffer that a kernel or the host has written. */
export interface BufferNode {
  readonly kind: 'buffer';
  readonly load: Declaration;
}

/** Bits that are computed 128 at a time. */
export interface BitsNode {
  readonly kind: 'bits';
  readonly vector: Declaration;
}

/** A function for each element. Its inputs are the signals that its shader is given. */
export interface MapNode {
  readonly kind: 'map';
  /** Takes a row and an index, or else one index for each of the `axes`. */
  readonly element: Declaration;
  readonly axes: Axes;
  readonly rowwise?: Rowwise;
}

/** A map whose row r reads only row r of its source. */
export interface Rowwise {
  readonly source: Values | Bits;
  /** Builds the map's function, given a function that reads the source. */
  readonly from: (source: External) => Declaration;
  /** The map only multiplies the elements of a row by these in turn. */
  readonly factors?: Signal;
  /** The source's bits are labels, one after the other, and the map gives their points of this constellation. */
  readonly constellation?: Signal;
}

/** A DFT of each row, between some of the frequencies and all the samples. */
export interface TransformNode {
  readonly kind: 'transform';
  readonly direction: 'inverse' | 'forward';
  readonly input: Values;
  readonly points: number;
  /** The frequency of each input of an inverse transform, or each output of a forward one. By default they are 0, 1, 2, …. */
  readonly frequencies?: readonly number[];
  readonly scale: number;
  /** `fn(value: vec2f) -> vec2f`, which each output goes through. */
  readonly after?: Declaration;
}

export type GraphNode = BufferNode | BitsNode | MapNode | TransformNode;

/** Rows of complex values. */
export interface Values extends Operand, NamedShape {
  readonly element: 'vec2f';
  readonly node: BufferNode | MapNode | TransformNode;
}

/** Rows of real values. */
export interface Reals extends Operand, NamedShape {
  readonly element: 'f32';
  readonly node: MapNode;
}

/** Rows of bits, which a shader reads by words. The first bit is the highest of word 0; bits past the end are arbitrary. */
export interface Bits extends Operand, Shape {
  readonly element: 'u32';
  readonly node: BufferNode | BitsNode;
  /** `fn(row: u32, index: u32) -> vec4u`: words 4·index to 4·index + 3, computed in the kernel that calls it. */
  readonly vector: Declaration;
}

export type GraphSignal = Values | Reals | Bits;

/** A consumer of a signal's values, one by one. */
export interface Sink {
  /** `fn(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f`, from a summary of zeros, in any order. */
  readonly consume: Declaration;
  /** Present where each row is reduced to one summary. */
  readonly reduce?: {
    /** `fn(a: vec2f, b: vec2f) -> vec2f` */
    readonly merge: Declaration;
    /** `fn(row: u32, summary: vec2f)`, called once for each row. */
    readonly finish: Declaration;
    /** `fn(row: u32) -> f32`. A row may stop early once its summary's x exceeds this, and be skipped if this is negative. */
    readonly ceilingOf?: Declaration;
  };
  /** Trait: the result does not depend on the phase of any value. */
  readonly ignoresPhase?: boolean;
}

export function functionsOf({ consume, reduce }: Sink): Declaration[] {
  return [consume, ...Object.values<Declaration | undefined>(reduce ?? {})].filter((one) => one !== undefined);
}
