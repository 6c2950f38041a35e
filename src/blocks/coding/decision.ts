import hardShader from '../../../shaders/coding/hard.wgsl?raw';
import { wgsl } from '../../gpu/wgsl.ts';
import type { SoftBits } from '../stage.ts';

export type Decision = 'soft' | 'hard';

export function decidedOnGpu(bits: SoftBits, decision: Decision): SoftBits {
  return decision === 'soft' ? bits : { ...bits, llr: wgsl(hardShader, { soft: bits.llr }).get('llr') };
}

export function decided(llrs: Float64Array, decision: Decision): Float64Array {
  return decision === 'soft' ? llrs : llrs.map((llr) => (llr < 0 ? -1 : 1));
}
