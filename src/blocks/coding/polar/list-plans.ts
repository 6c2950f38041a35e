import { d } from 'typegpu';
import blocksShader from '../../../../shaders/coding/polar/blocks.wgsl?raw';
import decoderShader from '../../../../shaders/coding/polar/list.wgsl?raw';
import memoryShader from '../../../../shaders/coding/polar/memory.wgsl?raw';
import ruleShader from '../../../../shaders/coding/polar/rule.wgsl?raw';
import transformShader from '../../../../shaders/coding/polar/transform.wgsl?raw';
import { bitsIn } from '../../../gpu/graph/bits.ts';
import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Candidate, Program } from '../../../gpu/program.ts';
import type { Tuning } from '../../../gpu/tuning.ts';
import { reading, wgsl, writing } from '../../../gpu/wgsl.ts';
import { checksOfEachPosition } from '../../../theory/codes/polar.ts';
import type { Selection } from '../../../theory/codes/rate-matching.ts';
import { range } from '../../../theory/integers.ts';
import type { SoftBits } from '../../stage.ts';
import { motherLlrs } from '../rate-matching.ts';
import type { DecoderPlan, PolarDecoder } from './decoder.ts';

const KINDS = { FROZEN: 0, UNFROZEN: 1, PARITY_CHECK: 2 };

/**
 * The subtrees that are decided whole, in order; see list.wgsl. Those are the frozen ones, and without a list the unfrozen
 * ones, whose hard decisions are what successive cancellation would find. Parity checks need each bit, and so each leaf.
 */
function nodesOf({ code, listSize }: PolarDecoder): number[][] {
  const checks = checksOfEachPosition(code);
  const kinds = range(code.length).fill(KINDS.FROZEN);
  for (const position of code.information) kinds[position] = KINDS.UNFROZEN;
  for (const position of code.parityChecks) kinds[position] = KINDS.PARITY_CHECK;
  const whole = listSize === 1 && code.parityChecks.length === 0 ? [KINDS.FROZEN, KINDS.UNFROZEN] : [KINDS.FROZEN];
  const below = (first: number, stage: number): number[][] => {
    const own = new Set(kinds.slice(first, first + 2 ** stage));
    if (stage === 0 || (own.size === 1 && whole.includes(kinds[first])))
      return [[first, stage, kinds[first], checks[first]]];
    return [...below(first, stage - 1), ...below(first + 2 ** (stage - 1), stage - 1)];
  };
  return below(0, Math.log2(code.length));
}

/** The invocations of a path, and the blocks of a workgroup. */
interface Spread extends Candidate {
  readonly spread: number;
  readonly teams: number;
}

/** The default first. A path is spread only where barriers are cheap. */
function spreadsOf(paths: number, { waveLanes: lanes, cheapBarriers }: Tuning): Spread[] {
  const spreads = cheapBarriers ? [...new Set([Math.floor(lanes / paths), 4, 1])] : [1];
  return spreads.map((spread) => ({ name: `${spread} a path`, spread, teams: Math.floor(lanes / (paths * spread)) }));
}

function addKernels(
  program: Program,
  { rows, length, llr }: SoftBits,
  decoder: PolarDecoder,
  { spread, teams }: Spread,
): Bits {
  const { code, listSize } = decoder;
  const blocks = length / code.length;
  const llrs = program.scratch(d.f32, rows * length);
  const keep = wgsl(blocksShader, { llr, llrs: writing(llrs), BLOCKS: blocks, LENGTH: code.length }).get('keep');
  program.each('polar start', keep, rows, length);

  const sizes = { LENGTH: code.length, PATHS: listSize, SLOTS: teams * listSize };
  const memory = wgsl(memoryShader, {
    ...sizes,
    channel: wgsl(blocksShader, { ...sizes, llrs: reading(llrs) }).get('channel'),
    far: writing(program.scratch(d.f32, rows * length * listSize)),
  });
  const nodes = nodesOf(decoder);
  const codewords = program.scratch(d.u32, (rows * length) / 32);
  const run = wgsl(decoderShader, {
    ...sizes,
    ...KINDS,
    SPREAD: spread,
    TEAMS: teams,
    BLOCKS: rows * blocks,
    NODES: nodes.length,
    STAGES: Math.log2(code.length),
    WORDS: code.length / 32,
    CRC_MASK: 2 ** code.crcBits - 1,
    ...wgsl(ruleShader, { EXACT: decoder.exact }).pick('penalty', 'boxPlus'),
    ...memory.pick('llrAt', 'keepLlr'),
    ...wgsl(transformShader).pick('foldWord'),
    nodes: program.vectorTable(nodes.flat()),
    codewords: writing(codewords),
  }).get('run');
  program.kernel('polar', run, {
    workgroupSize: sizes.SLOTS * spread,
    workgroupsPerFrame: (rows * blocks) / teams,
    walksFrames: true,
  });
  return bitsIn(codewords, { rows, length });
}

/** The plans for any list and either rule, which take their steps from a table. */
export function listPlans(
  program: Program,
  sent: SoftBits,
  selection: Selection,
  decoder: PolarDecoder,
): DecoderPlan[] {
  return spreadsOf(decoder.listSize, program.tuning).map((spread) => ({
    name: spread.name,
    add: () => addKernels(program, motherLlrs(program, sent, selection), decoder, spread),
  }));
}
