import butterflyShader from '../../../shaders/fft/butterfly.wgsl?raw';
import openingShader from '../../../shaders/fft/opening.wgsl?raw';
import plainShader from '../../../shaders/fft/plain.wgsl?raw';
import { phasor } from '../../theory/complex.ts';
import { rootsOfUnity } from '../../theory/dft.ts';
import { product, range } from '../../theory/integers.ts';
import type { Program } from '../program.ts';
import type { Sink, Values } from '../values.ts';
import { complexArray, wgsl } from '../wgsl.ts';
import type { Binding, Constant, Declaration, External, Module } from '../wgsl.ts';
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
  const { radices, phases, columns, inputs } = plan;
  return { COUNT: count, POINTS: points, RADIX: radices[0], PHASES: phases, COLUMNS: columns, INPUTS: inputs };
}

/** How far each input of column 0 turns from one phase to the next. */
export function rampSteps({ plan, points }: Fft): Constant {
  return complexArray(range(plan.inputs).map((i) => phasor((i * plan.columns) / points)));
}

/** The first pass. A plan may bring its own `twist` of the inputs and its own `STEPS` between phases. */
export function openingPass(fft: Fft, load: Declaration, own: Record<string, External> = {}): Module {
  return wgsl(openingShader, {
    ...openingConstants(fft),
    load,
    dft: codelet(fft.plan.radices[0]),
    twist: wgsl(plainShader, openingConstants(fft)).get('twist'),
    STEPS: rampSteps(fft),
    ...own,
  });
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
