import type { Bits } from '../gpu/bits.ts';
import type { Program } from '../gpu/program.ts';
import type { Samples } from '../gpu/samples.ts';
import type { Values } from '../gpu/values.ts';
import type { Built } from '../options/component.ts';
import type { Signal } from '../theory/complex.ts';

/** One bit an element. */
export type BitRow = Uint8Array;

/** One independent trial of a link. Its number and the seed decide all of its randomness. */
export interface Frame {
  readonly seed: number;
  readonly index: number;
}

/** What passes between stages: rows of bits, of subcarrier values or of time samples. */
export type Domain = 'bits' | 'symbols' | 'samples';

export interface OnGpu {
  bits: Bits;
  symbols: Values;
  samples: Samples;
}

export interface OnTwin {
  bits: readonly BitRow[];
  symbols: readonly Signal[];
  samples: readonly Signal[];
}

/** One step of a link, twice: as WGSL, and as the textbook formula in float64. Both keep the mean power at 1. */
export interface Stage<In extends Domain, Out extends Domain> extends Built {
  gpu(input: OnGpu[In], program: Program): OnGpu[Out];
  twin(input: OnTwin[In], frame: Frame): OnTwin[Out];
}
