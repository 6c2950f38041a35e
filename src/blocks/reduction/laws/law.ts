import type { z } from 'zod';
import shader from '../../../../shaders/reduction/law.wgsl?raw';
import { measured } from '../../../gpu/powers.ts';
import { samplesOf, valuesOf, type Samples } from '../../../gpu/samples.ts';
import { loader, pointwise, store, type Values } from '../../../gpu/values.ts';
import { wgsl, type Externals } from '../../../gpu/wgsl.ts';
import { choice, integer } from '../../../options/fields.ts';
import { magnitude, meanPower, peakPower, scale, scaleSignal, ZERO, type Signal } from '../../../theory/complex.ts';
import type { Stage } from '../../stage.ts';
import type { Waveform } from '../../waveform/waveform.ts';
import { FAULTS, POWER_RATIO, type Reduction } from '../reduction.ts';
import { powerMetrics, rescaled, rescaledPowers, withMeanPower, type HasPowers } from '../rows.ts';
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

type Pass = Readonly<Record<'before' | 'after', HasPowers>>;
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
    const through = (direction: Direction, values: Values, { powers }: HasPowers): Samples =>
      samplesOf(program, {
        ...pointwise(values, shader, { law: law.gpu(direction, program), powers }),
        cheap: values.stored,
      });
    const pass = (input: Samples): Pass & { output: Samples } => {
      const before = measured(program, input);
      const bent = through('apply', before.values, before);
      // The subcarriers have the mean power of their signal, in fewer values.
      const after = measured(program, filterPasses > 0 ? samplesOf(program, waveform.inBand.gpu(bent, program)) : bent);
      const restored = rescaled(after.values, after, before);
      if (filterPasses > 0) return { before, after, output: waveform.gpu(store(program, restored), program).output };
      const powers = loader(program, rescaledPowers(samples.rows, after, before));
      return { before, after, output: { ...samplesOf(program, restored), powers } };
    };
    const passByPass = (): { passes: Pass[]; output: Samples } => {
      const done = [pass(samples)];
      while (done.length < filterPasses) done.push(pass(done[done.length - 1].output));
      return { passes: done, output: done[done.length - 1].output };
    };
    const inOneKernel = (): { passes: Pass[]; output: Samples } | undefined => {
      if (filterPasses === 0 || !law.uses || !samples.subcarriers) return undefined;
      const needsPeak = law.uses === 'amplitude, rms and peak';
      const all = { passes: filterPasses, law: law.gpu('apply', program), needsPeak };
      const filtered = waveform.filterPasses?.(samples.subcarriers, all, program);
      if (!filtered) return undefined;
      return {
        passes: filtered.passes.map(({ before, after }) => ({ before: { powers: before }, after: { powers: after } })),
        output: waveform.gpu(filtered.subcarriers, program).output,
      };
    };
    const { passes, output } = inOneKernel() ?? passByPass();
    const { before, after } = passes[passes.length - 1];

    const undo = (y: Samples): Samples => {
      if (expander === 'known') return through('undo', rescaled(valuesOf(program, y), before, after), before);
      const received = measured(program, y);
      const expanded = measured(program, through('undo', received.values, received));
      return samplesOf(program, rescaled(expanded.values, expanded, received));
    };
    const { fault, gain } = powerMetrics(program, samples.rows, { before, after }, gainMetric?.factor);
    return {
      output,
      readings: [
        ...passes.map((done) => powerMetrics(program, samples.rows, done).ratio),
        fault,
        ...(gainMetric ? [gain] : []),
      ],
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
