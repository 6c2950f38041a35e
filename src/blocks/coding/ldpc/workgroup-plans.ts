import { d } from 'typegpu';
import shader from '../../../../shaders/coding/ldpc/workgroup.wgsl?raw';
import voteShader from '../../../../shaders/common/vote.wgsl?raw';
import { wordCount } from '../../../gpu/graph/bits.ts';
import type { Candidate, Program } from '../../../gpu/program.ts';
import { usableWorkgroupBytes } from '../../../gpu/target.ts';
import type { Tuning } from '../../../gpu/tuning.ts';
import { reading, wgsl, wordArray, writing, type External, type Externals } from '../../../gpu/wgsl.ts';
import type { Layer } from '../../../theory/codes/ldpc/quasi-cyclic.ts';
import { range, sum } from '../../../theory/integers.ts';
import type { Decisions, SoftBits } from '../../stage.ts';
import { checkNode } from './check-node.ts';
import { REGISTER_EDGES, type DecoderPlan, type LdpcDecoder } from './decoder.ts';

/** The checks of NR and Wi-Fi have up to 22 edges. */
const MOST_KEPT_VECTORS = 6;

function vectorsOf(layer: Layer): number {
  return Math.ceil(layer[0].length / 4);
}

/** The edges that the busiest of some lanes goes through in an iteration. */
function edgesPerLane(layers: readonly Layer[], lanes: number): number {
  return sum(layers.map((layer) => Math.ceil(layer.length / lanes) * layer[0].length));
}

/** What `updateInTurns` needs to know of each turn, in which every lane has one check of a layer. */
function turnsOf(layers: readonly Layer[], lanes: number): Externals {
  let [firstVector, messages] = [0, 0];
  const turns = layers.flatMap((layer) => {
    const own = range(Math.ceil(layer.length / lanes)).map((turn) => ({
      FIRST_VECTORS: firstVector + turn * lanes,
      STRIDES: layer.length,
      BUSY_LANES: layer.length - turn * lanes,
      DEGREES: layer[0].length,
      FIRST_MESSAGES: messages + turn * vectorsOf(layer),
      ENDS_LAYER: Number((turn + 1) * lanes >= layer.length),
    }));
    firstVector += layer.length * vectorsOf(layer);
    messages += own.length * vectorsOf(layer);
    return own;
  });
  const names = Object.keys(turns[0]) as (keyof (typeof turns)[number])[];
  const columns = names.map((name) => [name, wordArray(turns.map((turn) => turn[name]))] as const);
  return { ...Object.fromEntries(columns), TURNS: turns.length, LANE_VECTORS: messages };
}

/** The sizes of a workgroup, the default first: the most that its layers keep busy, or where barriers are costly the least. */
function lanePlans(layers: readonly Layer[], { cheapBarriers, waveLanes }: Tuning): (Candidate & { lanes: number })[] {
  const fitting = (cheapBarriers ? [8, 4, 2, 1] : [1, 2, 4, 8, 16]).map((waves) => waves * waveLanes);
  const isBusy = (lanes: number): boolean => lanes * edgesPerLane(layers, lanes) <= 1.5 * edgesPerLane(layers, 1);
  return [...fitting.filter(isBusy), ...fitting.filter((lanes) => !isBusy(lanes)).sort((a, b) => a - b)].map(
    (lanes, position) => ({ name: `${lanes} lanes`, lanes, impractical: !cheapBarriers && position > 0 }),
  );
}

function addKernels(
  program: Program,
  { rows, length, llr }: SoftBits,
  decoder: LdpcDecoder,
  { lanes, inRegisters }: { lanes: number; inRegisters: boolean },
): (iteration: number) => Decisions {
  const { layers, dataBits, flooding, scaling, offset } = decoder;
  const edges = layers.flatMap((layer) =>
    range(vectorsOf(layer)).flatMap((vector) =>
      layer.flatMap((check) => range(4).map((i) => check.at(4 * vector + i) ?? 0)),
    ),
  );
  const mostVectors = layers.reduce((most, layer) => Math.max(most, vectorsOf(layer)), 1);
  const dataWords = wordCount(dataBits);
  const decisions = program.scratch(d.u32, rows * decoder.iterations * dataWords);
  const lastIterations = program.scratch(d.u32, rows);
  const sizes = { BITS: length, DATA_BITS: dataBits, ITERATIONS: decoder.iterations, FLOODING: flooding };
  const beliefs = length * (flooding ? 2 : 1);
  const onChip = 4 * beliefs <= usableWorkgroupBytes(program.target);
  let end = 0;
  const extents = layers.flatMap((layer) => [
    end,
    layer.length,
    layer[0].length,
    (end += layer.length * vectorsOf(layer)),
  ]);
  const externals: Record<string, External> = {
    ...sizes,
    llr,
    ROW_BELIEFS: onChip ? 0 : beliefs,
    lastIterations: writing(lastIterations),
    anyVotes: wgsl(voteShader).get('anyVotes'),
    ROWS: rows,
    LANES: lanes,
    LAYERS: layers.length,
    VECTORS: end,
    KEPT_VECTORS: Math.min(mostVectors, MOST_KEPT_VECTORS),
    MORE_VECTORS: mostVectors > MOST_KEPT_VECTORS,
    ...checkNode(decoder),
    layers: program.vectorTable(extents),
    edges: program.vectorTable(edges),
    decisions: writing(decisions),
    parameter: program.parameters([scaling, offset]),
    ...(inRegisters && turnsOf(layers, lanes)),
  };
  const kernel = wgsl(shader, externals);
  externals.updateLayers = kernel.get(inRegisters ? 'updateInTurns' : 'updateInLoops');
  externals.messages = inRegisters ? kernel.get('inRegisters') : writing(program.scratch(d.vec4f, rows * end));
  externals.beliefs = onChip ? kernel.get('onChip') : writing(program.scratch(d.f32, rows * beliefs));
  program.kernel('ldpc', kernel.get('run'), { workgroupSize: lanes, workgroupsPerFrame: rows });

  return (ITERATION) => {
    const results = { decisions: reading(decisions), lastIterations: reading(lastIterations) };
    const piece = wgsl(shader, { ...sizes, ...results, ITERATION }).get('decidedWord');
    return { rows, length: dataWords, piece };
  };
}

/** The plans for any code and any rule: a workgroup decodes a row. Its messages lie in a buffer, or where they fit in registers. */
export function workgroupPlans(program: Program, soft: SoftBits, decoder: LdpcDecoder): DecoderPlan[] {
  const { layers } = decoder;
  const sizes = lanePlans(layers, program.tuning);
  const [first, ...others] = sizes.map(({ lanes, ...plan }): DecoderPlan => ({
    ...plan,
    add: () => addKernels(program, soft, decoder, { lanes, inRegisters: false }),
  }));
  const fitting = sizes.find(({ lanes }) => edgesPerLane(layers, lanes) <= REGISTER_EDGES.most);
  if (!fitting || layers.some((layer) => vectorsOf(layer) > MOST_KEPT_VECTORS)) return [first, ...others];
  const inRegisters: DecoderPlan = {
    name: `${fitting.name} with registers`,
    onlyOn: 'gpu',
    add: () => addKernels(program, soft, decoder, { lanes: fitting.lanes, inRegisters: true }),
  };
  return [first, inRegisters, ...others];
}
