import { wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { choice, longText, numbers, real } from '../../../options/fields.ts';
import { quote } from '../../../options/phrases.ts';
import { defineReduction } from '../reduction.ts';
import { filterPassesOption, lawMethod } from './law.ts';
import type { Law } from './memoryless.ts';

const SIGNATURE = '(x: vec2f, peak: f32, rms: f32) -> vec2f';
/** What would reach outside the function: attributes, variables of the module, and directives. */
const FORBIDDEN = /@\s*\w*|\bvar\s*<\s*(?!function)\w*|\b(?:override|enable|requires|diagnostic)\b/;

/** Comments become blanks, so that lines keep their numbers. */
function withoutComments(source: string): string {
  return source.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => comment.replace(/[^\n]/g, ' '));
}

/** Each declaration at the start of a line, and nothing else there, as the linker wants it. */
function onePerLine(source: string): string {
  let depth = 0;
  return source
    .replace(/\s+/g, ' ')
    .trimStart()
    .replace(/([{};]) ?/g, (_, mark: string) => {
      depth += Number(mark === '{') - Number(mark === '}');
      return depth === 0 ? `${mark}\n` : `${mark}\n  `;
    });
}

export const custom = defineReduction({
  type: 'custom',
  help: 'Your own function of each sample, in WGSL. It needs WebGPU',
  options: {
    wgsl: longText(2 ** 16).describe(`Declares fn apply${SIGNATURE}, and if you like its inverse, fn undo`),
    parameters: numbers(real(-1e30, 1e30), 64)
      .default([0])
      .describe('Numbers that the code reads as parameter(0), parameter(1), …'),
    filterPasses: filterPassesOption(0),
    expander: choice('blind', 'known', 'none')
      .optional()
      .describe(
        'The expander at the receiver: blind, with known peak and rms, or none. By default "known" if there is an undo',
      ),
  },
  build({ wgsl: source, parameters, filterPasses, ...given }, { waveform }) {
    const bare = withoutComments(source);
    const forbidden = FORBIDDEN.exec(bare);
    if (forbidden) {
      const line = bare.slice(0, forbidden.index).split('\n').length;
      refuse(
        'wgsl',
        `line ${line}: ${quote(forbidden[0])} has no place here. Declare only functions, constants and structures.`,
      );
    }
    const declared = ['apply', 'undo'].filter((name) => new RegExp(`\\bfn\\s+${name}\\b`).test(bare));
    if (!declared.includes('apply'))
      refuse('wgsl', `${quote(source)} has no function "apply". Declare fn apply${SIGNATURE}.`);
    const { expander = declared.includes('undo') ? 'known' : 'none' } = given;
    if (expander !== 'none' && !declared.includes('undo'))
      refuse('expander', `"${expander}" needs an inverse. Declare fn undo${SIGNATURE}, or use "none".`);

    const law: Law = {
      gpu: (direction, program) => wgsl(onePerLine(bare), { parameter: program.parameters(parameters) }).get(direction),
      twin: () => refuse('', 'a custom method has no float64 twin.'),
    };
    const calls = declared.map((name) => `let from_${name}: vec2f = ${name}(vec2f(), 1.0f, 1.0f);`);
    const userCode = {
      source,
      harness: `fn parameter(index: u32) -> f32 { return 0.0; }\nfn crestlab_calls() { ${calls.join(' ')} }`,
      contract: `The functions are fn apply${SIGNATURE}, and likewise undo; "parameter" is already declared.`,
    };
    return { ...lawMethod(law, { filterPasses, expander }, waveform), userCode, derived: { expander } };
  },
});
