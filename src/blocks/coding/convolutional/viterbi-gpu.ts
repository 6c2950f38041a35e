import { d } from 'typegpu';
import depunctureShader from '../../../../shaders/coding/depuncture.wgsl?raw';
import directShader from '../../../../shaders/coding/fetch-direct.wgsl?raw';
import stagedShader from '../../../../shaders/coding/fetch-staged.wgsl?raw';
import survivorsShader from '../../../../shaders/coding/survivors.wgsl?raw';
import segmentsShader from '../../../../shaders/coding/traceback-segments.wgsl?raw';
import truncatedShader from '../../../../shaders/coding/traceback-truncated.wgsl?raw';
import tracebackShader from '../../../../shaders/coding/traceback.wgsl?raw';
import viterbiShader from '../../../../shaders/coding/viterbi.wgsl?raw';
import { nothing } from '../../../gpu/graph/reductions.ts';
import { FULL_DISPATCH, type Program } from '../../../gpu/program.ts';
import { wgsl, wordArray, writing, type Declaration, type Externals } from '../../../gpu/wgsl.ts';
import { outputBit, type Trellis } from '../../../theory/codes/trellis.ts';
import { range, sum } from '../../../theory/integers.ts';
import type { Decisions, SoftBits } from '../../stage.ts';
import { chooseTrellisPlan, stateExchange, trellisShape } from '../trellis-plans.ts';
import type { Decoding } from './viterbi.ts';

/** Roughly how many LLRs of each row a GPU's workgroup reads at once. */
const STAGED_LLRS = 16;
/** A traceback in segments has this many steps in each, a multiple of 32. */
const SEGMENT_STEPS = 128;
/** Steps for each bit of constraint length after which survivors have nearly always merged, with puncturing too. */
const RUN_IN = 12;
/** The steps of a traceback whose reads a GPU has in flight together. */
const TRACED_AT_ONCE = 8;

function branchConstants(trellis: Trellis, owned: number): Externals {
  const { generators } = trellis;
  const labels = range(2 * owned).map((register) =>
    sum(generators.map((_, j) => outputBit(trellis, register, j) * 2 ** j)),
  );
  const distinct = [...new Set(labels)];
  return {
    GENERATORS: wordArray(generators),
    OUTPUTS: generators.length,
    DISTINCT: distinct.length,
    LABELS: wordArray(distinct),
    BRANCHES: wordArray(labels.map((label) => distinct.indexOf(label))),
  };
}

/** How a step's LLRs reach a team: `fetch` and `fetched`. */
function llrSupply(
  program: Program,
  { llr }: SoftBits,
  { trellis, words, wordSteps }: Decoding,
  sizes: Externals,
): Externals {
  const { generators, kept } = trellis;
  const OUTPUTS = generators.length;
  const outputLlr = wgsl(depunctureShader, {
    ...sizes,
    llr,
    OUTPUTS,
    WORDS: words,
    WORD_STEPS: wordSteps,
    PERIOD: kept.length,
    PATTERN: sum(kept.flatMap((outputs, step) => outputs.map((j) => 2 ** (step * generators.length + j)))),
  }).get('outputLlr');
  // The decoder takes two steps at a time.
  const CHUNK = 2 * Math.ceil(STAGED_LLRS / (2 * OUTPUTS));
  return wgsl(program.tuning.overlapsReads ? stagedShader : directShader, { ...sizes, outputLlr, OUTPUTS, CHUNK }).pick(
    'fetch',
    'fetched',
  );
}

/** Adds the kernels of a Viterbi decoder that has many frames in flight. */
export function viterbiOnGpu(program: Program, received: SoftBits, decoding: Decoding): Decisions {
  const { trellis, words, wordSteps, knownStart, knownEnd, lead, dataBits, depth } = decoding;
  const { states } = trellis;
  const rows = received.rows / words;
  const plan = chooseTrellisPlan(program, 'viterbi', states, rows);
  const { owned, lanes, teams } = plan;
  const steps = words * wordSteps;
  const laneWords = Math.ceil((steps * owned) / 32);
  // The likeliest state is needed from the first step at which a traceback starts.
  const firstBest = Math.min(lead + (depth ?? Infinity), knownEnd ? steps : steps - 1);
  const bestSteps = Math.max(1, steps - firstBest);

  const shared = {
    ROWS: rows,
    STATES: states,
    OWNED: owned,
    LANES: lanes,
    TEAMS: teams,
    STEPS: steps,
    LANE_WORDS: laneWords,
    KNOWN_START: knownStart,
    KNOWN_END: knownEnd,
    FIRST_BEST: firstBest,
    BEST_STEPS: bestSteps,
    survivors: writing(program.scratch(d.u32, rows * lanes * laneWords)),
    bestStates: writing(program.scratch(d.u32, rows * bestSteps)),
  };
  const survivors = wgsl(survivorsShader, shared);
  const exchange = stateExchange(states, plan);
  const forward = {
    ...shared,
    ...branchConstants(trellis, owned),
    ...exchange.pick('publish', 'earlier', 'offerBestState', 'bestState'),
    ...survivors.pick('survivorAddress'),
    ...llrSupply(program, received, decoding, shared),
    CHOICE_WORDS: Math.ceil(owned / 32),
  };
  const addForward = (traceBack?: Declaration): void => {
    const externals = { ...forward, TRACES_BACK: Boolean(traceBack), traceBack: traceBack ?? nothing.get('visit') };
    program.kernel('viterbi', wgsl(viterbiShader, externals).get('run'), trellisShape(plan, rows));
  };

  const dataWords = Math.ceil(dataBits / 32);
  const back = { ...shared, ...survivors.pick('stepBack', 'startState'), LEAD: lead, DATA_BITS: dataBits };
  if (depth !== undefined) {
    addForward();
    const truncated = wgsl(truncatedShader, { ...back, DEPTH: depth, MEMORY: Math.log2(states) });
    return { rows, length: dataWords, piece: truncated.get('piece') };
  }
  const decoded = writing(program.scratch(d.u32, rows * dataWords));
  const AT_ONCE = program.tuning.overlapsReads ? TRACED_AT_ONCE : 1;
  const traceback = wgsl(tracebackShader, { ...back, decoded, DATA_WORDS: dataWords, AT_ONCE });
  const segments = Math.ceil((steps - lead) / SEGMENT_STEPS);
  const inSegments = (): void => {
    const ends = writing(program.scratch(d.u32, rows * segments));
    const sizes = {
      SEGMENTS: segments,
      SEGMENT_STEPS,
      RUN_IN: RUN_IN * trellis.constraintLength,
      DATA_WORDS: dataWords,
    };
    const module = wgsl(segmentsShader, { ...back, ...sizes, decoded, ends });
    addForward();
    program.each('traceback', module.get('guess'), rows, segments);
    program.each('traceback-check', module.get('check'), rows, 1);
  };
  const apart = (): void => {
    addForward();
    program.each('traceback', traceback.get('visit'), rows, 1);
  };
  const [fused, whole] = [
    { name: 'in the kernel', add: () => addForward(traceback.get('visit')), impractical: lanes > 1 },
    { name: 'whole', add: apart },
  ];
  const inOnePiece = lanes === 1 ? [fused, whole] : [whole, fused];
  const segmented = { name: 'segments', add: inSegments, impractical: !program.tuning.overlapsReads };
  const fewRows = lanes > 1 && rows * program.framesAtOnce < FULL_DISPATCH;
  program.choose('traceback', fewRows && segments > 1 ? [segmented, ...inOnePiece] : [...inOnePiece, segmented]).add();
  return { rows, length: dataWords, piece: traceback.get('piece') };
}
