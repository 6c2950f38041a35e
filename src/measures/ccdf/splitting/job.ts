import { d } from 'typegpu';
import biasedShader from '../../../../shaders/common/biased.wgsl?raw';
import advanceShader from '../../../../shaders/measures/splitting/advance.wgsl?raw';
import candidateShader from '../../../../shaders/measures/splitting/candidate.wgsl?raw';
import moveShader from '../../../../shaders/measures/splitting/move.wgsl?raw';
import stateShader from '../../../../shaders/measures/splitting/state.wgsl?raw';
import { giveInputs } from '../../../blocks/random-inputs.ts';
import { STREAMS, threefryModule } from '../../../blocks/random.ts';
import { DIGITS } from '../../../blocks/source/bits.ts';
import { vectorCount } from '../../../gpu/graph/bits.ts';
import type { Program } from '../../../gpu/program.ts';
import { f32, i32, reading, wgsl, writing, type Storage } from '../../../gpu/wgsl.ts';
import { range } from '../../../theory/integers.ts';
import type { Job } from '../../measure.ts';
import { BINS, histograms } from '../histogram.ts';
import type { SymbolRatio } from '../ratio.ts';
import { FIRST_SIZE, KEPT_SHARE, ladder, LARGEST_SIZE, vectorsOf, type Population } from './population.ts';
import { CERTAIN, countersOf, LAYOUT, LEAST_EXPONENT } from './tally.ts';
import { twinClimb } from './twin.ts';

/** What state.wgsl declares for the other shaders. */
const FIELDS = ['FLOOR', 'MOVE_SIZE', 'WEIGHT', 'TOP', 'SIZE_SUM', 'PARENTS', 'HISTOGRAM'];
const HELPERS = ['isPilot', 'fieldOf', 'headerOf', 'fair'];

/** Makes the link read its random inputs from the members' candidates. */
function giveCandidates(program: Program, { inputs, vectors }: Population, candidates: Storage): void {
  const readers = inputs.map(({ name, rows, length, firstVector }) => {
    const sizes = { ROWS: rows, VECTORS: vectorCount(length), FIRST: firstVector, ALL_VECTORS: vectors };
    return [name, wgsl(candidateShader, { ...sizes, candidates: reading(candidates) }).get('vector')] as const;
  });
  giveInputs(program, Object.fromEntries(readers));
}

function addKernels(program: Program, population: Population, ratio: SymbolRatio): void {
  const { members, moves, levels, symbols, inputs, vectors } = population;
  const wordsPerMember = Math.ceil((FIELDS.length + members + BINS) / members);
  const candidates = program.scratch(d.vec4u, vectors);
  const shared = {
    SIZE: members,
    MOVES: moves,
    COLUMNS: 1 + vectors,
    count: program.count,
    history: writing(program.scratch(d.vec4u, (moves + 1) * (1 + vectors))),
    populations: writing(program.scratch(d.atomic(d.u32), wordsPerMember)),
  };
  const random = { threefry: threefryModule.get('threefry'), STREAM: STREAMS.splitting };
  const state = wgsl(stateShader, { ...shared, ...random, STRIDE: wordsPerMember * members });
  const externals = { ...shared, ...LAYOUT, ...state.pick(...FIELDS, ...HELPERS) };

  giveCandidates(program, population, candidates);
  program.each('clear', state.get('clear'), 1, wordsPerMember);
  const [send, ratioOf] = program.routine(() => ratio.gpu(program));
  const moving = wgsl(moveShader, {
    ...externals,
    ratioOf,
    candidates: writing(candidates),
    binOf: histograms(program).get('binOf'),
    biased: wgsl(biasedShader, { fair: state.get('fair'), DIGITS }).get('biased'),
    SYMBOLS: symbols,
    DIGITS,
    LARGEST_SIZE,
    DATA_VECTORS: vectorsOf(inputs[0]),
    ONES: Math.round(inputs[0].ones * 2 ** DIGITS),
  });
  const [move] = program.routine(() => program.each('move', moving.get('visit'), 1, 1 + vectors));
  const advancing = wgsl(advanceShader, {
    ...externals,
    ladder,
    LEVELS: levels,
    BINS,
    FIRST_SIZE,
    MOST_KEPT: Math.floor(KEPT_SHARE * members * moves),
    CERTAIN: f32(CERTAIN),
    LEAST_EXPONENT: i32(LEAST_EXPONENT),
  });
  const shape = { workgroupSize: 1, workgroupsPerFrame: 1 / members };
  const [advance] = program.routine(() => program.kernel('advance', advancing.get('run'), shape));

  for (const level of range(levels)) {
    for (const moved of range(moves + 1)) {
      if (moved > 0) program.call(send);
      program.call(move, level * (moves + 1) + moved);
    }
    program.call(advance, level);
  }
}

/** A frame of this job is a whole population, with all its levels. With a parameter of 1 it is the pilot run. */
export function splittingJob(population: Population, ratio: SymbolRatio): Job {
  const { members, moves, levels, symbols } = population;
  return {
    counters: countersOf(population),
    members,
    leastBatch: 8,
    costPerFrame: members * moves * levels * ratio.costPerFrame,
    samplesPerFrame: members * moves * levels * symbols,
    gpu: (program) => addKernels(program, population, ratio),
    twin: (frame, tally, parameter) => twinClimb({ population, ratio, frame, pilot: parameter > 0 }, tally),
  };
}
