import type { Values } from '../graph/nodes.ts';
import { peakReduction } from '../graph/powers.ts';
import { synthesisOf } from '../graph/transforms.ts';
import type { Program } from '../program.ts';
import type { Externals } from '../wgsl.ts';
import { fftPlans } from './candidates.ts';
import { addFusedKernel } from './fused.ts';
import { bandInput } from './lowering.ts';
import { isFftSize } from './plan.ts';
import { problemOf } from './transform.ts';

/** Enough samples that a workgroup seldom flushes what it has gathered. */
const SAMPLES_A_WORKGROUP = 2 ** 19;

/** A sink that looks at magnitudes alone, and gathers them in workgroup memory: see `inverseGathered` in kernels.wgsl. */
export interface GatheringSink {
  readonly bytes: number;
  /** The frames that a workgroup has are this many apart. */
  readonly framesApart: number;
  /** `consume` and `flush`. */
  readonly functions: Externals;
}

/** A plan that fuses a `GatheringSink` into the samples' transform, if they have one and both fit in workgroup memory. */
export function gatheredTransform(program: Program, samples: Values, sink: GatheringSink): (() => void) | undefined {
  const node = synthesisOf(samples);
  if (!node) return undefined;
  const [input, { points }] = [bandInput(program, node), node];
  const problem = { ...problemOf(input, points), sinkBytes: sink.bytes };
  const plans = isFftSize(points) ? fftPlans(problem, program.target) : [];
  const fused = plans.filter(({ exchange }) => exchange !== 'storage');
  if (fused.length === 0 || fused[0] !== plans[0]) return undefined;
  return () => {
    const fft = { ...problem, program, plan: program.choose(`fft ${input.length}→${points} gathered`, fused) };
    const flags = { UNROLLS_SINK: true, DROPS: false };
    addFusedKernel(fft, {
      entry: 'inverseGathered',
      rows: input.rows,
      input,
      sink: { reduce: peakReduction(), ignoresPhase: true },
      gathers: { rows: Math.ceil(SAMPLES_A_WORKGROUP / points), framesApart: sink.framesApart },
      externals: { ...sink.functions, ...flags, STRIDE: sink.framesApart * input.rows },
    });
  };
}
