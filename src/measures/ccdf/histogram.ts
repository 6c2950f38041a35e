import histogramShader from '../../../shaders/measures/histogram.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { f32, wgsl, type Declaration, type Module } from '../../gpu/wgsl.ts';
import { toDb } from '../../theory/complex.ts';
import { clamp } from '../../theory/integers.ts';

export const BINS_PER_DB = 100;
export const ZERO_BIN = 40 * BINS_PER_DB;
/** From −40 to 60 dB. The first and the last bin also take what lies beyond. */
export const BINS = 100 * BINS_PER_DB + 1;

/** The centre of a bin. Its edges are at bin ± 0.5. */
export function binDb(bin: number): number {
  return (bin - ZERO_BIN) / BINS_PER_DB;
}

/** Declares `binOf(powerRatio)`, and `record`. The tally's histograms begin `stride` counters apart. */
export function histograms(program: Program, stride = BINS): Module {
  const externals = {
    count: program.count,
    BINS,
    STRIDE: stride,
    BINS_PER_DB: f32(BINS_PER_DB),
    ZERO_BIN: f32(ZERO_BIN),
  };
  return wgsl(histogramShader, externals);
}

/** Gives `fn(histogram: u32, powerRatio: f32)`, which counts into the tally. */
export function recorder(program: Program, stride = BINS): Declaration {
  return histograms(program, stride).get('record');
}

export function twinBinOf(powerRatio: number): number {
  return clamp(Math.round(toDb(powerRatio) * BINS_PER_DB) + ZERO_BIN, 0, BINS - 1);
}

export function twinRecord(tally: Float64Array, histogram: number, powerRatio: number): void {
  tally[histogram * BINS + twinBinOf(powerRatio)]++;
}
