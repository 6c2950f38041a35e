import butterflyShader from '../../../shaders/fft/butterfly.wgsl?raw';
import pagedShader from '../../../shaders/fft/inputs-paged.wgsl?raw';
import inputsShader from '../../../shaders/fft/inputs.wgsl?raw';
import openingShader from '../../../shaders/fft/opening.wgsl?raw';
import plainShader from '../../../shaders/fft/plain.wgsl?raw';
import roundsShader from '../../../shaders/fft/rounds.wgsl?raw';
import { phasor } from '../../theory/complex.ts';
import { rootsOfUnity } from '../../theory/dft.ts';
import { product, range } from '../../theory/integers.ts';
import type { Program } from '../program.ts';
import type { Sink, Values } from '../values.ts';
import { complexArray, wgsl } from '../wgsl.ts';
import type { Binding, Constant, Declaration, Externals, Module } from '../wgsl.ts';
import { codelet } from './codelet.ts';
import type { FftPlan, FftProblem } from './plan.ts';

/** One transform being added to a program. */
export interface Fft extends FftProblem {
  readonly program: Program;
  readonly plan: FftPlan;
  readonly input: Values;
  readonly sink: Sink;
}

/** exp(j2πk/points), from the host's float64: a GPU's own sine need only be right to 2^-11. */
export function rootTable(program: Program, points: number): Binding {
  return program.once(`roots ${points}`, () => program.complexTable(rootsOfUnity(points)));
}

/** The constants that the shaders of the first pass share. */
export function openingConstants({ plan, count, points }: Fft): Record<string, number> {
  const { radices, phases, columns, inputs, rounds, held } = plan;
  const sizes = { COUNT: count, POINTS: points, RADIX: radices[0], PHASES: phases, COLUMNS: columns };
  return { ...sizes, INPUTS: inputs, ROUNDS: rounds, HELD: held };
}

/** How far each value that column 0 holds turns from one phase of a round to the next. */
export function rampSteps({ plan, points }: Fft): Constant {
  return complexArray(range(plan.held).map((i) => phasor((i * plan.columns * plan.rounds) / points)));
}

/** The first pass: `gather` and `nextPhase`. A plan may bring its own `twist` of the inputs and its own `STEPS`. */
export function openingPass(fft: Fft, load: Declaration, own: Externals = {}): Externals {
  const { radices, inputs, page, rounds, held } = fft.plan;
  const plain = wgsl(plainShader, openingConstants(fft));
  const shared = { ...openingConstants(fft), twist: plain.get('twist'), STEPS: rampSteps(fft), ...own };
  const column = page
    ? wgsl(pagedShader, { ...shared, load, PAGE: page, PAGES: Math.ceil(inputs / page) })
    : wgsl(inputsShader, { ...shared, load });
  const folding = (): Externals =>
    wgsl(roundsShader, {
      ...{ ...shared, inputs: column.get('inputs'), FOLDS: Math.ceil(inputs / held) },
      roots: rootTable(fft.program, fft.points),
    }).pick('held', 'beginRound');
  const holding = rounds > 1 ? folding() : { held: column.get('inputs'), ...plain.pick('beginRound') };
  const opening = wgsl(openingShader, { ...shared, ...holding, dft: codelet(radices[0]) });
  return { ...column.pick('gather'), ...opening.pick('nextPhase') };
}

/** The butterfly of each pass after the first, over a memory that has `read` and `write`. */
export function laterPasses(fft: Fft, memory: Module): { radix: number; butterfly: Declaration }[] {
  const { radices, phases } = fft.plan;
  let previous = wgsl(plainShader, openingConstants(fft));
  return radices.slice(1).map((radix, index) => {
    previous = wgsl(butterflyShader, {
      RADIX: radix,
      BLOCKS: phases * product(radices.slice(0, index + 1)),
      COLUMNS: product(radices.slice(index + 2)),
      timeBefore: previous.get('timeAfter'),
      roots: rootTable(fft.program, fft.points),
      dft: codelet(radix),
      read: memory.get('read'),
      write: memory.get('write'),
      consume: fft.sink.consume,
    });
    return { radix, butterfly: previous.get('butterfly') };
  });
}
