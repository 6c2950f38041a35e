import keepShader from '../../../shaders/common/keep-and-reduce.wgsl?raw';
import ratioShader from '../../../shaders/reduction/power-ratio.wgsl?raw';
import rescaleShader from '../../../shaders/reduction/rescale.wgsl?raw';
import { rowPowers } from '../../gpu/powers.ts';
import type { Program } from '../../gpu/program.ts';
import { samplesOf, settle, type Samples } from '../../gpu/samples.ts';
import { pointwise, valueBuffer, type Sink, type Values } from '../../gpu/values.ts';
import { wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { meanPower, scaleSignal, type Signal } from '../../theory/complex.ts';

// What methods that work sample by sample have in common.

export interface Measured {
  readonly values: Values;
  /** `fn(row: u32, 0u) -> vec2f`: the row's peak and mean power. */
  readonly powers: Declaration;
}

export function measured(program: Program, samples: Samples): Measured {
  if (samples.values) {
    const values = settle(program, samples);
    return { values, powers: rowPowers(program, samplesOf(program, values)) };
  }
  // The transform that makes the samples finds their powers as it stores them.
  const { sink: kept, values } = valueBuffer(program, samples);
  const feed = (sink: Sink): void => {
    const consume = wgsl(keepShader, { keep: kept.consume, next: sink.consume }).get('consume');
    samples.feed({ consume, reduce: sink.reduce });
  };
  return { values, powers: rowPowers(program, { ...samples, feed }) };
}

/** Scales each row by the factor that takes the mean power of `actual` to that of `wanted`. */
export function rescaled(values: Values, actual: Measured, wanted: Measured): Values {
  return pointwise(values, rescaleShader, { actual: actual.powers, wanted: wanted.powers });
}

export function withMeanPower(signal: Signal, wanted: number): Signal {
  return scaleSignal(signal, Math.sqrt(wanted / meanPower(signal)));
}

/** What a method did to each row's power, as readings; see power-ratio.wgsl. */
export function powerReadings(
  program: Program,
  before: Measured,
  after: Measured,
  gainFactor = 1,
): Record<'ratio' | 'gain' | 'fault', Values> {
  const module = wgsl(ratioShader, {
    before: before.powers,
    after: after.powers,
    parameter: program.parameters([gainFactor]),
  });
  const reading = (name: string): Values => ({ rows: before.values.rows, length: 1, load: () => module.get(name) });
  return { ratio: reading('ratio'), gain: reading('gain'), fault: reading('fault') };
}
