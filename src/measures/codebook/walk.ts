import treeShader from '../../../shaders/measures/codebook/tree.wgsl?raw';
import unprunedShader from '../../../shaders/measures/codebook/unpruned.wgsl?raw';
import walkShader from '../../../shaders/measures/codebook/walk.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { f32, wgsl, type Constant, type Declaration, type Externals, type Module } from '../../gpu/wgsl.ts';
import { range, sum } from '../../theory/integers.ts';
import { wordCount } from '../../theory/words/space.ts';
import type { Job, HostVerifier } from '../measure.ts';
import { hostFlagger, twinFlagForHost } from '../verification.ts';
import { type ClassesAt, type Criteria, type Problem } from './problem.ts';
import { tabled } from './tabled.ts';
import { FRAME_BITS, treeOf, type Tree } from './tree.ts';
import { writtenOut } from './written-out.ts';

// The tree search. A criterion is the largest |projection · word|² over some projections, and that product is linear in the word.
// So an invocation sums all but a word's last 6 bits once, and adds each of the 64 suffixes to that. A workgroup takes a
// frame of 64 such partial words. What f32 cannot decide goes to the host, which verifies it in float64.

/** The first counter of every walk: the words that it has searched. */
export const SEARCHED = 0;
/** The counter of the words under the thresholds, in a search that has any. */
export const PASSED = 1;
/** 64 suffixes fit a GPU's registers, and are whole digits of each alphabet. */
const SUFFIX_BITS = 6;
/** Writing projections out takes seconds to compile. It pays from this many tests of a word on a projection, up to this many projections. */
const WRITING = { leastTests: 2 ** 30, mostProjections: 192 };

/** A criterion as a kernel sees it. */
export interface ProjectedCriterion {
  /** See projector.ts. */
  readonly module: Module;
  /** No power is further than this from the true one. */
  readonly slack: Constant;
}

/** One pass over all words. */
export interface Walk {
  readonly name: string;
  readonly counters: number;
  /** The criteria that the pass evaluates. */
  readonly uses: Criteria<boolean>;
  /** The pass only tests words against a threshold, so a kernel may stop summing once every word in hand has exceeded that. */
  readonly rejects: boolean;
  /** Gives `fn(partial: PartialWord)`, from what tree.wgsl declares. */
  kernel(
    shared: Externals,
    projected: (criterion: 'par' | 'picr', firstProjections?: number) => ProjectedCriterion,
  ): Declaration;
  verifier(classesAt: ClassesAt): HostVerifier;
}

function projectionCount(problem: Problem, { uses }: Walk): number {
  return Number(uses.par) * problem.par.projectionCount + Number(uses.picr) * problem.picr.projectionCount;
}

function addKernel(program: Program, problem: Problem, tree: Tree, walk: Walk): void {
  const { alphabet } = problem;
  const bits = Math.log2(alphabet);
  const projections = projectionCount(problem, walk);
  const canBeWritten = tree.frameWords === 2 ** FRAME_BITS && projections <= WRITING.mostProjections;
  const suitsCpu = tree.frames * tree.frameWords * projections >= WRITING.leastTests;
  const { projector, turns } = program.choose(walk.name, [
    { name: 'tabled', projector: tabled, turns: 1 },
    ...(canBeWritten ? [{ name: 'written out', projector: writtenOut, turns: program.tuning.visits, suitsCpu }] : []),
  ]);

  const farBits = bits === 3 ? 3 : 4;
  const sizes = {
    SUFFIXES: 2 ** SUFFIX_BITS,
    NEAR: 2 ** (SUFFIX_BITS - farBits),
    FAR_PAIRS: 2 ** (farBits - 1),
    FRAME_WORDS: tree.frameWords,
    // Adding q/2 to each digit of a far part negates it.
    NEGATION: sum(range(farBits / bits).map((digit) => (alphabet / 2) * alphabet ** digit)),
  };
  const module = wgsl(treeShader, {
    ...sizes,
    FRAME_BITS,
    BRANCH_BITS: tree.branchBits,
    flagForHost: hostFlagger(program),
    prefixes: program.wordTable(tree.prefixes.flatMap(({ digits, symmetries }) => [digits, symmetries.length])),
  });
  const externals = {
    ...sizes,
    REJECTS: walk.rejects,
    count: program.count,
    ...module.pick(
      'PartialWord',
      'Peaks',
      'Survivors',
      'bitsFrom',
      'suffixBit',
      'takeSuffix',
      'raise',
      'allOverCeiling',
      'outOfReach',
      'flagSuffix',
    ),
  };
  const layout = {
    alphabet,
    externals,
    partial: tree.positions.slice(0, -SUFFIX_BITS / bits),
    laneDigits: (FRAME_BITS - SUFFIX_BITS) / bits,
    near: tree.positions.slice(-SUFFIX_BITS / bits, -farBits / bits),
    far: tree.positions.slice(-farBits / bits),
  };
  const unshared = wgsl(unprunedShader, externals).get('share');
  const share = { par: unshared, picr: unshared };
  const visit = walk.kernel(externals, (criterion, firstProjections = problem[criterion].projectionCount) => {
    const { module: projectionsModule, terms } = projector(problem[criterion].projections(), firstProjections, layout);
    share[criterion] = projectionsModule.get('share');
    // Each term and each sum rounds a value of at most the reach, and the power's formula rounds 8 times more.
    return {
      module: projectionsModule,
      slack: f32((3 * (terms + 2) + 8) * 2 ** -24 * problem[criterion].reach() ** 2),
    };
  });
  const workgroupSize = 2 ** (FRAME_BITS - SUFFIX_BITS) / turns;
  const run = wgsl(walkShader, {
    ...externals,
    ...module.pick('frameOf'),
    SEARCHED,
    WORKGROUP_SIZE: workgroupSize,
    visit,
    sharePar: share.par,
    sharePicr: share.picr,
  }).get('run');
  program.kernel(walk.name, run, { workgroupSize, workgroupsPerFrame: 1 });
}

/** A walk as a part of a measurement. Its twin flags every word, since the verifier is the formula in float64. */
export function walkPart(problem: Problem, walk: Walk): { job: Job; frames: number } {
  const tree = treeOf(problem, !walk.uses.picr);
  const { frames, frameWords, prefixes, branchBits } = tree;
  const job: Job = {
    counters: walk.counters,
    costPerFrame: frameWords * (projectionCount(problem, walk) + 1),
    samplesPerFrame: wordCount(problem) / frames,
    verifier: walk.verifier(tree.classesAt),
    gpu: (program) => addKernel(program, problem, tree, walk),
    twin({ index }, tally) {
      tally[SEARCHED] += prefixes[Math.floor(index / 2 ** branchBits)].symmetries.length * frameWords;
      for (const word of range(frameWords)) twinFlagForHost(tally, BigInt(index) * BigInt(frameWords) + BigInt(word));
    },
  };
  return { job, frames };
}
