// Discrete Fourier transforms of each row.

import { modulo, range } from '../../theory/integers.ts';
import type { Program } from '../program.ts';
import { rowAxes, shapeOf, type Axes } from './axes.ts';
import type { TransformNode, Values } from './nodes.ts';
import { gathered, NO_ORIGIN, scaled } from './values.ts';

/** A frame's samples must fit in one buffer within WebGPU's default limits. */
export const MAX_SAMPLES = 2 ** 23;

type Options = Partial<Pick<TransformNode, 'frequencies' | 'scale'>>;

/** The transforms of each signal. Two that are the same are one node. */
const transformsOf = new WeakMap<Values['node'], TransformNode[]>();

function transformed(wanted: TransformNode, along: Axes): Values {
  const known = transformsOf.get(wanted.input.node) ?? [];
  const keys = ['direction', 'points', 'frequencies', 'scale', 'after'] as const;
  const node = known.find((other) => keys.every((key) => other[key] === wanted[key])) ?? wanted;
  if (node === wanted) transformsOf.set(wanted.input.node, [...known, node]);
  return { kind: 'signal', element: 'vec2f', ...shapeOf({ ...rowAxes(wanted.input), ...along }), node };
}

/** y[n] = scale·Σ x[k]·exp(+j2π·frequencies[k]·n/points), for n = 0..points − 1. */
export function inverseTransform(
  input: Values,
  points: number,
  { scale = 1, ...options }: Options & Pick<TransformNode, 'after'> = {},
): Values {
  return transformed({ kind: 'transform', direction: 'inverse', input, points, scale, ...options }, { sample: points });
}

/** The node of samples that are a plain sum of tones. */
export function synthesisOf({ node }: Values): TransformNode | undefined {
  return node.kind === 'transform' && node.direction === 'inverse' && !node.after ? node : undefined;
}

/** The lowest of some frequencies, and the number from there to the highest. */
export function bandOf(frequencies: readonly number[]): Record<'lowest' | 'width', number> {
  const lowest = frequencies.reduce((least, frequency) => Math.min(least, frequency));
  return { lowest, width: frequencies.reduce((most, frequency) => Math.max(most, frequency)) - lowest + 1 };
}

/**
 * X[k] = scale·Σ y[n]·exp(−j2π·frequencies[k]·n/points), along the axis `subcarrier`; or at all frequencies, along `bin`.
 * After an inverse transform the two cancel, and leave only a gather of the inverse's inputs.
 */
export function forwardTransform(program: Program, input: Values, { frequencies, scale = 1 }: Options = {}): Values {
  const [points, axis, inverse] = [input.length, frequencies ? 'subcarrier' : 'bin', synthesisOf(input)];
  if (inverse) {
    const originOfBin = new Array<number>(points).fill(NO_ORIGIN);
    (inverse.frequencies ?? range(inverse.input.length)).forEach((sent, k) => (originOfBin[modulo(sent, points)] = k));
    const origins = frequencies?.map((wanted) => originOfBin[modulo(wanted, points)]) ?? originOfBin;
    const tones = { ...inverse.input, axes: { ...rowAxes(input), tone: inverse.input.length } };
    return scaled(gathered(program, tones, origins, axis), scale * inverse.scale * points);
  }

  const node = { kind: 'transform', direction: 'forward', input, points, scale } as const;
  if (!frequencies) return transformed(node, { bin: points });
  const { lowest, width } = bandOf(frequencies);
  const inOrder = frequencies.every((frequency, k) => frequency === lowest + k);
  const all = inOrder ? frequencies : range(width).map((position) => lowest + position);
  const positions = frequencies.map((frequency) => frequency - lowest);
  return gathered(program, transformed({ ...node, frequencies: all }, { bin: width }), positions, axis);
}

/** Multiplies each row by one factor. The gain goes before an inverse transform, so that a forward one can still cancel it. */
export function withRowGain(values: Values, gain: (values: Values) => Values): Values {
  const inverse = synthesisOf(values);
  return inverse ? { ...values, node: { ...inverse, input: gain(inverse.input) } } : gain(values);
}
