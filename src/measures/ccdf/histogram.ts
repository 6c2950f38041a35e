import histogramShader from '../../../shaders/measures/histogram.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { f32, wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { toDb } from '../../theory/complex.ts';
import { clamp } from '../../theory/integers.ts';

export const BINS_PER_DB = 100;
const ZERO_BIN = 40 * BINS_PER_DB;
/** From −40 to 60 dB. The first and the last bin also take what lies beyond. */
export const BINS = 100 * BINS_PER_DB + 1;

/** The centre of a bin. Its edges are at bin ± 0.5. */
export function binDb(bin: number): number {
  return (bin - ZERO_BIN) / BINS_PER_DB;
}

/** Gives `fn(histogram: u32, powerRatio: f32)`, which counts into the tally, whose histograms begin `stride` counters apart. */
export function recorder(program: Program, stride = BINS): Declaration {
  const externals = {
    count: program.count,
    BINS,
    STRIDE: stride,
    BINS_PER_DB: f32(BINS_PER_DB),
    ZERO_BIN: f32(ZERO_BIN),
  };
  return wgsl(histogramShader, externals).get('record');
}

export function twinRecord(tally: Float64Array, histogram: number, powerRatio: number): void {
  tally[histogram * BINS + clamp(Math.round(toDb(powerRatio) * BINS_PER_DB) + ZERO_BIN, 0, BINS - 1)]++;
}
