import { range } from '../../theory/integers.ts';
import { rowAxes } from '../graph/axes.ts';
import type { Values } from '../graph/nodes.ts';
import { peakReduction, rememberPowers } from '../graph/powers.ts';
import { synthesisOf } from '../graph/transforms.ts';
import { constellationOf, gathered, scaled, sliced, valueBuffer } from '../graph/values.ts';
import type { Program } from '../program.ts';
import { throughBuffer } from '../scheduler/fusion.ts';
import type { Declaration } from '../wgsl.ts';
import { inputMasks } from './first-pass.ts';
import { addFusedKernel } from './fused.ts';
import { bandInput, positionsOf } from './lowering.ts';
import { isFftSize } from './plan.ts';
import { planInverse } from './transform.ts';

/** An invocation holds its outputs beside its inputs, and with more of them a GPU spills registers. */
const MOST_INPUTS_ON_GPU = 16;

/** Repeated passes of a law on the samples' amplitude, each followed by an ideal filter and a gain that restores the power. */
export interface FilterPasses {
  readonly passes: number;
  /** `fn(x: vec2f, peak: f32, rms: f32) -> vec2f`, which keeps the phase of x and does not depend on it. */
  readonly law: Declaration;
  readonly needsPeak: boolean;
}

export interface Filtered {
  readonly output: Values;
  /** The powers before each pass's law, and after its filter, where only the mean has a meaning. */
  readonly passes: readonly Readonly<Record<'before' | 'after', Values>>[];
}

/** All passes in one kernel, where the filter keeps the tones that the samples are a sum of. Undefined if they do not fit one. */
export function addFilterPasses(
  program: Program,
  samples: Values,
  { passes, law, needsPeak }: FilterPasses,
): Filtered | undefined {
  const node = synthesisOf(samples);
  if (!node) return undefined;
  // A software adapter is slow to compile this kernel with more in it than the mapper.
  const tones = program.target.software && !constellationOf(node.input) ? throughBuffer(node.input) : node.input;
  const [input, positions, { points }] = [bandInput(program, { ...node, input: tones }), positionsOf(node), node];
  const fft = isFftSize(points) ? planInverse(program, input, points) : undefined;
  if (!fft || fft.plan.exchange === 'storage') return undefined;
  if (!program.target.software && fft.plan.inputs > MOST_INPUTS_ON_GPU) return undefined;

  const band = valueBuffer(program, input.axes);
  const powers = valueBuffer(program, { ...rowAxes(input), powers: 2 * (passes + 1) });
  const externals = {
    law,
    PASSES: passes,
    NEEDS_PEAK: needsPeak,
    UNROLLS_LAW: !program.target.software || !needsPeak,
    keep: band.sink.consume,
    keepPowers: powers.sink.consume,
    masks: inputMasks(fft, [new Set(positions)]),
  };
  const sink = { reduce: peakReduction(), ignoresPhase: true };
  addFusedKernel(fft, { entry: 'filterPasses', rows: input.rows, input, sink, externals });

  const powersAt = (index: number): Values => sliced(powers.values, index, 1);
  const kept = scaled(gathered(program, band.values, positions, 'subcarrier'), 1 / node.scale);
  const filtered = { ...samples, node: { ...node, input: kept } };
  rememberPowers(program, filtered, powersAt(2 * passes));
  return {
    output: filtered,
    passes: range(passes).map((pass) => ({ before: powersAt(2 * pass), after: powersAt(2 * pass + 1) })),
  };
}
