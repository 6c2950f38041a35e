import type { Program } from '../../../gpu/program.ts';
import type { Declaration } from '../../../gpu/wgsl.ts';
import type { Complex } from '../../../theory/complex.ts';

/** A function of a value, and of the peak and the rms amplitude of its symbol. */
export type Formula<Value> = (value: Value, peak: number, rms: number) => Value;
export type Direction = 'apply' | 'undo';

/** What a method does to each sample. */
export interface Law {
  /** The law's inputs, for a law that ignores the phase. */
  readonly uses?: 'amplitude and rms' | 'amplitude, rms and peak';
  /** Gives `fn(x: vec2f, peak: f32, rms: f32) -> vec2f`. */
  gpu(direction: Direction, program: Program): Declaration;
  twin(direction: Direction): Formula<Complex>;
}
