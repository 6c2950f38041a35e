import { primeFactors, product } from '../../theory/integers.ts';
import { vectorCount } from '../graph/bits.ts';
import type { LabelledPoints } from '../graph/values.ts';
import type { Candidate } from '../program.ts';
import { usableWorkgroupBytes, type Target } from '../target.ts';
import type { Folding } from './fold-tables.ts';

/** A transform of `count` inputs, padded with zeros to `points` outputs. */
export interface FftProblem {
  readonly count: number;
  readonly points: number;
  /** Bits that a fused kernel keeps on the chip for each row. */
  readonly bitsPerRow: number;
  /** The inputs are the points that those bits label, and the kernel needs no input itself. */
  readonly labelled?: LabelledPoints;
  /** The workgroup memory that the kernel's sink takes. */
  readonly sinkBytes?: number;
  /** The samples are written to a buffer or read from one, so the fastest arithmetic gains less. */
  readonly samplesInMemory?: boolean;
}

/**
 * The outputs are taken as polyphase `branches`, each a transform of the inputs under a phase ramp.
 * Zeros are never transformed; a branch shorter than the input has the input folded onto it.
 */
export interface FftPlan extends Candidate {
  /** What carries values from one pass to the next. */
  readonly exchange: 'lane' | 'subgroup' | 'workgroup' | 'storage';
  /** The size of each pass; their product is that of a branch. With `storage` the second has a plan of its own. */
  readonly radices: readonly number[];
  readonly branches: number;
  /** Invocations in the first pass of a row, and the inputs that each holds. */
  readonly columns: number;
  readonly inputs: number;
  /** The first pass makes its row's bits on the chip, and reads none from a buffer. */
  readonly makesBits: boolean;
  /** The plan's loads are few or cheap enough to be written out, which a software adapter compiles slowly. */
  readonly unrollsLoads: boolean;
  /** The branches go in rounds, each of which folds the inputs onto `held` values: see first-pass.wgsl. */
  readonly rounds: number;
  readonly held: number;
  /** Workgroup memory takes the real parts and then the imaginary, so that twice as many points fit. */
  readonly inHalves?: boolean;
  /** The first pass looks up sums of inputs in tables: see folded.wgsl. */
  readonly folding?: Folding;
}

/** The sizes that butterflies serve. Any other goes by Bluestein's method, through two transforms of over twice the size. */
export function isFftSize(size: number): boolean {
  return primeFactors(size).every((prime) => prime <= 7);
}

/** A subgroup's lanes cannot share out the points of the first pass evenly, so zeros fill them up. */
export function isPadded({ exchange, radices: [radix, lanes] }: FftPlan): boolean {
  return exchange === 'subgroup' && radix % lanes !== 0;
}

/** A lane has more than 16 points, so a GPU's core has registers for few lanes. */
export function isWide({ radices }: Pick<FftPlan, 'radices'>): boolean {
  return radices[0] > 16;
}

export function cellBytes({ inHalves }: FftPlan): number {
  return inHalves ? 4 : 8;
}

/** The cells of workgroup memory that one row takes at least, with room for padding against bank conflicts. */
export function paddedCells({ radices }: FftPlan): number {
  return product(radices) + product(radices) / radices[radices.length - 1];
}

/** The workgroup memory that one row of a workgroup plan takes: its cells, and its bits or tables. */
function rowBytes(plan: FftPlan, { bitsPerRow }: FftProblem): number {
  const { folding } = plan;
  const inputBytes = folding ? 8 * folding.digits.length * 2 ** folding.indexBits : 16 * vectorCount(bitsPerRow);
  return cellBytes(plan) * paddedCells(plan) + inputBytes;
}

function bytesForRows({ sinkBytes = 0 }: FftProblem, target: Target): number {
  return usableWorkgroupBytes(target) - sinkBytes;
}

/** The workgroup memory that some rows of a workgroup plan leave over. */
export function spareBytes(plan: FftPlan, problem: FftProblem, target: Target, rows: number): number {
  return bytesForRows(problem, target) - rows * rowBytes(plan, problem);
}

/** How many rows of a workgroup plan fit in workgroup memory at once. */
export function rowsThatFit(plan: FftPlan, problem: FftProblem, target: Target): number {
  return Math.floor(bytesForRows(problem, target) / rowBytes(plan, problem));
}
