// Reductions of each row to one value.

import mergeShader from '../../../shaders/common/merge.wgsl?raw';
import nothingShader from '../../../shaders/common/nothing.wgsl?raw';
import reduceShader from '../../../shaders/common/reduce.wgsl?raw';
import sumShader from '../../../shaders/common/sum.wgsl?raw';
import type { Program } from '../program.ts';
import { wgsl, type Declaration, type Externals, type Module } from '../wgsl.ts';
import { rowAxes, type Shape } from './axes.ts';
import type { Sink, Values } from './nodes.ts';
import { valueBuffer } from './values.ts';

export const nothing = wgsl(nothingShader);

/** The sink of a module that declares `consume`, `merge` and `finish`. */
export function reducingSink(module: Module): Sink {
  const reduce = { merge: module.get('merge'), finish: module.get('finish') };
  return { consume: module.get('consume'), reduce };
}

/** A sink's `merge` and `finish`, or stand-ins that do nothing. */
export function reducer(sink: Pick<Sink, 'reduce'>): Record<'merge' | 'finish', Declaration> {
  return { merge: sink.reduce?.merge ?? nothing.get('merge'), finish: sink.reduce?.finish ?? nothing.get('finish') };
}

/** Rows of one value, from a shader that is a reducing sink and hands each row's result to `keep`. */
export function reduced(program: Program, values: Values, shader: string, externals: Externals = {}): Values {
  const results = valueBuffer(program, { ...rowAxes(values), result: 1 });
  program.drain(values, reducingSink(wgsl(shader, { ...externals, keep: results.sink.consume })));
  return results.values;
}

export function rowSums(program: Program, values: Values): Values {
  return reduced(program, values, sumShader);
}

/**
 * Completes a sink's reduction for a kernel that covers each row in `parts.length` parts.
 * `addKernel` adds that kernel, which calls `fn emit(row: u32, part: u32, summary: vec2f)` for each part.
 */
export function mergeParts(
  program: Program,
  sink: Pick<Sink, 'reduce'>,
  parts: Shape,
  addKernel: (emit: Declaration) => void,
): void {
  const merging = wgsl(mergeShader, reducer(sink));
  if (!sink.reduce || parts.length === 1) return addKernel(merging.get('emit'));
  const partials = valueBuffer(program, { row: parts.rows, part: parts.length });
  addKernel(wgsl(reduceShader, { keep: partials.sink.consume }).get('emitPartial'));
  program.drain(partials.values, { reduce: sink.reduce, consume: merging.get('consume') });
}
