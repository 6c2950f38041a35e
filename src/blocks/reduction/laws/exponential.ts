import shader from '../../../../shaders/reduction/exponential.wgsl?raw';
import { f32 } from '../../../gpu/wgsl.ts';
import { real } from '../../../options/fields.ts';
import { defineReduction } from '../reduction.ts';
import { expanderOption, filterPassesOption, lawMethod, onAmplitude } from './law.ts';
import type { Law } from './memoryless.ts';

/** The inverse is infinite at the ceiling, which noise reaches. This stops it 9.6 dB above the mean. */
const MAX_SHARE = 0.9999;

/** |y| = ceiling · rms · (1 − exp(−|x|²/rms²))^(1/d). The ceiling keeps the power of a Gaussian signal. */
export function exponentialLawOf(degree: number): Law {
  const ceiling = Math.sqrt(1 + 2 / degree);
  return onAmplitude({
    shader,
    parameters: [degree, ceiling],
    ignoresPeak: true,
    constants: { MAX_SHARE: f32(MAX_SHARE) },
    apply: (x, _, rms) => ceiling * rms * (-Math.expm1(-((x / rms) ** 2))) ** (1 / degree),
    undo: (y, _, rms) => rms * Math.sqrt(-Math.log1p(-Math.min((y / (ceiling * rms)) ** degree, MAX_SHARE))),
  });
}

export const exponential = defineReduction({
  type: 'exponential',
  help: 'Exponential companding, which makes a power of the amplitude uniform',
  options: {
    degree: real(0.5, 16)
      .optional()
      .describe(
        'The exponent d of the amplitude that is made uniform. The PAPR becomes about 1 + 2/d. By default 1, or 2 behind spectral shaping',
      ),
    filterPasses: filterPassesOption(0),
    expander: expanderOption('blind'),
  },
  build({ degree: given, ...use }, { waveform }) {
    // Near the rms amplitude a degree of 1 expands, which raises the peaks of an envelope that is all but constant.
    const degree = given ?? (waveform.windowed ? 2 : 1);
    return { ...lawMethod(exponentialLawOf(degree), use, waveform), derived: { degree } };
  },
});
