import type { Program } from '../program.ts';
import type { Values } from '../values.ts';
import type { Externals } from '../wgsl.ts';
import { fftPlans } from './candidates.ts';
import { inputMasks } from './first-pass.ts';
import { addFusedKernel } from './fused.ts';
import { isFftSize } from './plan.ts';

/** Complex values in the 8 KiB of private variables that WebGPU promises. */
const PRIVATE_VALUES = 1024;

/**
 * A way to transform subsets of each row side by side in one subgroup, with no signal in memory, if the target has one.
 * The sink has `consumeParts` and `finishParts`; see `inverseOfParts` in kernels.wgsl. It sees each sample turned by an
 * angle that is the same in all parts.
 */
export function partsTransform(
  program: Program,
  input: Values,
  points: number,
  parts: readonly ReadonlySet<number>[],
): ((sink: Externals) => void) | undefined {
  const problem = { count: input.length, points, bitsPerRow: input.ownBits?.length ?? 0 };
  // Where few inputs are folded, a round for each branch costs little, and the fewest samples wait.
  const plans = (program.target.software && isFftSize(points) ? fftPlans(problem, program.target) : []).map((plan) =>
    plan.inputs <= 2 * plan.radices[0]
      ? { ...plan, rounds: plan.branches, held: Math.min(plan.inputs, plan.radices[0]) }
      : plan,
  );
  const plan = plans.find(
    ({ exchange, inputs, held, rounds, columns }) =>
      exchange === 'subgroup' && inputs + 2 * held + (parts.length * points) / (rounds * columns) <= PRIVATE_VALUES,
  );
  if (!plan) return undefined;

  const fft = { ...problem, program, plan };
  return (sink) => {
    const externals = {
      ...sink,
      PARTS: parts.length,
      PAGES: (parts.length * plan.branches) / plan.rounds,
      masks: inputMasks(fft, parts),
    };
    addFusedKernel(fft, { entry: 'inverseOfParts', rows: input.rows, input, sink: { ignoresPhase: true }, externals });
  };
}
