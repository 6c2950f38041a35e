import subgroupShader from '../../shaders/common/peak-subgroup.wgsl?raw';
import peakShader from '../../shaders/common/peak.wgsl?raw';
import powersShader from '../../shaders/common/powers.wgsl?raw';
import type { Program } from './program.ts';
import type { Samples } from './samples.ts';
import { loader, reducingSink, valueBuffer, type Sink } from './values.ts';
import { wgsl, type Declaration } from './wgsl.ts';

/** Calls `fn report(row: u32, peak: f32, mean: f32)` with the powers of each row, from the kernel that makes it. */
export function reportPowers(samples: Samples, report: Declaration): void {
  const overSubgroup = wgsl(subgroupShader).get('overSubgroup');
  const sink = reducingSink(wgsl(peakShader, { report, LENGTH: samples.length }), overSubgroup);
  samples.feed({ ...sink, ignoresPhase: true });
}

/** Hands a sink one value for each row: its peak and its mean power. */
export function keepPowers(samples: Samples, { consume }: Sink): void {
  reportPowers(samples, wgsl(powersShader, { consume }).get('report'));
}

/** Gives `fn(row: u32, 0u) -> vec2f`, the peak and the mean power of a row, for later kernels. */
export function rowPowers(program: Program, samples: Samples): Declaration {
  const buffer = valueBuffer(program, { rows: samples.rows, length: 1 });
  keepPowers(samples, buffer.sink);
  return loader(program, buffer.values);
}
