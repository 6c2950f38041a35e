// Maps and buffers of complex values.

import { d } from 'typegpu';
import pointwiseShader from '../../../shaders/common/pointwise.wgsl?raw';
import bufferShader from '../../../shaders/common/values-buffer.wgsl?raw';
import { conjugate, multiply, power, scale, type Complex, type Signal } from '../../theory/complex.ts';
import type { Program } from '../program.ts';
import {
  complexArray,
  f32,
  reading,
  wgsl,
  wordArray,
  writing,
  type Declaration,
  type External,
  type Externals,
  type Storage,
} from '../wgsl.ts';
import { lastAxis, rowAxes, shapeOf, type Axes } from './axes.ts';
import type { Bits, Reals, Rowwise, Sink, Values } from './nodes.ts';

/** A rearrangement of up to this many runs of neighbours is a formula, and needs no table. */
const MOST_RUNS = 2;
/** The origin of an element that is always 0. */
export const NO_ORIGIN = -1;

/**
 * The values that a function gives: `fn(row: u32, index: u32) -> vec2f`, with rows numbered through the batch.
 * The function may instead take each axis by name, with an optional `frame` parameter first.
 */
export function computed(axes: Axes, element: Declaration): Values {
  return { kind: 'signal', element: 'vec2f', ...shapeOf(axes), node: { kind: 'map', element, axes } };
}

/** Like `computed`, for a function that gives an f32. */
export function computedReals(axes: Axes, element: Declaration): Reals {
  return { kind: 'signal', element: 'f32', ...shapeOf(axes), node: { kind: 'map', element, axes } };
}

export function rowwise(axes: Axes, map: Rowwise): Values {
  const element = map.from(map.source);
  return { ...computed(axes, element), node: { kind: 'map', element, axes, rowwise: map } };
}

/** A function of a shader: its source, and the name, by default `load`. */
export type ShaderFunction = string | readonly [source: string, name: string];

/** A map `fn(row: u32, index: u32) -> vec2f` that reads its own row of `input(row, index)`. `along` is the new rows' axis. */
export function pointwise(input: Values, stage: ShaderFunction, externals: Externals, along = lastAxis(input)): Values {
  const [shader, name] = typeof stage === 'string' ? [stage, 'load'] : stage;
  const from = (source: External): Declaration => wgsl(shader, { ...externals, input: source }).get(name);
  return rowwise({ ...rowAxes(input), ...along }, { source: input, from });
}

export function scaled(input: Values, factor: number): Values {
  if (Math.abs(factor - 1) < 1e-12) return input;
  const from = (source: External): Declaration =>
    wgsl(pointwiseShader, { SCALE: f32(factor), input: source }).get('scaled');
  return rowwise(input.axes, { source: input, from, factors: [{ re: factor, im: 0 }] });
}

/** The elements of each row times two alternating factors. */
export function timesInTurn(input: Values, factors: readonly [Complex, Complex]): Values {
  const from = (source: External): Declaration =>
    wgsl(pointwiseShader, { FACTORS: complexArray(factors), input: source }).get('timesInTurn');
  return rowwise(input.axes, { source: input, from, factors });
}

/** `length` elements of each row, from `first` on. */
export function sliced(input: Values, first: number, length: number): Values {
  if (length === input.length) return input;
  return pointwise(input, [pointwiseShader, 'sliced'], { FIRST: first }, lastAxis(input, length));
}

/** Each row of some values, and then the same row of others. */
export function joined(first: Values, after: Values): Values {
  const along = lastAxis(first, first.length + after.length);
  return pointwise(first, [pointwiseShader, 'joined'], { after, LENGTH: first.length }, along);
}

/** Each element of a row times its own factor. */
export function times(program: Program, input: Values, factors: Signal): Values {
  return pointwise(input, [pointwiseShader, 'timesFactor'], { factors: program.complexTable(factors) });
}

/** Rows whose element i is the input's origins[i], along an axis of that name. */
export function gathered(program: Program, input: Values, origins: readonly number[], axis: string): Values {
  const { length } = input;
  const along = { [axis]: origins.length };
  if (origins.length === length && origins.every((origin, position) => origin === position))
    return { ...input, axes: { ...rowAxes(input), ...along } };

  const runs: { start: number; origin: number; count: number }[] = [];
  origins.forEach((origin, position) => {
    if (origin === NO_ORIGIN) return;
    if (origin > 0 && origins[position - 1] === origin - 1) runs[runs.length - 1].count++;
    else runs.push({ start: position, origin, count: 1 });
  });
  const lookUp =
    runs.length > 0 && runs.length <= MOST_RUNS
      ? wgsl(pointwiseShader, {
          RUNS: runs.length,
          STARTS: wordArray(runs.map(({ start }) => start)),
          ORIGINS: wordArray(runs.map(({ origin }) => origin)),
          COUNTS: wordArray(runs.map(({ count }) => count)),
        }).get('originInRuns')
      : wgsl(pointwiseShader, { origins: program.wordTable(origins) }).get('originInTable');
  const externals = { originOf: lookUp, LENGTH: length, HAS_ZEROS: origins.includes(NO_ORIGIN) };
  return pointwise(input, [pointwiseShader, 'gathered'], externals, along);
}

/** Rows that have the input's element i at positions[i], and zeros elsewhere. */
export function scattered(program: Program, input: Values, positions: readonly number[], along: Axes): Values {
  const [[axis, length]] = Object.entries(along);
  const origins = new Array<number>(length).fill(NO_ORIGIN);
  positions.forEach((position, i) => (origins[position] = i));
  return gathered(program, input, origins, axis);
}

export function valuesIn(storage: Storage, axes: Axes): Values {
  const shape = shapeOf(axes);
  const load = wgsl(bufferShader, { values: reading(storage), LENGTH: shape.length }).get('storedValue');
  return { kind: 'signal', element: 'vec2f', ...shape, node: { kind: 'buffer', load } };
}

/** A buffer for a kernel to fill: the sink that does so, and the values that it then holds. */
export function valueBuffer(program: Program, axes: Axes, given?: Storage): { sink: Sink; values: Values } {
  const { rows, length } = shapeOf(axes);
  const storage = given ?? program.scratch(d.vec2f, rows * length);
  const consume = wgsl(bufferShader, { values: writing(storage), LENGTH: length }).get('storeValue');
  return { sink: { consume }, values: valuesIn(storage, axes) };
}

/** The values as they are now, for a search that goes on to overwrite them or what they come from. */
export function snapshot(program: Program, values: Values): ReturnType<typeof valueBuffer> {
  const buffer = valueBuffer(program, values.axes);
  program.drain(values, buffer.sink);
  return buffer;
}

/** The source bits of some values, if row r of the values depends only on row r of the bits. */
export function ownBitsOf({ node }: Values): Bits | undefined {
  const source = node.kind === 'map' ? node.rowwise?.source : undefined;
  return source?.element === 'vec2f' ? ownBitsOf(source) : source;
}

/** The map function of values that have `ownBitsOf`, with the bits read through `fn word(row: u32, index: u32) -> u32`. */
export function fromWords({ node }: Values, word: External): Declaration {
  if (node.kind !== 'map' || !node.rowwise) throw new Error('These values are not made from bits of their own.');
  const { source, from } = node.rowwise;
  return from(source.element === 'vec2f' ? fromWords(source, word) : word);
}

/** The points of a constellation that a row's own bits label, each times the next of some factors, which begin with 1. */
export interface LabelledPoints {
  readonly constellation: Signal;
  readonly factors: Signal;
}

/** The values as `LabelledPoints`, if they are only mapped and scaled bits. */
export function labelledPointsOf({ node }: Values): LabelledPoints | undefined {
  if (node.kind !== 'map' || !node.rowwise) return undefined;
  const { source, factors, constellation } = node.rowwise;
  if (constellation) return { constellation, factors: [{ re: 1, im: 0 }] };
  const before = source.element === 'vec2f' ? labelledPointsOf(source) : undefined;
  if (!before || !factors || Math.min(factors.length, before.factors.length) > 1) return undefined;
  const [first] = factors;
  return {
    constellation: before.constellation.map((point) => multiply(point, first)),
    factors:
      factors.length > 1
        ? factors.map((factor) => scale(multiply(factor, conjugate(first)), 1 / power(first)))
        : before.factors,
  };
}

/** The constellation, if all the values are its points, as labelled by their own bits. */
export function constellationOf(values: Values): Signal | undefined {
  const points = labelledPointsOf(values);
  return points?.factors.length === 1 ? points.constellation : undefined;
}
