import ratioShader from '../../../shaders/reduction/power-ratio.wgsl?raw';
import noiseShader from '../../../shaders/reduction/rescale-noise.wgsl?raw';
import rescaleShader from '../../../shaders/reduction/rescale.wgsl?raw';
import { measured, type Measured } from '../../gpu/powers.ts';
import type { Program } from '../../gpu/program.ts';
import { samplesOf } from '../../gpu/samples.ts';
import { pointwise, type Values } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { meanPower, scaleSignal, type Signal } from '../../theory/complex.ts';
import type { Stage } from '../stage.ts';

// The mean power of each row: what a method does to it, and how it is restored.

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

type SymbolStage = Stage<'symbols', 'symbols'>;

/** Sends subcarriers that a method has added power to. Each symbol gets back its mean power, by a gain that the receiver knows. */
export function chargedPass(
  program: Program,
  before: HasPowers,
  changed: Values,
): ReturnType<SymbolStage['gpu']> & { fault: Values } {
  const after = measured(program, samplesOf(program, changed));
  const { ratio, fault } = powerMetrics(program, changed.rows, { before, after });
  return {
    output: rescaled(after.values, after, before),
    readings: [ratio],
    fault,
    receive: ({ signal, noise }) => ({
      signal: rescaled(signal, before, after),
      noise: wgsl(noiseShader, { before: noise, actual: before.powers, wanted: after.powers }).get('noise'),
    }),
  };
}

export function twinChargedPass(
  before: readonly Signal[],
  changed: readonly Signal[],
): ReturnType<SymbolStage['twin']> {
  const ratios = changed.map((row, i) => meanPower(row) / meanPower(before[i]));
  return {
    output: changed.map((row, i) => scaleSignal(row, ratios[i] ** -0.5)),
    readings: [ratios],
    receive: ({ signal, noise }) => ({
      signal: signal.map((row, i) => scaleSignal(row, Math.sqrt(ratios[i]))),
      noise: (row, k) => noise(row, k) * ratios[row],
    }),
  };
}
