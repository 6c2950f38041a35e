// WGSL that a user wrote, on its way to the linker.

import { angles } from '../../gpu/angles.ts';
import type { Program } from '../../gpu/program.ts';
import type { UserCode } from '../../gpu/user-code.ts';
import { type Externals, Module, wgsl } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { numbers, real } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';

/** What would reach outside the function: attributes, variables of the module, and directives. */
const FORBIDDEN = /@\s*\w*|\bvar\s*<\s*(?!function)\w*|\b(?:override|enable|requires|diagnostic)\b/;

export const parametersOption = numbers(real(-1e30, 1e30), 64)
  .default([0])
  .describe('Numbers that the code reads as parameter(0), parameter(1), …');

/** Stand-ins for what any user's code may call, for the check of that code alone. */
const PROVIDED = {
  parameter: 'fn parameter(index: u32) -> f32 { return 0.0; }',
  multiply: 'fn multiply(a: vec2f, b: vec2f) -> vec2f { return a; }',
  conjugate: 'fn conjugate(a: vec2f) -> vec2f { return a; }',
  phasor: 'fn phasor(angle: f32) -> vec2f { return vec2f(); }',
};

export interface UserWgsl {
  readonly declares: (name: string) => boolean;
  /** The code as a module, with what Crestlab provides and any more. */
  readonly module: (program: Program, more?: Externals) => Module;
  /** A compile check: `calls` use the code's functions as the kernels will, and `declared` has stand-ins for extra externals. */
  readonly check: (calls: string, contract: string, declared?: string) => UserCode;
}

/** Refuses code that declares more than functions, constants and structures. */
export function userWgsl(source: string, parameters: readonly number[]): UserWgsl {
  const bare = withoutComments(source);
  const forbidden = FORBIDDEN.exec(bare);
  if (forbidden) {
    const line = bare.slice(0, forbidden.index).split('\n').length;
    refuse(
      'wgsl',
      `line ${line}: ${quote(forbidden[0])} has no place here. Declare only functions, constants and structures.`,
    );
  }
  const declares = (name: string): boolean => new RegExp(`\\bfn\\s+${name}\\b`).test(bare);
  const isProvided = ([name]: [string, unknown]): boolean =>
    name === 'parameter' || !new RegExp(`\\b(fn|const|struct|alias)\\s+${name}\\b`).test(bare);
  const standIns = Object.entries(PROVIDED)
    .filter(isProvided)
    .map(([, standIn]) => standIn);
  return {
    declares,
    module(program, more) {
      const provided = Object.entries({ parameter: program.parameters(parameters), phasor: angles.phasor }).filter(
        isProvided,
      );
      return wgsl(onePerLine(bare), { ...Object.fromEntries(provided), ...more });
    },
    check: (calls, contract, declared = '') => ({
      source,
      contract,
      harness: [...standIns, declared, `fn crestlab_calls() { ${calls} }`].join('\n'),
    }),
  };
}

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
