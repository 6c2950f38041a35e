import type { Values } from '../graph/nodes.ts';
import { synthesisOf } from '../graph/transforms.ts';
import type { Program } from '../program.ts';
import type { Externals } from '../wgsl.ts';
import { fftPlans } from './candidates.ts';
import { inputMasks } from './first-pass.ts';
import { addFusedKernel } from './fused.ts';
import { bandInput, positionsOf } from './lowering.ts';
import { isFftSize } from './plan.ts';
import { problemOf } from './transform.ts';

/** Complex values in the 8 KiB of private variables that WebGPU promises. */
const PRIVATE_VALUES = 1024;

/**
 * A way to transform subsets of each row's tones side by side in one subgroup, with no signal in memory, if the target has one.
 * The sink has `consumeParts` and `finishParts`; see `inverseOfParts` in kernels.wgsl. It sees each sample turned by an
 * angle that is the same in all parts.
 */
export function partsTransform(
  program: Program,
  samples: Values,
  parts: readonly (readonly number[])[],
): ((sink: Externals) => void) | undefined {
  const node = synthesisOf(samples);
  if (!node) return undefined;
  const [input, positions, { points }] = [bandInput(program, node), positionsOf(node), node];
  const problem = problemOf(input, points);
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
      masks: inputMasks(
        fft,
        parts.map((tones) => new Set(tones.map((k) => positions[k]))),
      ),
    };
    addFusedKernel(fft, { entry: 'inverseOfParts', rows: input.rows, input, sink: { ignoresPhase: true }, externals });
  };
}
