import ratioShader from '../../../shaders/reduction/power-ratio.wgsl?raw';
import rescaleShader from '../../../shaders/reduction/rescale.wgsl?raw';
import { type Measured } from '../../gpu/powers.ts';
import type { Program } from '../../gpu/program.ts';
import { pointwise, type Values } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { meanPower, scaleSignal, type Signal } from '../../theory/complex.ts';

// What methods that work sample by sample have in common.

export type HasPowers = Pick<Measured, 'powers'>;

/** Scales each row by the factor that takes the mean power of `actual` to that of `wanted`. */
export function rescaled(values: Values, actual: HasPowers, wanted: HasPowers): Values {
  return pointwise(values, rescaleShader, { actual: actual.powers, wanted: wanted.powers });
}

/** The peak and the mean power of the rows after `rescaled`. */
export function rescaledPowers(rows: number, actual: HasPowers, wanted: HasPowers): Values {
  const module = wgsl(rescaleShader, { actual: actual.powers, wanted: wanted.powers });
  return { rows, length: 1, load: () => module.get('powersAfter') };
}

export function withMeanPower(signal: Signal, wanted: number): Signal {
  return scaleSignal(signal, Math.sqrt(wanted / meanPower(signal)));
}

/** What a method did to each row's power, as readings; see power-ratio.wgsl. */
export function powerMetrics(
  program: Program,
  rows: number,
  { before, after }: Readonly<Record<'before' | 'after', HasPowers>>,
  gainFactor = 1,
): Record<'ratio' | 'gain' | 'fault', Values> {
  const module = wgsl(ratioShader, {
    before: before.powers,
    after: after.powers,
    parameter: program.parameters([gainFactor]),
  });
  const reading = (name: string): Values => ({ rows, length: 1, load: () => module.get(name) });
  return { ratio: reading('ratio'), gain: reading('gain'), fault: reading('fault') };
}
