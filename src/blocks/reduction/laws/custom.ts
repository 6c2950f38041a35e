import { refuse } from '../../../options/errors.ts';
import { choice, longText } from '../../../options/fields.ts';
import { quote } from '../../../options/phrases.ts';
import { defineReduction } from '../reduction.ts';
import { parametersOption, userWgsl } from '../user-wgsl.ts';
import { filterPassesOption, lawMethod } from './law.ts';
import type { Law } from './memoryless.ts';

const SIGNATURE = '(x: vec2f, peak: f32, rms: f32) -> vec2f';

export const custom = defineReduction({
  type: 'custom',
  help: 'Your own function of each sample, in WGSL. It needs WebGPU',
  options: {
    wgsl: longText(2 ** 16).describe(`Declares fn apply${SIGNATURE}, and if you like its inverse, fn undo`),
    parameters: parametersOption,
    filterPasses: filterPassesOption(0),
    expander: choice('blind', 'known', 'none')
      .optional()
      .describe(
        'The expander at the receiver: blind, with known peak and rms, or none. By default "known" if there is an undo',
      ),
  },
  build({ wgsl: source, parameters, filterPasses, ...given }, { waveform }) {
    const code = userWgsl(source, parameters);
    const declared = ['apply', 'undo'].filter(code.declares);
    if (!declared.includes('apply'))
      refuse('wgsl', `${quote(source)} has no function "apply". Declare fn apply${SIGNATURE}.`);
    const { expander = declared.includes('undo') ? 'known' : 'none' } = given;
    if (expander !== 'none' && !declared.includes('undo'))
      refuse('expander', `"${expander}" needs an inverse. Declare fn undo${SIGNATURE}, or use "none".`);

    const law: Law = {
      gpu: (direction, program) => code.module(program).get(direction),
      twin: () => refuse('', 'a custom method has no float64 twin.'),
    };
    const calls = declared.map((name) => `let from_${name}: vec2f = ${name}(vec2f(), 1.0f, 1.0f);`);
    const userCode = code.check(
      calls.join(' '),
      `The functions are fn apply${SIGNATURE}, and likewise undo; "parameter" is already declared.`,
    );
    return { ...lawMethod(law, { filterPasses, expander }, waveform), userCode, derived: { expander } };
  },
});
