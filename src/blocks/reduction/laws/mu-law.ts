import shader from '../../../../shaders/reduction/mu-law.wgsl?raw';
import { f32 } from '../../../gpu/wgsl.ts';
import { real } from '../../../options/fields.ts';
import { defineReduction } from '../reduction.ts';
import { expanderOption, filterPassesOption, lawMethod, MAX_EXPONENT, onAmplitude } from './law.ts';
import type { Law } from './memoryless.ts';

/** Modified μ-law: |y| = A·ln(1 + μ|x|/A) / ln(1 + μ), where A = peakRatio · max|x|. */
export function muLawOf(mu: number, peakRatio: number): Law {
  return onAmplitude({
    shader,
    parameters: [mu, peakRatio],
    constants: { MAX_EXPONENT: f32(MAX_EXPONENT) },
    apply: (x, peak) => (peakRatio * peak * Math.log1p((mu * x) / (peakRatio * peak))) / Math.log1p(mu),
    undo: (y, peak) =>
      ((peakRatio * peak) / mu) * Math.expm1(Math.min((Math.log1p(mu) * y) / (peakRatio * peak), MAX_EXPONENT)),
  });
}

export const muLaw = defineReduction({
  type: 'mu-law',
  help: 'Modified μ-law companding at unchanged mean power, with optional filtering',
  options: {
    mu: real(0.1, 1e4).default(10).describe('The strength of the compression, μ'),
    peakRatio: real(0.1, 100).default(1).describe("The law's ceiling A over the peak amplitude of the symbol"),
    filterPasses: filterPassesOption(0),
    expander: expanderOption('blind'),
  },
  build: ({ mu, peakRatio, ...use }, { waveform }) =>
    lawMethod(muLawOf(mu, peakRatio), { ...use, gainMetric: { name: 'kappa', factor: mu / Math.log1p(mu) } }, waveform),
});
