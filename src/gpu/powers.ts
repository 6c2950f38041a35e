import peakShader from '../../shaders/common/peak.wgsl?raw';
import powersShader from '../../shaders/common/powers.wgsl?raw';
import type { Program } from './program.ts';
import type { Samples } from './samples.ts';
import { loader, reducingSink, valueBuffer } from './values.ts';
import { wgsl, type Declaration } from './wgsl.ts';

/** Calls `fn report(row: u32, peak: f32, mean: f32)` with the powers of each row, from the kernel that makes it. */
export function reportPowers(samples: Samples, report: Declaration): void {
  samples.feed({ ...reducingSink(wgsl(peakShader, { report, LENGTH: samples.length })), ignoresPhase: true });
}

/** Gives `fn(row: u32, 0u) -> vec2f`, the peak and the mean power of a row, for later kernels. */
export function rowPowers(program: Program, samples: Samples): Declaration {
  const buffer = valueBuffer(program, { rows: samples.rows, length: 1 });
  reportPowers(samples, wgsl(powersShader, { consume: buffer.sink.consume }).get('report'));
  return loader(program, buffer.values);
}
