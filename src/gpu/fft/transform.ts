import conjugateSinkShader from '../../../shaders/fft/conjugate-sink.wgsl?raw';
import conjugateShader from '../../../shaders/fft/conjugate.wgsl?raw';
import type { Program } from '../program.ts';
import { pointwise, type Sink, type Values } from '../values.ts';
import { f32, wgsl } from '../wgsl.ts';
import { addBluestein } from './bluestein.ts';
import { fftPlans } from './candidates.ts';
import { addFusedKernel } from './fused.ts';
import { isFftSize } from './plan.ts';
import { addSplit } from './split.ts';

/**
 * Feeds y[n] = Σ input[k]·exp(+j2πkn/points), n = 0..points − 1, to the sink, for every row.
 * The input may be shorter than `points`. Whatever computes the input and whatever the sink does run in the
 * transform's own kernels.
 */
export function inverseFft(program: Program, input: Values, points: number, sink: Sink): void {
  if (!isFftSize(points))
    return addBluestein(program, input, points, sink, { inverse: inverseFft, forward: forwardFft });
  const problem = { count: input.length, points, bitsPerRow: input.ownBits?.length ?? 0 };
  const plan = program.choose(`fft ${input.length}→${points}`, fftPlans(problem, program.target));
  const fft = { ...problem, program, plan, input, sink };
  if (plan.exchange === 'storage') addSplit(fft, (rows, next) => inverseFft(program, rows, rows.length, next));
  else addFusedKernel(fft, plan.exchange);
}

/** Feeds Y[k] = scale·Σ input[n]·exp(−j2πkn/length) to the sink, for every row. */
export function forwardFft(program: Program, input: Values, scale: number, sink: Sink): void {
  const consume = wgsl(conjugateSinkShader, { next: sink.consume, SCALE: f32(scale) }).get('consume');
  inverseFft(program, pointwise(input, conjugateShader, {}), input.length, { ...sink, consume });
}
