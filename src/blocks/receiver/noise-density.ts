import shader from '../../../shaders/receiver/estimation.wgsl?raw';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import type { ChannelEstimate } from '../mimo/antennas.ts';

/** N0, and interference of some power that the receiver counts as noise. */
export function noiseDensityWith(interference: number): ChannelEstimate['noiseDensity'] {
  return {
    gpu: () => wgsl(shader, { INTERFERENCE: f32(interference) }).get('densityWithInterference'),
    twin: ({ noiseDensity = 0 }) => noiseDensity + interference,
  };
}
