import { d } from 'typegpu';
import mergeShader from '../../shaders/common/merge.wgsl?raw';
import nothingShader from '../../shaders/common/nothing.wgsl?raw';
import reduceShader from '../../shaders/common/reduce.wgsl?raw';
import pointwiseShader from '../../shaders/common/pointwise.wgsl?raw';
import sumShader from '../../shaders/common/sum.wgsl?raw';
import valuesBufferShader from '../../shaders/common/values-buffer.wgsl?raw';
import type { Signal } from '../theory/complex.ts';
import { storedBits, type BitReader, type Bits } from './bits.ts';
import type { Program } from './program.ts';
import { f32, reading, wgsl, writing, type Declaration, type Externals, type Module, type Storage } from './wgsl.ts';

const MERGED_PER_INVOCATION = 64;

export const nothing = wgsl(nothingShader);

export interface Shape {
  /** Rows in a frame. */
  readonly rows: number;
  readonly length: number;
}

/** Rows of complex values, computed on demand inside whichever kernel reads them. */
export interface Values extends Shape {
  /** Bits of which row r is read for row r of these values and no other, so that a kernel may keep them on the chip. */
  readonly ownBits?: Bits;
  /** The values lie in a buffer, so that a load is one read. */
  readonly stored?: boolean;
  /** A load is a read and a little arithmetic, so a transform may take the values as they are. */
  readonly cheap?: boolean;
  /** Of subcarriers, where a search has found them: the `powers` of the samples that the link's waveform makes. */
  readonly signalPowers?: Declaration;
  /** The `ownBits` are labels, one after the other, and each value is its label's point of this constellation. */
  readonly constellation?: Signal;
  /** Gives `fn(row: u32, index: u32) -> vec2f`. */
  load(readBits: BitReader): Declaration;
}

/** What takes the values that a kernel produces. */
export interface Sink {
  /** `fn(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f`, from a summary of zeros, in any order. */
  readonly consume: Declaration;
  /** Present where the summaries matter. */
  readonly reduce?: {
    /** `fn(a: vec2f, b: vec2f) -> vec2f` */
    readonly merge: Declaration;
    /** `fn(row: u32, summary: vec2f)`, called once for each row. */
    readonly finish: Declaration;
    /** `fn(row: u32) -> f32`. Once the first part of a summary has passed this, the rest of the row may be left out, and all of it if this is negative. */
    readonly ceilingOf?: Declaration;
  };
  /** The sink looks at magnitudes alone, so a producer may skip a last rotation. */
  readonly ignoresPhase?: boolean;
}

/** The sink of a module that declares `consume`, `merge` and `finish`. */
export function reducingSink(module: Module): Sink {
  const reduce = { merge: module.get('merge'), finish: module.get('finish') };
  return { consume: module.get('consume'), reduce };
}

/** A sink's `merge` and `finish`, or stand-ins that do nothing. */
export function reducer(sink: Pick<Sink, 'reduce'>): Record<'merge' | 'finish', Declaration> {
  return { merge: sink.reduce?.merge ?? nothing.get('merge'), finish: sink.reduce?.finish ?? nothing.get('finish') };
}

/** A function of a shader: its source, and the name, by default `load`. */
export type ShaderFunction = string | readonly [source: string, name: string];

/** Fuses a stage after `input`. The function is `fn(row: u32, index: u32) -> vec2f`, and reads through `input(row, index)`. */
export function pointwise(input: Values, stage: ShaderFunction, externals: Externals, length = input.length): Values {
  const { rows, ownBits } = input;
  const [source, name] = typeof stage === 'string' ? [stage, 'load'] : stage;
  return { rows, length, ownBits, load: (read) => wgsl(source, { ...externals, input: input.load(read) }).get(name) };
}

export function scaled(input: Values, factor: number): Values {
  return pointwise(input, [pointwiseShader, 'scaledValue'], { SCALE: f32(factor) });
}

/** One element of each row, as rows of one value. */
export function column(input: Values, index: number): Values {
  return pointwise(input, [pointwiseShader, 'oneColumn'], { COLUMN: index }, 1);
}

/** `length` elements of each row, from `first` on. */
export function sliced(input: Values, first: number, length: number): Values {
  return length === input.length ? input : pointwise(input, [pointwiseShader, 'fromColumn'], { COLUMN: first }, length);
}

/** Each row of some values, and then the same row of others. */
export function joined(program: Program, first: Values, second: Values): Values {
  const externals = { after: loader(program, second), LENGTH: first.length };
  return pointwise(first, [pointwiseShader, 'joined'], externals, first.length + second.length);
}

/** Each element of a row times its own factor. */
export function times(program: Program, input: Values, factors: Signal): Values {
  return pointwise(input, [pointwiseShader, 'timesFactor'], { factors: program.complexTable(factors) });
}

/** Rows of `length` that have element i at places[i], and zeros elsewhere. */
export function scattered(program: Program, input: Values, places: readonly number[], length: number): Values {
  const origins = new Uint32Array(length).fill(input.length);
  places.forEach((place, i) => (origins[place] = i));
  return pointwise(
    input,
    [pointwiseShader, 'scattered'],
    { origins: program.wordTable(origins), LENGTH: input.length },
    length,
  );
}

/** The load function of values, for a kernel that reads them anywhere. */
export function loader(program: Program, values: Values): Declaration {
  return values.load(storedBits(program));
}

export function valuesIn(storage: Storage, { rows, length }: Shape): Values {
  const load = wgsl(valuesBufferShader, { values: reading(storage), LENGTH: length }).get('storedValue');
  return { rows, length, stored: true, load: () => load };
}

/** A buffer: the sink that fills it, and the values that it then holds. */
export function valueBuffer(
  program: Program,
  shape: Shape,
  storage = program.scratch(d.vec2f, shape.rows * shape.length),
): { sink: Sink; values: Values } {
  const consume = wgsl(valuesBufferShader, { values: writing(storage), LENGTH: shape.length }).get('storeValue');
  return { sink: { consume }, values: valuesIn(storage, shape) };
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
  const partials = program.scratch(d.vec2f, parts.rows * parts.length);
  addKernel(wgsl(reduceShader, { partials: writing(partials), PARTS: parts.length }).get('emitPartial'));
  drain(program, valuesIn(partials, parts), { ...sink, consume: merging.get('consume') });
}

/** Feeds every value to a sink. */
export function drain(program: Program, values: Values, sink: Sink, name = 'store'): void {
  const load = loader(program, values);
  const columns = sink.reduce ? Math.ceil(values.length / MERGED_PER_INVOCATION) : values.length;
  mergeParts(program, sink, { rows: values.rows, length: columns }, (emit) => {
    const level = wgsl(reduceShader, { load, consume: sink.consume, emit, LENGTH: values.length, COLUMNS: columns });
    program.each(sink.reduce ? 'reduce' : name, level.get('visit'), values.rows, columns);
  });
}

/** Computes values once, into a buffer. */
export function store(program: Program, values: Values, name?: string): Values {
  if (values.stored) return values;
  const buffer = valueBuffer(program, values);
  drain(program, values, buffer.sink, name);
  return buffer.values;
}

/** The sum of each row, as rows of one value. */
export function rowSums(program: Program, values: Values): Values {
  const totals = valueBuffer(program, { rows: values.rows, length: 1 });
  drain(program, values, reducingSink(wgsl(sumShader, { keep: totals.sink.consume })));
  return totals.values;
}
