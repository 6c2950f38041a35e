import ratioShader from '../../../shaders/reduction/power-ratio.wgsl?raw';
import noiseShader from '../../../shaders/reduction/rescale-noise.wgsl?raw';
import rescaleShader from '../../../shaders/reduction/rescale.wgsl?raw';
import type { Values } from '../../gpu/graph/nodes.ts';
import { rowPowers } from '../../gpu/graph/powers.ts';
import { computed, pointwise } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { meanPower, scaleSignal, type Signal } from '../../theory/complex.ts';
import { estimateOf, type Stage } from '../stage.ts';

// The mean power of each row: what a method does to it, and how it is restored.

/** Scales each row by the factor that takes the mean of the powers `actual` to that of `wanted`. */
export function rescaled(values: Values, actual: Values, wanted: Values): Values {
  return pointwise(values, rescaleShader, { actual, wanted });
}

/** The peak and the mean power of the rows after `rescaled`. */
export function rescaledPowers(actual: Values, wanted: Values): Values {
  const module = wgsl(rescaleShader, { actual, wanted });
  return computed(actual.axes, module.get('powersAfter'));
}

export function withMeanPower(signal: Signal, wanted: number): Signal {
  return scaleSignal(signal, Math.sqrt(wanted / meanPower(signal)));
}

/** What a method did to each row's power, as readings; see power-ratio.wgsl. */
export function powerMetrics(
  program: Program,
  { before, after }: Readonly<Record<'before' | 'after', Values>>,
  gainFactor = 1,
): Record<'ratio' | 'gain' | 'fault', Values> {
  const module = wgsl(ratioShader, {
    before,
    after,
    parameter: program.parameters([gainFactor]),
  });
  const reading = (name: string): Values => computed(before.axes, module.get(name));
  return { ratio: reading('ratio'), gain: reading('gain'), fault: reading('fault') };
}

type SymbolStage = Stage<'symbols', 'symbols'>;

/** Sends subcarriers that a method has added power to. Each symbol gets back its mean power, by a gain that the receiver knows. */
export function chargedPass(
  program: Program,
  before: Values,
  changed: Values,
): ReturnType<SymbolStage['gpu']> & { fault: Values } {
  const after = rowPowers(program, changed);
  const { ratio, fault } = powerMetrics(program, { before, after });
  return {
    output: rescaled(changed, after, before),
    readings: [ratio],
    fault,
    receive: ({ signal, noise }) =>
      estimateOf(
        rescaled(signal, before, after),
        wgsl(noiseShader, { before: noise, actual: before, wanted: after }).get('noise'),
      ),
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
