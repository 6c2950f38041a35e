// One trial of a link, and the random inputs that decide it.
import type { UniformValues } from '../gpu/uniforms.ts';
import type { Transfers } from '../gpu/transfer.ts';

/** The data; the bits that fill a codeword's last symbol; the sign of each symbol's pilots; each codeword's scrambler state. */
export const INPUT_NAMES = ['data', 'padding', 'pilots', 'scrambler'] as const;

export type InputName = (typeof INPUT_NAMES)[number];

/** A value for each random input that a link has. */
export type Inputs<Value> = { readonly [Name in InputName]?: Value };

/** One bit an element. */
export type BitRow = Uint8Array;

/** One independent trial of a link. Its number and the seed decide all of its randomness. */
export interface Frame {
  readonly seed: number;
  readonly index: number;
  /** Bits that take the place of the transmitter's random ones. */
  readonly inputs?: Inputs<readonly BitRow[]>;
  readonly uniforms?: UniformValues;
  /** This frame's part of the arrays that are uploaded and read back. */
  readonly transfers?: Transfers;
  /** N0, for subcarriers of unit power. Shaders know it as `batch.parameter`. */
  readonly noiseDensity?: number;
}
