import powersShader from '../../shaders/common/powers.wgsl?raw';
import type { Program } from './program.ts';
import { samplesOf, storeSamples, type Samples } from './samples.ts';
import { loader, valueBuffer, type Sink, type Values } from './values.ts';
import { wgsl, type Declaration, type Externals } from './wgsl.ts';

/** The reduction of summaries that are (largest |x|², Σ|x|²). */
export function peakReduction(externals: Externals = {}): NonNullable<Sink['reduce']> {
  const module = wgsl(powersShader, externals);
  return { merge: module.get('merge'), finish: module.get('finish') };
}

/**
 * Calls `fn report(row: u32, peak: f32, mean: f32)` with the powers of each row, from the kernel that makes it.
 * Once a row's peak has passed `fn ceilingOf(row: u32) -> f32`, the kernel may stop and report what it has.
 */
export function reportPowers(program: Program, samples: Samples, report: Declaration, ceilingOf?: Declaration): void {
  const { rows, length, powers: known } = samples;
  if (known) return program.each('powers', wgsl(powersShader, { report, known }).get('reportKnown'), rows, 1);
  const reduce = { ...peakReduction({ report, LENGTH: length }), ceilingOf };
  samples.feed({ consume: wgsl(powersShader).get('consume'), reduce, ignoresPhase: true });
}

/** Gives `fn(row: u32, 0u) -> vec2f`, the peak and the mean power of a row, for later kernels. */
export function rowPowers(program: Program, samples: Samples, ceilingOf?: Declaration): Declaration {
  if (samples.powers) return samples.powers;
  const buffer = valueBuffer(program, { rows: samples.rows, length: 1 });
  reportPowers(program, samples, wgsl(powersShader, { keep: buffer.sink.consume }).get('keepReport'), ceilingOf);
  return loader(program, buffer.values);
}

export interface Measured {
  readonly values: Values;
  /** `fn(row: u32, 0u) -> vec2f`: the row's peak and mean power. */
  readonly powers: Declaration;
}

/** The samples, for a reader that takes each once, with their powers. */
export function measured(program: Program, samples: Samples): Measured {
  if (samples.values || samples.powers) {
    const values = storeSamples(program, samples);
    return { values, powers: samples.powers ?? rowPowers(program, samplesOf(program, values)) };
  }
  // The transform that makes the samples finds their powers as it stores them.
  const { sink: kept, values } = valueBuffer(program, samples);
  const feed = ({ consume: next, reduce }: Sink): void =>
    samples.feed({ consume: wgsl(powersShader, { keep: kept.consume, next }).get('keepAndConsume'), reduce });
  return { values, powers: rowPowers(program, { ...samples, feed }) };
}
