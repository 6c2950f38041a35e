import { d } from 'typegpu';
import pathsShader from '../../../../shaders/coding/polar/paths.wgsl?raw';
import rootShader from '../../../../shaders/coding/polar/root.wgsl?raw';
import ruleShader from '../../../../shaders/coding/polar/rule.wgsl?raw';
import subtreeShader from '../../../../shaders/coding/polar/subtree.wgsl?raw';
import { bitsFromWords, wordCount } from '../../../gpu/graph/bits.ts';
import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import { reading, wgsl, writing, type External, type Externals, type Module } from '../../../gpu/wgsl.ts';
import { checksOfEachPosition } from '../../../theory/codes/polar.ts';
import type { Selection } from '../../../theory/codes/rate-matching.ts';
import { divisors, range } from '../../../theory/integers.ts';
import type { SoftBits } from '../../stage.ts';
import { motherLlrs } from '../rate-matching.ts';
import type { DecoderPlan, PolarDecoder } from './decoder.ts';

/** An UNREACHED subtree lies within one that is decided whole. */
const KINDS = { FROZEN: 0, UNFROZEN: 1, REPETITION: 2, PARITY_CHECK: 3, SPLIT: 4, UNREACHED: 5 };
/** A lane's registers for the LLRs of a quarter of the code: the limit, and the most that keep a GPU's occupancy up. */
const REGISTERS = { most: 64, comfortable: 32 };
const MOST_LANES = 32;

/** The kind of each subtree, and the checks that its last leaf takes part in. The root is 1, and the halves of n are 2n and 2n + 1. */
function nodesOf({ code, listSize }: PolarDecoder): [kind: number, checks: number][] {
  const { FROZEN, UNFROZEN, REPETITION, PARITY_CHECK, SPLIT, UNREACHED } = KINDS;
  const checks = checksOfEachPosition(code);
  const leaves = range(code.length).fill(FROZEN);
  for (const position of code.information) leaves[position] = REPETITION;
  for (const position of code.parityChecks) leaves[position] = PARITY_CHECK;
  // A list needs each leaf's metric, and a parity check each leaf's bit.
  const takesHardDecisions = listSize === 1 && code.parityChecks.length === 0;

  const nodes = range(2 * code.length).map((): [number, number] => [UNREACHED, 0]);
  const visit = (node: number, first: number, size: number): void => {
    const own = leaves.slice(first, first + size);
    const isUnfrozen = takesHardDecisions && own.every((kind) => kind === REPETITION);
    const isRepeated = own.slice(0, -1).every((kind) => kind === FROZEN);
    const whole = isUnfrozen ? UNFROZEN : isRepeated ? own[size - 1] : SPLIT;
    // The LLRs of the two largest sizes are in no registers, and the code for them is long.
    const kind = 2 * size >= code.length ? SPLIT : whole;
    nodes[node] = [kind, checks[first + size - 1]];
    if (kind === SPLIT) for (const side of [0, 1]) visit(2 * node + side, first + (side * size) / 2, size / 2);
  };
  visit(1, 0, code.length);
  return nodes;
}

function addKernels(
  program: Program,
  { rows, length, llr }: SoftBits,
  decoder: PolarDecoder,
  LANES: number,
  size: number,
): Bits {
  const { code, listSize: PATHS } = decoder;
  const [LENGTH, TEAM] = [code.length, PATHS * LANES];
  const registersOf = (bits: number): number => Math.ceil(bits / LANES);
  const wordsOf = (bits: number): number => wordCount(registersOf(bits));
  const nodes = nodesOf(decoder);
  const paths = wgsl(pathsShader, {
    PATHS,
    LANES,
    PATH_LEVELS: Math.log2(PATHS),
    WHOLE_SUBGROUP: TEAM === size,
    CRC_MASK: 2 ** code.crcBits - 1,
  });
  const shared = {
    ...KINDS,
    PATHS,
    LANES,
    ...wgsl(ruleShader, { EXACT: decoder.exact }).pick('penalty', 'boxPlus'),
    ...paths.pick('lane', 'metric', 'syndrome', 'fromLane', 'fork'),
    nodes: program.vectorTable(nodes.flatMap((node) => [...node, 0, 0])),
  };
  const rootExternals: Record<string, External> = {};
  const root = wgsl(rootShader, rootExternals);

  /** The subtrees of a size, and the function that decodes one. */
  const subtrees = (SIZE: number): { module: Module; decode: External } => {
    const kinds = new Set(nodes.slice(LENGTH / SIZE, (2 * LENGTH) / SIZE).map(([kind]) => kind));
    const externals: Record<string, External> = {
      ...shared,
      SIZE,
      REGISTERS: registersOf(SIZE),
      WORDS: wordsOf(SIZE),
      SUM_LEVELS: Math.log2(Math.min(SIZE, LANES)),
      HAS_UNFROZEN: kinds.has(KINDS.UNFROZEN),
      HAS_REPETITION: kinds.has(KINDS.REPETITION),
      HAS_PARITY_CHECK: kinds.has(KINDS.PARITY_CHECK),
      HAS_WHOLE: [...kinds].some((kind) => kind < KINDS.SPLIT),
      ...(kinds.has(KINDS.SPLIT) && halvesOf(SIZE)),
    };
    const module = wgsl(subtreeShader, externals);
    const own = { llrAt: module.get('stored'), llrFrom: module.get('storedBy') };
    Object.assign(externals, 2 * SIZE === LENGTH ? root.pick('llrAt', 'llrFrom') : own);
    return { module, decode: module.get(kinds.has(KINDS.SPLIT) ? 'decode' : 'decodeWhole') };
  };
  const halvesOf = (whole: number): Externals => {
    const { module, decode } = subtrees(whole / 2);
    const sizes = { HALF_REGISTERS: registersOf(whole / 2), HALF_WORDS: wordsOf(whole / 2) };
    return { ...sizes, halfLlrs: module.get('llrs'), Half: module.get('Decoded'), decodeHalf: decode };
  };

  const halves = halvesOf(LENGTH);
  const whole = wgsl(subtreeShader, { ...shared, ...halves, SIZE: LENGTH, WORDS: wordsOf(LENGTH) });
  const [ROW_BLOCKS, TEAMS, WORDS] = [length / LENGTH, size / TEAM, wordsOf(LENGTH)];
  const codewords = program.scratch(d.u32, rows * ROW_BLOCKS * WORDS * LANES);
  Object.assign(rootExternals, shared, halves, paths.pick('beginPaths', 'wins'), whole.pick('joined'));
  const sizes = { LENGTH, LANES, WORDS, ROW_BLOCKS, REGISTERS_A_WORD: 32 / LANES };
  Object.assign(rootExternals, sizes, { llr, TEAM, TEAMS, BLOCKS: rows * ROW_BLOCKS, codewords: writing(codewords) });
  program.kernel('polar', root.get('run'), { workgroupSize: size, workgroupsPerFrame: (rows * ROW_BLOCKS) / TEAMS });
  const word = wgsl(rootShader, { ...sizes, codewords: reading(codewords) }).get('word');
  return bitsFromWords(program, 'polar word', word, rows, length);
}

/** A GPU's plans that spread each path over a few lanes of a subgroup, the default first. */
export function subgroupPlans(
  program: Program,
  sent: SoftBits,
  selection: Selection,
  decoder: PolarDecoder,
): DecoderPlan[] {
  const { adjacentLanes = 0, workgroupBytes } = program.target;
  const { code, listSize } = decoder;
  const size = Math.min(adjacentLanes, MOST_LANES);
  if (size < listSize || size % listSize !== 0) return [];
  const registers = (lanes: number): number => code.length / 4 / lanes;
  const fitting = divisors(size / listSize).filter(
    (lanes) =>
      registers(lanes) >= 1 &&
      registers(lanes) <= REGISTERS.most &&
      (4 * code.length * size) / (listSize * lanes) <= workgroupBytes,
  );
  const crowded = fitting.filter((lanes) => registers(lanes) > REGISTERS.comfortable);
  return [...fitting.filter((lanes) => !crowded.includes(lanes)), ...crowded].slice(0, 3).map((lanes) => ({
    name: `${lanes} lanes a path`,
    onlyOn: 'gpu',
    add: () => addKernels(program, motherLlrs(program, sent, selection), decoder, lanes, size),
  }));
}
