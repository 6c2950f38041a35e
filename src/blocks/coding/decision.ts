import hardShader from '../../../shaders/coding/hard.wgsl?raw';
import { wgsl } from '../../gpu/wgsl.ts';
import { withLlr, type SoftBits, type TwinDecisions } from '../stage.ts';
import type { BitRow } from '../frame.ts';

export type Decision = 'soft' | 'hard';

export function decidedOnGpu(bits: SoftBits, decision: Decision): SoftBits {
  return decision === 'soft' ? bits : withLlr(bits, wgsl(hardShader, { soft: bits.llr }).get('llr'));
}

export function decided(llrs: Float64Array, decision: Decision): Float64Array {
  return decision === 'soft' ? llrs : llrs.map((llr) => (llr < 0 ? -1 : 1));
}

/** From decisions as [row][iteration], the last iteration's rows, with the other iterations in `earlier`. */
export function byIteration(rows: readonly (readonly BitRow[])[]): TwinDecisions {
  const after = rows[0].map((_, iteration) => rows.map((row) => row[iteration]));
  return Object.assign(after[after.length - 1], { earlier: after.slice(0, -1) });
}
