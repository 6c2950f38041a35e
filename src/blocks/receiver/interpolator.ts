import type { Values } from '../../gpu/graph/nodes.ts';
import type { Program } from '../../gpu/program.ts';
import type { Declaration } from '../../gpu/wgsl.ts';
import type { Signal } from '../../theory/complex.ts';

export interface Pilot {
  /** The index among the subcarriers in use. */
  readonly position: number;
  /** Relative to the mean power of a subcarrier. */
  readonly power: number;
}

/** The mean square error of an estimate at the noise density σ²: floor + slope·σ² + Σ power·σ²/(eigenvalue + σ²). */
export interface ExpectedError {
  readonly floor: number;
  readonly slope: number;
  readonly modes: readonly { readonly eigenvalue: number; readonly power: number }[];
}

/** From the least-squares gains on the pilots to gains on all subcarriers in use. */
export interface Interpolator {
  readonly error: ExpectedError;
  /** `noiseDensity` is `fn() -> f32`. */
  gpu(onPilots: Values, noiseDensity: Declaration, program: Program): Values;
  twin(onPilots: Signal, noiseDensity: number): Signal;
}
