import expandShader from '../../../shaders/reduction/mu-law-expand.wgsl?raw';
import kappaShader from '../../../shaders/reduction/mu-law-kappa.wgsl?raw';
import compandShader from '../../../shaders/reduction/mu-law.wgsl?raw';
import { samplesOf, valuesOf, type Samples } from '../../gpu/samples.ts';
import { pointwise, type Values } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { choice, integer, real, type Parsed } from '../../options/fields.ts';
import { meanPower, peakPower, scaleSignal, type Signal } from '../../theory/complex.ts';
import type { Stage } from '../stage.ts';
import type { Waveform } from '../waveform/waveform.ts';
import { defineReduction } from './reduction.ts';
import { mapAmplitude, measured, rescaled, withMeanPower } from './rows.ts';

/** In a deep fade the expander's exponent would overflow f32. */
const MAX_EXPONENT = 30;

const options = {
  mu: real(0.1, 1e4).default(10).describe('The strength of the compression, μ'),
  peakRatio: real(0.1, 100).default(1).describe("The law's ceiling A over the peak amplitude of the symbol"),
  filterPasses: integer(0, 16)
    .default(0)
    .describe('Rounds of companding and then filtering to the subcarriers in use. 0 compands once'),
  expander: choice('blind', 'known', 'none')
    .default('blind')
    .describe("The receiver takes A from its own peak, is told the transmitter's, or does not expand"),
};
type MuLaw = Parsed<typeof options>;
type SampleStage = Stage<'samples', 'samples'>;

/** Modified μ-law: |y| = A·ln(1 + μ|x|/A) / ln(1 + μ), phase kept. */
export function compand(signal: Signal, mu: number, ceiling: number): Signal {
  return mapAmplitude(signal, (amplitude) => (ceiling * Math.log1p((mu * amplitude) / ceiling)) / Math.log1p(mu));
}

/** |x| = (A/μ)·((1 + μ)^(|y|/A) − 1) */
export function expand(signal: Signal, mu: number, ceiling: number): Signal {
  return mapAmplitude(
    signal,
    (amplitude) => (ceiling / mu) * Math.expm1(Math.min((Math.log1p(mu) * amplitude) / ceiling, MAX_EXPONENT)),
  );
}

/** Each pass gives a symbol back the mean power that it had. The receiver expands once, for the last pass. */
function twin({ mu, peakRatio, filterPasses, expander }: MuLaw, waveform: Waveform): SampleStage['twin'] {
  const ceilingOf = (signal: Signal): number => peakRatio * Math.sqrt(peakPower(signal));
  return (rows, frame) => {
    const pass = (input: Signal): { output: Signal; ceiling: number; gain: number } => {
      const companded = compand(input, mu, ceilingOf(input));
      const [shaped] = filterPasses > 0 ? waveform.twin([waveform.inBand.twin(companded)], frame).output : [companded];
      const gain = Math.sqrt(meanPower(input) / meanPower(shaped));
      return { output: scaleSignal(shaped, gain), ceiling: ceilingOf(input), gain };
    };
    let last = rows.map(pass);
    for (let done = 1; done < filterPasses; done++) last = last.map(({ output }) => pass(output));

    const undo = (y: Signal, row: number): Signal => {
      if (expander === 'known') return expand(scaleSignal(y, 1 / last[row].gain), mu, last[row].ceiling);
      return expander === 'blind' ? withMeanPower(expand(y, mu, ceilingOf(y)), meanPower(y)) : y;
    };
    return {
      output: last.map(({ output }) => output),
      readings: [last.map(({ gain }) => (gain * mu) / Math.log1p(mu))],
      receive: ({ signal, noise }) => ({ signal: signal.map(undo), noise }),
    };
  };
}

function gpu({ mu, peakRatio, filterPasses, expander }: MuLaw, waveform: Waveform): SampleStage['gpu'] {
  return (samples, program) => {
    const settings = program.complexTable([{ re: mu, im: peakRatio }]);
    const pass = (input: Samples): Record<'before' | 'after', ReturnType<typeof measured>> & { output: Samples } => {
      const before = measured(program, input);
      const companded = samplesOf(
        program,
        pointwise(before.values, compandShader, { settings, powers: before.powers }),
      );
      const after = measured(
        program,
        filterPasses > 0 ? waveform.gpu(waveform.inBand.gpu(companded, program), program).output : companded,
      );
      return { before, after, output: samplesOf(program, rescaled(after.values, after, before)) };
    };
    let last = pass(samples);
    for (let done = 1; done < filterPasses; done++) last = pass(last.output);
    const { before, after, output } = last;

    const undo = (y: Samples): Values => {
      const law = { settings, MAX_EXPONENT: f32(MAX_EXPONENT) };
      if (expander === 'known')
        return pointwise(rescaled(valuesOf(program, y), before, after), expandShader, {
          ...law,
          powers: before.powers,
        });
      const received = measured(program, y);
      const expanded = measured(
        program,
        samplesOf(program, pointwise(received.values, expandShader, { ...law, powers: received.powers })),
      );
      return rescaled(expanded.values, expanded, received);
    };
    const kappa = wgsl(kappaShader, { settings, before: before.powers, after: after.powers }).get('load');
    return {
      output,
      readings: [{ rows: samples.rows, length: 1, load: () => kappa }],
      receive: ({ signal, noise }) => ({
        signal: expander === 'none' ? signal : samplesOf(program, undo(signal)),
        noise,
      }),
    };
  };
}

export const muLaw = defineReduction({
  type: 'mu-law',
  help: 'Modified μ-law companding at unchanged mean power, with optional filtering',
  options,
  build: (given, { waveform }) => ({
    domain: 'samples',
    gauges: ['kappa'],
    stage: { gpu: gpu(given, waveform), twin: twin(given, waveform) },
  }),
});
