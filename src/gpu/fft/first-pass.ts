import defaultsShader from '../../../shaders/fft/defaults.wgsl?raw';
import firstPassShader from '../../../shaders/fft/first-pass.wgsl?raw';
import { phasor } from '../../theory/complex.ts';
import { rootsOfUnity } from '../../theory/dft.ts';
import { range } from '../../theory/integers.ts';
import type { Program } from '../program.ts';
import { complexArray, wgsl, type Binding, type Constant, type Externals, type Module } from '../wgsl.ts';
import { codelet } from './codelet.ts';
import type { FftPlan, FftProblem } from './plan.ts';

const MOST_UNROLLED_READS = 32;

/** One transform being added to a program. */
export interface Fft extends FftProblem {
  readonly program: Program;
  readonly plan: FftPlan;
  /** Loops over a buffer are written out on a software adapter too. */
  readonly unrollsMemory?: boolean;
}

/** exp(j2πk/points), from the host's float64: a GPU's own sine need only be right to 2^-11. */
export function rootTable(program: Program, points: number): Binding {
  return program.once(`roots ${points}`, () => program.complexTable(rootsOfUnity(points)));
}

/** What every shader of a transform is given. */
export function fftExternals({ program, plan, count, points, unrollsMemory = false }: Fft): Externals {
  const { radices, branches, columns, inputs, rounds, held } = plan;
  return {
    COUNT: count,
    POINTS: points,
    RADIX: radices[0],
    BRANCHES: branches,
    COLUMNS: columns,
    INPUTS: inputs,
    ROUNDS: rounds,
    HELD: held,
    MASK_WORDS: Math.ceil(inputs / 32),
    UNROLLS_LOADS: plan.unrollsLoads || (unrollsMemory && inputs <= MOST_UNROLLED_READS),
    UNROLLS_MEMORY: unrollsMemory || !program.target.software,
    // A folded plan has small tables of its own.
    ...(!plan.folding && { roots: rootTable(program, points) }),
  };
}

/** A table with a bit for each input of each column, [set][word][column], that is set for the members of some sets. */
export function inputMasks({ program, plan: { columns, inputs } }: Fft, sets: readonly ReadonlySet<number>[]): Binding {
  const maskOf = (set: ReadonlySet<number>, word: number, column: number): number =>
    range(32).reduce((mask, i) => mask + (set.has(column + (32 * word + i) * columns) ? 2 ** i : 0), 0);
  const words = range(Math.ceil(inputs / 32));
  return program.wordTable(
    sets.flatMap((set) => words.flatMap((word) => range(columns).map((column) => maskOf(set, word, column)))),
  );
}

export function fftDefaults(fft: Fft): Module {
  return wgsl(defaultsShader, fftExternals(fft));
}

/** The rotation of each value that column 0 holds, from one branch of a round to the next. */
export function rampSteps({ plan, points }: Fft): Constant {
  return complexArray(range(plan.held).map((i) => phasor((i * plan.columns * plan.rounds) / points)));
}

/** What first-pass.wgsl declares. `own` has its `load`, and any `twist` and `steps` of the exchange's. */
export function firstPass(fft: Fft, own: Externals): Externals {
  const { radices, inputs, rounds, held } = fft.plan;
  const defaults = fftDefaults(fft);
  const module: Module = wgsl(firstPassShader, {
    ...fftExternals(fft),
    twist: defaults.get('twist'),
    steps: rampSteps(fft),
    RAMPS_COLUMNS: false,
    MASKED: false,
    ...own,
    FOLDS: Math.ceil(inputs / held),
    dft: codelet(radices[0], fft.program.target),
    get beginRound() {
      return rounds > 1 ? module.get('foldInputs') : defaults.get('beginRound');
    },
  });
  return {
    ...module.pick('inputs', 'loadInputs', 'branchAt', 'firstPass'),
    ...module.pick('inputMask', 'outputs', 'firstPassTransposed', 'completeOutputs'),
    beginRow: rounds > 1 ? defaults.get('beginRow') : module.get('holdInputs'),
  };
}
