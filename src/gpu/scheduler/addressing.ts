// A shader may index a signal by the names of its axes. These functions convert between axis indices and the batch's row numbers.

import { range } from '../../theory/integers.ts';
import type { Axes } from '../graph/axes.ts';
import type { GraphSignal, MapNode } from '../graph/nodes.ts';
import type { Read } from '../linker/reach.ts';
import { parametersOf, titleOf } from '../linker/signatures.ts';
import { wgsl, type Declaration } from '../wgsl.ts';

/** The size of the axis of each parameter but the last. Nothing for a function of a row and an index. */
function sizesFor(declared: Pick<Declaration, 'module' | 'name'>, axes: Axes): number[] | undefined {
  const names = parametersOf(declared).slice(0, -1);
  if (names.length < 2) return undefined;
  const own = Object.keys(axes).slice(0, -1);
  if (names.filter((name) => name !== 'frame').join() !== own.join())
    throw new Error(
      `${titleOf(declared.module)} indexes ${declared.name} by [${names.join('][')}], and the signal has [${own.join('][')}].`,
    );
  return names.map((name) => (name === 'frame' ? 1 : axes[name]));
}

const byRows = new WeakMap<MapNode, Declaration>();

/** A map as `fn(row: u32, index: u32)`. */
export function rowFunction(node: MapNode, element: GraphSignal['element']): Declaration {
  const sizes = sizesFor(node.element, node.axes);
  if (!sizes) return node.element;
  const strideOf = (axis: number): number => sizes.slice(axis + 1).reduce((stride, size) => stride * size, 1);
  const indices = sizes.map((size, axis) => `row / ${strideOf(axis)}u${axis > 0 ? ` % ${size}u` : ''}`);
  const source = `fn byRow(row: u32, index: u32) -> ${element} { return byAxes(${indices.join(', ')}, index); }`;
  if (!byRows.has(node)) byRows.set(node, wgsl(source, { byAxes: node.element }).get('byRow'));
  return byRows.get(node) ?? node.element;
}

/** A signal as its reader indexes it: from its buffer, if it has one, and otherwise from its map. */
export function addressed(read: Read, source: Declaration | MapNode): Declaration {
  const signal = read.signal as GraphSignal;
  const sizes = 'axes' in signal ? sizesFor(read, signal.axes) : undefined;
  if (sizes && source.kind === 'map' && sizesFor(source.element, source.axes)?.join() === sizes.join())
    return source.element;

  const byRow = source.kind === 'map' ? rowFunction(source, signal.element) : source;
  if (!sizes) return byRow;
  const parameters = range(sizes.length).map((axis) => `i${axis}: u32`);
  const row = sizes.slice(1).reduce((outer, size, axis) => `(${outer} * ${size}u + i${axis + 1})`, 'i0');
  const text = `fn byAxes(${parameters.join(', ')}, index: u32) -> ${signal.element} { return byRow(${row}, index); }`;
  return wgsl(text, { byRow }).get('byAxes');
}
