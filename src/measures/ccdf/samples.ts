import ccdfShader from '../../../shaders/measures/ccdf.wgsl?raw';
import workgroupShader from '../../../shaders/measures/ccdf-sample-workgroup.wgsl?raw';
import { gatheredTransform } from '../../gpu/fft/gathered.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { rowPowers } from '../../gpu/graph/powers.ts';
import type { KernelPlan, Program } from '../../gpu/program.ts';
import { wgsl, type Externals } from '../../gpu/wgsl.ts';
import { GROUPS } from '../frame-groups.ts';
import { BINS, BINS_PER_DB, histograms, ZERO_BIN } from './histogram.ts';

/** A workgroup's own histogram runs from −27 to 13 dB, which holds all but 0.2% of Gaussian samples and fits 16 KiB. */
const WINDOW = { FIRST_BIN: ZERO_BIN - 27 * BINS_PER_DB, WINDOW: 40 * BINS_PER_DB };
/** Enough samples that a workgroup adds to the tally only once for about every 16. */
const SAMPLES_A_WORKGROUP = 2 ** 16;
const LANES = 256;

/** What ccdf-sample-workgroup.wgsl expects in all its uses. */
function histogramExternals(program: Program, rows: number): Externals {
  return { ...histograms(program).pick('binOf', 'record'), ...WINDOW, BINS, ROWS: rows, GROUPS, count: program.count };
}

/** `histogramExternals`, with the `ratioOf` each sample to its mean power. */
function withRatios(program: Program, samples: Values, ownMean: boolean): Externals {
  const powers = ownMean ? rowPowers(program, samples) : wgsl(ccdfShader).get('unitPowers');
  const ratioOf = wgsl(ccdfShader, { powers, OWN_MEAN: ownMean }).get('sampleRatio');
  return { ...histogramExternals(program, samples.rows), ratioOf, load: samples };
}

function countInWorkgroups(program: Program, values: Values, externals: Externals): void {
  const samples = values.rows * values.length;
  const [PIECES, FRAMES] = [samples / SAMPLES_A_WORKGROUP, SAMPLES_A_WORKGROUP / samples].map(Math.ceil);
  const sizes = { PIECES, FRAMES, LANES, LENGTH: values.length };
  const kernel = wgsl(workgroupShader, { ...externals, ...sizes });
  const shape = { workgroupSize: LANES, workgroupsPerFrame: PIECES / FRAMES, framesTogether: GROUPS * FRAMES };
  program.kernel('ccdf', kernel.get('run'), shape);
}

function countInTally(program: Program, { rows, length }: Values, externals: Externals): void {
  program.each('ccdf', wgsl(ccdfShader, externals).get('countSample'), rows, length);
}

/** Counts the power of every sample, into a histogram for each group of frames. */
export function countSamples(program: Program, samples: Values, ownMean: boolean): void {
  const sink = wgsl(workgroupShader, { ...histogramExternals(program, samples.rows), OWN_MEAN: ownMean });
  const gathering = { bytes: 4 * WINDOW.WINDOW, framesApart: GROUPS, functions: sink.pick('consume', 'flush') };
  const fused = gatheredTransform(program, samples, gathering);
  const plans: KernelPlan[] = [
    ...(fused ? [{ name: 'in the transform', add: fused, onlyOn: 'gpu' as const }] : []),
    { name: 'workgroup', add: () => countInWorkgroups(program, samples, withRatios(program, samples, ownMean)) },
    { name: 'tally', suitsCpu: true, add: () => countInTally(program, samples, withRatios(program, samples, ownMean)) },
  ];
  program.choose('sample histogram', plans).add();
}
