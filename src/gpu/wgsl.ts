import type { d } from 'typegpu';
import type { Complex } from '../theory/complex.ts';
import type { Uniforms } from './uniforms.ts';

/** A WGSL source, and the meaning of each name that it uses but does not declare. */
export class Module {
  constructor(
    readonly source: string,
    readonly externals: Externals,
  ) {}

  /** One of the module's own functions, types or variables, for another module to use. */
  get(name: string): Declaration {
    return { kind: 'declaration', module: this, name };
  }

  /** Several of the module's declarations, under their own names. */
  pick(...names: string[]): Externals {
    return Object.fromEntries(names.map((name) => [name, this.get(name)]));
  }
}

export interface Declaration {
  readonly kind: 'declaration';
  readonly module: Module;
  readonly name: string;
}

export interface Constant {
  readonly kind: 'constant';
  readonly type: string;
  readonly expression: string;
}

export type ElementType = d.U32 | d.F32 | d.Vec2f | d.Vec4f | d.Vec4u | d.Atomic<d.U32>;

/** An array in GPU memory. */
export interface Storage {
  readonly element: ElementType;
  /** `scratch` has `length` elements for every frame in flight; the others have `length` in all. */
  readonly role: 'scratch' | 'table' | 'tally';
  /** Marks a scratch array that the host fills before the first kernel, or reads after the last. */
  readonly transfer?: 'upload' | 'download';
  readonly length: number;
  readonly contents?: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;
}

export interface Binding {
  readonly kind: 'binding';
  readonly storage: Storage;
  readonly writable: boolean;
  /** The type that the kernel sees, where it reads several of the storage's elements at once. */
  readonly element?: ElementType;
}

/** A signal of the graph, which a shader reads through a function. The scheduler decides which function that is. */
export interface Operand {
  readonly kind: 'signal';
  /** What a read gives: a complex value, a real one, or a word of bits. */
  readonly element: 'vec2f' | 'f32' | 'u32';
}

/** A number stands for a `u32` constant, and a boolean for a `bool`. */
export type External = number | boolean | Constant | Declaration | Binding | Uniforms | Operand;
export type Externals = Readonly<Record<string, External>>;

export function wgsl(source: string, externals: Externals = {}): Module {
  return new Module(source, externals);
}

export function reading(storage: Storage, element?: ElementType): Binding {
  return { kind: 'binding', storage, writable: false, element };
}

export function writing(storage: Storage): Binding {
  return { kind: 'binding', storage, writable: true };
}

export function floatLiteral(value: number): string {
  return `${value.toPrecision(9)}f`;
}

export function complexLiteral({ re, im }: Complex): string {
  return `vec2f(${floatLiteral(re)}, ${floatLiteral(im)})`;
}

export function f32(value: number): Constant {
  return { kind: 'constant', type: 'f32', expression: floatLiteral(value) };
}

export function i32(value: number): Constant {
  return { kind: 'constant', type: 'i32', expression: `${value}i` };
}

export function complex(value: Complex): Constant {
  return { kind: 'constant', type: 'vec2f', expression: complexLiteral(value) };
}

export function complexArray(values: readonly Complex[]): Constant {
  return { kind: 'constant', type: 'array<vec2f>', expression: `array(${values.map(complexLiteral).join(', ')})` };
}

export function wordArray(words: readonly number[]): Constant {
  return { kind: 'constant', type: 'array<u32>', expression: `array(${words.map((word) => `${word}u`).join(', ')})` };
}
