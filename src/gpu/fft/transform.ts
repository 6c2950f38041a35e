import forwardShader from '../../../shaders/fft/forward.wgsl?raw';
import type { Sink, Values } from '../graph/nodes.ts';
import { nothing, reducer } from '../graph/reductions.ts';
import { labelledPointsOf, ownBitsOf, pointwise } from '../graph/values.ts';
import { reachOf } from '../linker/reach.ts';
import type { Program } from '../program.ts';
import { f32, wgsl } from '../wgsl.ts';
import { addBluestein } from './bluestein.ts';
import { allFftPlans, fftPlans } from './candidates.ts';
import type { Fft } from './first-pass.ts';
import { addFusedKernel } from './fused.ts';
import { isFftSize, type FftProblem } from './plan.ts';
import { addSplit } from './split.ts';

/** From this many points on, unrolling the memory accesses of a link's only transform repays a CPU's second of compile time. */
const LONG = 2 ** 15;

/** A sink of fewer characters, with no access to memory, is a few operations. A kernel may then have a copy of it for each sample. */
const LIGHT_CHARACTERS = 500;

function isLight({ consume }: Sink): boolean {
  const { bindings, reads, characters } = reachOf(consume);
  return bindings.length + reads.length === 0 && characters < LIGHT_CHARACTERS;
}

export function problemOf(input: Values, points: number): FftProblem {
  return { count: input.length, points, bitsPerRow: ownBitsOf(input)?.length ?? 0 };
}

function chooseFft(program: Program, choice: string, problem: FftProblem): Fft {
  const { target } = program;
  return {
    ...problem,
    program,
    plan: program.choose(choice, fftPlans(problem, target), () => allFftPlans(problem, target)),
  };
}

/** Chooses the plan from some subcarriers to `points` samples, a size that has butterflies. */
export function planInverse(
  program: Program,
  input: Values,
  points: number,
  traits: Pick<FftProblem, 'samplesInMemory' | 'labelled'> = {},
): Fft {
  return chooseFft(program, `fft ${input.length}→${points}`, { ...problemOf(input, points), ...traits });
}

/**
 * Feeds y[n] = Σ input[k]·exp(+j2πkn/points), n = 0..points − 1, to the sink, for every row.
 * The input may be shorter than `points`. Whatever computes the input and whatever the sink does run in the
 * transform's own kernels.
 */
export function inverseFft(program: Program, input: Values, points: number, sink: Sink): void {
  if (isFftSize(points)) addInverse(program, input, points, sink, isLight(sink) && points >= LONG);
  else addBluestein(program, input, points, sink, { inverse: inverseFft, forward: forwardFft });
}

function addInverse(program: Program, input: Values, points: number, sink: Sink, unrollsMemory: boolean): void {
  const light = isLight(sink);
  const traits = { samplesInMemory: !light, labelled: labelledPointsOf(input) };
  const fft = { ...planInverse(program, input, points, traits), unrollsMemory };
  if (fft.plan.exchange === 'storage')
    return addSplit(fft, input, sink, (rows, next) => addInverse(program, rows, rows.length, next, unrollsMemory));

  const ceilingOf = sink.reduce?.ceilingOf;
  const externals = {
    ...reducer(sink),
    consume: sink.consume,
    UNROLLS_SINK: !program.target.software || light,
    SINK_WRITES: !light,
    DROPS: Boolean(ceilingOf),
    ceilingOf: ceilingOf ?? nothing.get('ceilingOf'),
  };
  addFusedKernel(fft, { entry: 'inverse', rows: input.rows, input, sink, externals });
}

/** Feeds Y[k] = scale·Σ input[n]·exp(−j2πkn/length) to the sink, for every row. */
export function forwardFft(program: Program, input: Values, scale: number, sink: Sink): void {
  const consume = wgsl(forwardShader, { next: sink.consume, SCALE: f32(scale) }).get('consume');
  inverseFft(program, pointwise(input, forwardShader, {}), input.length, { ...sink, consume });
}

/** Feeds the first `count` bins of `forwardFft` to a sink that does not reduce, with no work on the others. False where that takes more than one kernel. */
export function addPrunedForward(program: Program, input: Values, count: number, scale: number, sink: Sink): boolean {
  const points = input.length;
  const fft = isFftSize(points)
    ? chooseFft(program, `fft ${points}→${count}`, { count, points, bitsPerRow: 0, samplesInMemory: true })
    : undefined;
  if (!fft || fft.plan.exchange === 'storage') return false;

  const externals = { sample: input, keep: sink.consume, SCALE: f32(scale) };
  addFusedKernel(fft, { entry: 'forward', rows: input.rows, sink: {}, externals });
  return true;
}
