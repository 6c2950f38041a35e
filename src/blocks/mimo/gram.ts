import shader from '../../../shaders/mimo/gram.wgsl?raw';
import { valueBuffer } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl, type Declaration, type Externals } from '../../gpu/wgsl.ts';

/** The layers' channel vectors on some subcarriers of each fading block. */
export interface ChannelVectors {
  readonly blocks: number;
  readonly length: number;
  readonly layers: number;
  readonly antennas: number;
  /** `fn(block: u32, layer: u32, antenna: u32, index: u32) -> vec2f` */
  readonly vectorOf: Declaration;
}

/**
 * Gives `gram` and `inverse`, each `fn(block: u32, i: u32, j: u32, index: u32) -> vec2f`: the vectors' Gram matrix G, and
 * (G + ρI)⁻¹. `rho` is `fn() -> f32`. Without `inverts`, the identity stands for the inverse.
 */
export function gramMatrices(program: Program, vectors: ChannelVectors, rho: Declaration, inverts = true): Externals {
  const { blocks, length, layers: LAYERS, antennas: ANTENNAS, vectorOf } = vectors;
  const { sink, values } = valueBuffer(program, { block: blocks, matrix: 2, i: LAYERS, j: LAYERS, index: length });
  const kernel = wgsl(shader, { LAYERS, ANTENNAS, INVERTS: inverts, vectorOf, rho, keep: sink.consume });
  program.each('gram', kernel.get('visit'), blocks, length);
  return wgsl(shader, { matrices: values }).pick('gram', 'inverse');
}
