import { d } from 'typegpu';
import maxStarShader from '../../../shaders/common/max-star.wgsl?raw';
import runShader from '../../../shaders/modulation/demap-run.wgsl?raw';
import demapShader from '../../../shaders/modulation/demap.wgsl?raw';
import llrsShader from '../../../shaders/modulation/llrs.wgsl?raw';
import pragmaticShader from '../../../shaders/modulation/pragmatic.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { complexArray, f32, reading, wgsl, writing } from '../../gpu/wgsl.ts';
import { power, subtract, type Complex } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import type { OnGpu, SoftBits } from '../stage.ts';
import type { Constellation } from './constellation.ts';

const LONG_ROW = 256;

/** The sign of a max-log LLR is the bit of the nearest point, which is the hard decision. */
export type LlrMethod = 'max-log' | 'exact' | 'pragmatic';

/** Soft bits on the grid ±1, ±3, …: y, then 2 − |y| for 16-QAM, and so on. They ignore the noise (Tandiya 2015, 5.2). */
function pragmaticBits(y: Complex, { axis }: Constellation): number[] {
  const spacing = Math.min(...axis.map(({ re }) => Math.abs(re)));
  return [y.re, y.im].flatMap((part) => {
    const bits = [part / spacing];
    for (let half = axis.length / 2; half > 1; half /= 2) bits.push(half - Math.abs(bits[bits.length - 1]));
    return bits;
  });
}

/** LLR = ln Σ exp(−|y − p|²/σ²) over the points whose bit is 0, less the same over those whose bit is 1. */
export function demap(y: Complex, variance: number, constellation: Constellation, method: LlrMethod): number[] {
  if (method === 'pragmatic') return pragmaticBits(y, constellation);
  const { points, bitsPerPoint } = constellation;
  const costs = points.map((point) => power(subtract(y, point)) / variance);
  const costOf = (mask: number, bit: number): number => {
    const own = costs.filter((_, label) => (label & mask) === bit * mask);
    const least = Math.min(...own);
    return method === 'exact' ? least - Math.log(sum(own.map((cost) => Math.exp(least - cost)))) : least;
  };
  return range(bitsPerPoint).map(
    (i) => costOf(1 << (bitsPerPoint - 1 - i), 1) - costOf(1 << (bitsPerPoint - 1 - i), 0),
  );
}

export function demapOnGpu(
  program: Program,
  { signal, noise }: OnGpu['symbols']['received'],
  { axis, bitsPerPoint }: Constellation,
  method: LlrMethod,
): SoftBits {
  const length = signal.length * bitsPerPoint;
  const demapper = wgsl(method === 'pragmatic' ? pragmaticShader : demapShader, {
    noise,
    BITS: bitsPerPoint,
    POINTS: complexArray(axis),
    AXES: bitsPerPoint / Math.log2(axis.length),
    AXIS_POINTS: axis.length,
    AXIS_BITS: Math.log2(axis.length),
    maxStar: wgsl(maxStarShader, { EXACT: method === 'exact' }).get('maxStar'),
    SPACING: f32(Math.min(...axis.map(({ re }) => Math.abs(re)))),
  });
  // Two neighbours draw their noise from one vector. Where invocations are costly, a long row of a small constellation takes more.
  const plain = signal.length >= LONG_ROW && axis.length <= 4;
  const run = Math.max(2, plain ? program.tuning.visits : 1);
  const bits = run * bitsPerPoint;
  const sizes = {
    RUN: run,
    BITS: bitsPerPoint,
    RUN_BITS: bits,
    RUN_VECTORS: Math.floor(bits / 4),
    LENGTH: signal.length,
  };
  const inRuns = { ...sizes, ...demapper.pick('demapPoint'), load: signal };
  const stored = lazy(() => {
    const inVectors = bits % 4 === 0 && length % 4 === 0;
    const llrs = program.scratch(inVectors ? d.vec4f : d.f32, (signal.rows * length) / (inVectors ? 4 : 1));
    const store = wgsl(runShader, { ...inRuns, llrs: writing(llrs) }).get(inVectors ? 'storeVectors' : 'storeFloats');
    program.each('demap', store, signal.rows, Math.ceil(signal.length / run));
    return wgsl(llrsShader, { llrs: reading(llrs, d.f32), LENGTH: length }).get('llr');
  });
  return {
    rows: signal.rows,
    length,
    runs: plain ? { length: bits, llrs: wgsl(runShader, inRuns).get('demapRun') } : undefined,
    get llr() {
      return stored();
    },
  };
}
