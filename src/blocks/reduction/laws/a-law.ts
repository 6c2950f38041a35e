import shader from '../../../../shaders/reduction/a-law.wgsl?raw';
import { f32 } from '../../../gpu/wgsl.ts';
import { real } from '../../../options/fields.ts';
import { defineReduction } from '../reduction.ts';
import { expanderOption, filterPassesOption, lawMethod, MAX_EXPONENT, onAmplitude } from './law.ts';
import type { Law } from './memoryless.ts';

/** With r = A·|x|/max|x|: |y| = max|x| · (r below 1, and 1 + ln r above) / (1 + ln A). */
export function aLawOf(a: number): Law {
  const slope = 1 + Math.log(a);
  const bend = (r: number): number => (r < 1 ? r : 1 + Math.log(r));
  const unbend = (r: number): number => (r < 1 ? r : Math.exp(Math.min(r - 1, MAX_EXPONENT)));
  return onAmplitude({
    shader,
    parameters: [a],
    constants: { MAX_EXPONENT: f32(MAX_EXPONENT) },
    apply: (x, peak) => (peak * bend((a * x) / peak)) / slope,
    undo: (y, peak) => (peak * unbend((slope * y) / peak)) / a,
  });
}

export const aLaw = defineReduction({
  type: 'a-law',
  help: 'A-law companding at unchanged mean power',
  options: {
    compression: real(1, 1e4).default(5).describe("The law's A. Telephony's is 87.6"),
    filterPasses: filterPassesOption(0),
    expander: expanderOption('blind'),
  },
  build: ({ compression, ...use }, { waveform }) => lawMethod(aLawOf(compression), use, waveform),
});
