import shader from '../../../../shaders/reduction/user-selection.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import { type Externals, type Module, wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { longText, integer } from '../../../options/fields.ts';
import { quote } from '../../../options/phrases.ts';
import { jointOption, sharingOf } from '../joint.ts';
import { defineReduction } from '../reduction.ts';
import { sideInformationOptions, repetitionsOf, signallingAcrossBand } from '../side-information.ts';
import { parametersOption, userWgsl } from '../user-wgsl.ts';
import { type Candidates, selectionMethod } from './select.ts';
import { MAX_CANDIDATES } from './sequences.ts';

const SIGNATURE = '(u: u32, k: u32) -> vec2f';
const FUNCTIONS = { forth: 'candidate', back: 'undo' };
const STAND_INS = 'const POINTS = 64u; const CANDIDATES = 8u; fn point(index: u32) -> vec2f { return vec2f(); }';

export const selection = defineReduction({
  type: 'selection',
  help: "Your own candidates of a symbol's points, in WGSL. The one with the lowest peak is sent. It needs WebGPU",
  options: {
    wgsl: longText(2 ** 16).describe(
      `Declares fn candidate${SIGNATURE}, which is point k of candidate u, and likewise its inverse, fn undo. Both read point(0) to point(POINTS - 1)`,
    ),
    candidates: integer(1, MAX_CANDIDATES)
      .default(8)
      .describe('The candidates to try, U, which the code knows as CANDIDATES'),
    parameters: parametersOption,
    joint: jointOption,
    ...sideInformationOptions,
  },
  build({ wgsl: source, candidates: count, parameters, ...given }, context) {
    const code = userWgsl(source, parameters);
    for (const name of Object.values(FUNCTIONS))
      if (!code.declares(name))
        refuse('wgsl', `${quote(source)} has no function "${name}". Declare fn ${name}${SIGNATURE}.`);
    /** The calls of one of the user's functions, whose point(index) is a function of this shader. */
    const calling = (name: string, reader: string, inputs: Externals, program: Program): Module => {
      const POINTS = context.dataSubcarriers().length;
      const points = wgsl(shader, { ...inputs, POINTS, positions: program.wordTable(context.dataSubcarriers()) });
      const written = code.module(program, { point: points.get(reader), POINTS, CANDIDATES: count }).get(name);
      return wgsl(shader, { turnTo: points.get('choose'), written });
    };
    const candidates: Candidates = {
      count,
      onlyTurns: false,
      unproven: true,
      gpu: (direction, input, program) => calling(FUNCTIONS[direction], 'point', { input }, program).get('change'),
      noiseOnGpu: (before, program) => calling(FUNCTIONS.back, 'probePoint', { before }, program).get('noise'),
      twin: () => refuse('', 'a method in WGSL has no float64 twin.'),
    };
    const [bits, repetitions] = [Math.ceil(Math.log2(count)), repetitionsOf(given)];
    const signalling = repetitions && bits > 0 ? signallingAcrossBand(bits, repetitions, context) : undefined;
    const userCode = code.check(
      Object.values(FUNCTIONS)
        .map((name) => `let from_${name}: vec2f = ${name}(0u, 0u);`)
        .join(' '),
      `The functions are fn candidate${SIGNATURE}, and likewise undo; "point", "POINTS", "CANDIDATES" and "parameter" are already declared.`,
      STAND_INS,
    );
    return {
      ...selectionMethod(candidates, sharingOf(given, context), signalling, context),
      userCode,
      derived: { repetitions },
    };
  },
});
