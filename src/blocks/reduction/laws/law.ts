import type { z } from 'zod';
import shader from '../../../../shaders/reduction/law.wgsl?raw';
import { addFilterPasses } from '../../../gpu/fft/filter-passes.ts';
import type { Values } from '../../../gpu/graph/nodes.ts';
import { rememberPowers, rowPowers } from '../../../gpu/graph/powers.ts';
import { pointwise } from '../../../gpu/graph/values.ts';
import { wgsl, type Externals } from '../../../gpu/wgsl.ts';
import { choice, integer } from '../../../options/fields.ts';
import { magnitude, meanPower, peakPower, scale, scaleSignal, ZERO, type Signal } from '../../../theory/complex.ts';
import type { Stage } from '../../stage.ts';
import type { Waveform } from '../../waveform/waveform.ts';
import { FAULTS, POWER_RATIO, type Reduction } from '../reduction.ts';
import { powerMetrics, rescaled, rescaledPowers, withMeanPower } from '../rows.ts';
import type { Direction, Formula, Law } from './memoryless.ts';

export function filterPassesOption(passes: number): z.ZodDefault<z.ZodType<number, number>> {
  return integer(0, 16)
    .default(passes)
    .describe(
      'Passes of the nonlinearity, each followed by filtering to the subcarriers in use. 0 applies it once, unfiltered',
    );
}

export function expanderOption(expander: Use['expander']): z.ZodDefault<z.ZodType<Use['expander'], Use['expander']>> {
  return choice('blind', 'known', 'none')
    .default(expander)
    .describe("The receiver's expander: blind, from its own peak and rms; with the transmitter's known; or none");
}

/** In a deep fade an expander's exponent would overflow f32. */
export const MAX_EXPONENT = 30;

export interface AmplitudeLaw extends Readonly<Partial<Record<Direction, Formula<number>>>> {
  /** Declares `apply`, and `undo` if there is one, as the formulas here. It reads the parameters with `parameter(i)`. */
  readonly shader: string;
  readonly parameters: readonly number[];
  readonly constants?: Externals;
  readonly ignoresPeak?: boolean;
}

/** A law that changes the amplitude, and keeps the phase. */
export function onAmplitude(law: AmplitudeLaw): Law {
  return {
    uses: law.ignoresPeak ? 'amplitude and rms' : 'amplitude, rms and peak',
    gpu(direction, program) {
      const module = wgsl(law.shader, { ...law.constants, parameter: program.parameters(law.parameters) });
      return wgsl(shader, { onAmplitude: module.get(direction) }).get('keepingPhase');
    },
    twin: (direction) => (x, peak, rms) => {
      const amplitude = magnitude(x);
      return amplitude > 0 ? scale(x, (law[direction]?.(amplitude, peak, rms) ?? amplitude) / amplitude) : ZERO;
    },
  };
}

export interface Use {
  readonly filterPasses: number;
  readonly expander: 'blind' | 'known' | 'none';
  /** A metric of the last pass's gain, times a factor. */
  readonly gainMetric?: { readonly name: string; readonly factor: number };
}

/** The powers of each row, before a pass and after it. */
type Pass = Readonly<Record<'before' | 'after', Values>>;
type SampleStage = Stage<'samples', 'samples'>;

function twin(law: Law, { filterPasses, expander, gainMetric }: Use, waveform: Waveform): SampleStage['twin'] {
  const through = (direction: Direction, signal: Signal, levels: Signal): Signal => {
    const [formula, peak, rms] = [law.twin(direction), Math.sqrt(peakPower(levels)), Math.sqrt(meanPower(levels))];
    return signal.map((x) => formula(x, peak, rms));
  };
  return (rows, frame) => {
    const pass = (input: Signal): { input: Signal; output: Signal; gain: number } => {
      const bent = through('apply', input, input);
      const [shaped] = filterPasses > 0 ? waveform.twin([waveform.inBand.twin(bent)], frame).output : [bent];
      const gain = Math.sqrt(meanPower(input) / meanPower(shaped));
      return { input, output: scaleSignal(shaped, gain), gain };
    };
    const passes = [rows.map(pass)];
    while (passes.length < filterPasses) passes.push(passes[passes.length - 1].map(({ output }) => pass(output)));
    const last = passes[passes.length - 1];

    const undo = (y: Signal, row: number): Signal => {
      if (expander === 'known') return through('undo', scaleSignal(y, 1 / last[row].gain), last[row].input);
      return expander === 'blind' ? withMeanPower(through('undo', y, y), meanPower(y)) : y;
    };
    return {
      output: last.map(({ output }) => output),
      readings: [
        ...passes.map((done) => done.map(({ gain }) => gain ** -2)),
        last.map(({ gain }) => Number(!Number.isFinite(gain))),
        ...(gainMetric ? [last.map(({ gain }) => gain * gainMetric.factor)] : []),
      ],
      receive: ({ signal, noise }) => ({ signal: signal.map(undo), noise }),
    };
  };
}

function gpu(law: Law, { filterPasses, expander, gainMetric }: Use, waveform: Waveform): SampleStage['gpu'] {
  return (samples, program) => {
    const through = (direction: Direction, values: Values, powers: Values): Values =>
      pointwise(values, shader, { law: law.gpu(direction, program), powers });
    const pass = (input: Values): Pass & { output: Values } => {
      const before = rowPowers(program, input);
      const bent = through('apply', input, before);
      // The subcarriers have the mean power of their signal, in fewer values.
      const changed = filterPasses > 0 ? waveform.inBand.gpu(bent, program) : bent;
      const after = rowPowers(program, changed);
      const restored = rescaled(changed, after, before);
      if (filterPasses > 0) return { before, after, output: waveform.gpu(restored, program).output };
      rememberPowers(program, restored, rescaledPowers(after, before));
      return { before, after, output: restored };
    };
    const passByPass = (): { passes: Pass[]; output: Values } => {
      const done = [pass(samples)];
      while (done.length < filterPasses) done.push(pass(done[done.length - 1].output));
      return { passes: done, output: done[done.length - 1].output };
    };
    const needsPeak = law.uses === 'amplitude, rms and peak';
    const inOneKernel =
      filterPasses > 0 && law.uses
        ? addFilterPasses(program, samples, { passes: filterPasses, law: law.gpu('apply', program), needsPeak })
        : undefined;
    const { passes, output } = inOneKernel ?? passByPass();
    const { before, after } = passes[passes.length - 1];

    const undo = (y: Values): Values => {
      if (expander === 'known') return through('undo', rescaled(y, before, after), before);
      const received = rowPowers(program, y);
      const expanded = through('undo', y, received);
      return rescaled(expanded, rowPowers(program, expanded), received);
    };
    const { fault, gain } = powerMetrics(program, { before, after }, gainMetric?.factor);
    return {
      output,
      readings: [...passes.map((done) => powerMetrics(program, done).ratio), fault, ...(gainMetric ? [gain] : [])],
      receive: ({ signal, noise }) => ({ signal: expander === 'none' ? signal : undo(signal), noise }),
    };
  };
}

/** A method from its law. Each pass gives a symbol back the mean power that it had, and the receiver undoes the last. */
export function lawMethod(law: Law, use: Use, waveform: Waveform): Reduction {
  const ratios = new Array<string>(Math.max(1, use.filterPasses)).fill(POWER_RATIO);
  return {
    law: use.filterPasses === 0 ? law : undefined,
    domain: 'samples',
    expands: use.expander !== 'none',
    metrics: [...ratios, FAULTS, ...(use.gainMetric ? [use.gainMetric.name] : [])],
    stage: { gpu: gpu(law, use, waveform), twin: twin(law, use, waveform) },
  };
}
