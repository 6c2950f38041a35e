// The peak and the mean power of each row, as rows of one value (largest |x|², mean |x|²).

import powersShader from '../../../shaders/common/powers.wgsl?raw';
import type { Program } from '../program.ts';
import { wgsl, type Declaration, type Externals } from '../wgsl.ts';
import { rowAxes } from './axes.ts';
import type { Sink, Values } from './nodes.ts';
import { computed, valueBuffer } from './values.ts';

/** The powers that a program has found, by the node of their signal. */
function knownPowers(program: Program): Map<Values['node'], Values> {
  return program.once(knownPowers, () => new Map<Values['node'], Values>());
}

/** Notes that a search has found the powers of some samples, as `fn(row: u32, 0u) -> vec2f`. They are then not reduced again. */
export function rememberPowers(program: Program, samples: Values, powers: Values | Declaration): void {
  const known = powers.kind === 'signal' ? powers : computed({ ...rowAxes(samples), powers: 1 }, powers);
  knownPowers(program).set(samples.node, known);
}

/** The reduction of summaries that are (largest |x|², Σ|x|²). */
export function peakReduction(externals: Externals = {}): NonNullable<Sink['reduce']> {
  const module = wgsl(powersShader, externals);
  return { merge: module.get('merge'), finish: module.get('finish') };
}

/**
 * Calls `fn report(row: u32, peak: f32, mean: f32)` with the powers of each row.
 * Once a row's peak has passed `fn ceilingOf(row: u32) -> f32`, the kernel may stop and report what it has.
 */
export function reportPowers(program: Program, samples: Values, report: Declaration, ceilingOf?: Declaration): void {
  const known = knownPowers(program).get(samples.node);
  if (known) return program.each('powers', wgsl(powersShader, { report, known }).get('reportKnown'), samples.rows, 1);
  const reduce = { ...peakReduction({ report, LENGTH: samples.length }), ceilingOf };
  program.drain(samples, { consume: wgsl(powersShader).get('consume'), reduce, ignoresPhase: true });
}

export function rowPowers(program: Program, samples: Values, ceilingOf?: Declaration): Values {
  const known = knownPowers(program).get(samples.node);
  if (known) return known;
  const { sink, values } = valueBuffer(program, { ...rowAxes(samples), powers: 1 });
  reportPowers(program, samples, wgsl(powersShader, { keep: sink.consume }).get('keepReport'), ceilingOf);
  if (!ceilingOf) rememberPowers(program, samples, values);
  return values;
}
