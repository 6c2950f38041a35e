import { d } from 'typegpu';
import treeShader from '../../../shaders/measures/codebook/tree.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { f32, reading, wgsl, type Binding, type Externals } from '../../gpu/wgsl.ts';
import { range, sum } from '../../theory/integers.ts';
import { partialSums, type Probes } from '../../theory/words/probes.ts';
import { runsOf, wordCount } from '../../theory/words/space.ts';
import type { Job, Referee } from '../measure.ts';
import { referrer, twinRefer } from '../referrals.ts';
import type { Criteria, Criterion, Problem } from './problem.ts';
import { FRAME_BITS, treeOf, type Tree } from './tree.ts';

/** The first counter of every walk: the words that it has settled. */
export const SETTLED = 0;
const RUN_BITS = 6;

/** One pass over all words. */
export interface Walk {
  readonly name: string;
  /** Declares `run`, and reads the host's guide. */
  readonly shader: string;
  readonly externals: Externals;
  readonly counters: number;
  readonly guideLength: number;
  /** The criteria that the shader looks at. */
  readonly uses: Criteria<boolean>;
  /** The most leaves that suit a software adapter, as bits. */
  readonly softwareLeafBits: number;
  referee(tree: Tree): Referee;
}

/** How an invocation's leaves divide into near and far parts, in bits. */
interface Fan {
  readonly name: string;
  readonly near: number;
  readonly far: number;
}

/** More leaves share more work, and need a register each. The default comes first. */
function fansOf(bitsPerDigit: number, leafBits: number): Fan[] {
  const shapes =
    bitsPerDigit === 3
      ? [[3, 3]]
      : [
          [2, 4],
          [4, 4],
        ];
  return shapes
    .map(([near, far]) => ({ name: `${2 ** near}×${2 ** far} leaves`, near, far }))
    .sort((a, b) => Math.abs(a.near + a.far - leafBits) - Math.abs(b.near + b.far - leafBits));
}

/** The table that tree.wgsl reads. Each part is a run of places, and the room that its values take. */
function sumsTable(probes: Probes, alphabet: number, parts: readonly [number[], number][], stride: number): Binding {
  const contents = new Float32Array(2 * stride * probes.length);
  let start = 0;
  for (const [places, room] of parts) {
    const sums = partialSums(probes, alphabet, places);
    for (const value of range(Math.min(room, alphabet ** places.length))) {
      probes.forEach((_, probe) => {
        const [to, from] = [2 * (probe * stride + start + value), 2 * (value * probes.length + probe)];
        contents[to] = sums[from];
        contents[to + 1] = sums[from + 1];
      });
    }
    start += room;
  }
  const leafPlaces = parts.slice(-2).flatMap(([places]) => places);
  probes.forEach((probe, i) => {
    contents[2 * (i * stride + start)] = sum(leafPlaces.map((place) => Math.hypot(probe[place].re, probe[place].im)));
  });
  return reading({ role: 'table', element: d.vec2f, length: contents.length / 2, contents });
}

function addKernel(program: Program, problem: Problem, tree: Tree, walk: Walk): void {
  const { alphabet, length } = problem;
  const bits = Math.log2(alphabet);
  const { near, far } = program.choose(walk.name, fansOf(bits, program.target.software ? walk.softwareLeafBits : 6));
  const lanes = 2 ** (FRAME_BITS - near - far);

  // Digits are counted from the last here, and a short word has none for the higher runs.
  const placesOf = (from: number, to: number): number[] =>
    tree.places.slice(Math.max(0, length - to / bits), Math.max(0, length - from / bits));
  const higher = runsOf(Math.max(0, length * bits - FRAME_BITS), RUN_BITS).map(([low]) => FRAME_BITS + low);
  const runs = [placesOf(near + far, FRAME_BITS), ...higher.map((low) => placesOf(low, low + RUN_BITS))];
  const parts = runs.map((places): [number[], number] => [places, 2 ** RUN_BITS]);
  parts.push([placesOf(far, far + near), 2 ** near], [placesOf(0, far), 2 ** (far - 1)]);
  const stride = sum(parts.map(([, room]) => room)) + 1;

  const [picr, par] = (['picr', 'par'] as const).map((name) => (walk.uses[name] ? problem[name].probes() : []));
  // Each table entry and each sum rounds a value of at most the reach, and the power's formula rounds 8 times more.
  const slack = ({ reach }: Criterion): number => (3 * (runs.length + 2) + 8) * 2 ** -24 * reach() ** 2;
  const shared = { LEAVES: 2 ** (near + far), FRAME_WORDS: tree.frameWords, count: program.count };
  const module = wgsl(treeShader, {
    ...shared,
    ...{ SETTLED, FRAME_BITS, BRANCH_BITS: tree.branchBits, RUNS: runs.length, STRIDE: stride },
    NEAR: 2 ** near,
    FAR_PAIRS: 2 ** (far - 1),
    NEGATION: sum(range(far / bits).map((digit) => (alphabet / 2) * alphabet ** digit)),
    sums: sumsTable([...picr, ...par], alphabet, parts, stride),
    trunks: program.wordTable(tree.trunks.flatMap(({ digits, symmetries }) => [digits, symmetries.length])),
    refer: referrer(program),
  });
  const kernel = wgsl(walk.shader, {
    ...shared,
    ...module.pick('Stem', 'Peaks', 'stemOf', 'stemValue', 'leafReach', 'raise', 'referLeaf'),
    ...walk.externals,
    ...{ PICR_PROBES: picr.length, PAR_PROBES: par.length, MASKS: shared.LEAVES / 32 },
    PICR_SLACK: f32(walk.uses.picr ? slack(problem.picr) : 0),
    PAR_SLACK: f32(walk.uses.par ? slack(problem.par) : 0),
    guide: program.guide(walk.guideLength),
  });
  program.kernel(walk.name, kernel.get('run'), { workgroupSize: lanes, workgroupsPerFrame: 1 });
}

/** A walk as a part of a measurement. Its twin refers every word, since the referee is the formula in float64. */
export function walkPart(problem: Problem, walk: Walk): { job: Job; frames: number } {
  const tree = treeOf(problem, !walk.uses.picr);
  const { frames, frameWords, trunks, branchBits } = tree;
  const probes = sum((['par', 'picr'] as const).map((name) => (walk.uses[name] ? problem[name].probeCount : 0)));
  const job: Job = {
    counters: walk.counters,
    costPerFrame: frameWords * (probes + 1),
    samplesPerFrame: wordCount(problem) / frames,
    referee: walk.referee(tree),
    gpu: (program) => addKernel(program, problem, tree, walk),
    twin({ index }, tally) {
      tally[SETTLED] += trunks[Math.floor(index / 2 ** branchBits)].symmetries.length * frameWords;
      for (const word of range(frameWords)) twinRefer(tally, index * frameWords + word);
    },
  };
  return { job, frames };
}
