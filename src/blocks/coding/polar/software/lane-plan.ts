import { d } from 'typegpu';
import blocksShader from '../../../../../shaders/coding/polar/blocks.wgsl?raw';
import shader from '../../../../../shaders/coding/polar/software/lane.wgsl?raw';
import { bitsIn } from '../../../../gpu/graph/bits.ts';
import type { Bits } from '../../../../gpu/graph/nodes.ts';
import type { Program } from '../../../../gpu/program.ts';
import { adapterKind } from '../../../../gpu/target.ts';
import { floatLiteral, wgsl, writing, type Declaration } from '../../../../gpu/wgsl.ts';
import type { Selection } from '../../../../theory/codes/rate-matching.ts';
import { range } from '../../../../theory/integers.ts';
import type { LlrRuns, SoftBits } from '../../../stage.ts';
import { KNOWN_LLR, motherLlrs } from '../../rate-matching.ts';
import type { DecoderPlan, PolarDecoder } from '../decoder.ts';
import { treeDecoder } from './tree.ts';

const STORED_RUN = 8;
/** The LLRs that a turn of the loop receives. With fewer its branches cost more, and with more it outgrows a CPU's cache. */
const TURN_LLRS = 16;
/** Straight-line code repays its compile time after this many codewords, whatever their length. */
const LEAST_WORDS = 300_000;

/** The `count` LLRs that an invocation takes into its registers. */
interface Input extends LlrRuns {
  readonly count: number;
  /** For each position of the codeword, the index of a received LLR, or the literal of an LLR that is not sent. */
  readonly sources: readonly (number | string)[];
}

/** Where it can, a block takes its LLRs straight from the demapper. Undoing the rate matching is then only a choice of registers. */
function inputOf(program: Program, sent: SoftBits, selection: Selection, length: number): Input {
  const { motherBits, origins, known = [] } = selection;
  if (sent.runs && motherBits === length && origins.length <= length) {
    const sources = new Array<number | string>(length).fill(floatLiteral(0));
    origins.forEach((origin, position) => (sources[origin] = position));
    for (const position of known) sources[position] = floatLiteral(KNOWN_LLR);
    return { ...sent.runs, count: origins.length, sources };
  }
  const { llr } = motherLlrs(program, sent, selection);
  const llrs = wgsl(blocksShader, { llr, BLOCKS: motherBits / length, LENGTH: length, RUN: STORED_RUN }).get('runOf');
  return { llrs, length: STORED_RUN, count: length, sources: range(length) };
}

/** Gives lane.wgsl's `channel`, for an array of `turns` turns of `runs` runs. */
function inCodewordOrder({ sources, length }: Input, turns: number, runs: number): Declaration {
  const llrs = sources.map((source) => {
    if (typeof source === 'string') return source;
    const run = Math.floor(source / length);
    return `received[${Math.floor(run / runs)}][${run % runs}][${source % length}]`;
  });
  return wgsl(`
fn channel(received: array<array<array<f32, ${length}>, ${runs}>, ${turns}>) -> array<f32, ${llrs.length}> {
  return array(${llrs.join(', ')});
}`).get('channel');
}

/** Min-sum without a list, with a block in the registers of each lane of a CPU. */
export function lanePlans(
  program: Program,
  sent: SoftBits,
  selection: Selection,
  decoder: PolarDecoder,
): DecoderPlan[] {
  const { code, listSize, exact } = decoder;
  if (adapterKind(program.target) !== 'wide-cpu' || listSize > 1 || exact || code.parityChecks.length > 0) return [];
  const add = (): Bits => {
    const { subgroupSize: LANES = 1 } = program.target;
    const input = inputOf(program, sent, selection, code.length);
    const { llrs, length, count } = input;
    const runs = Math.ceil(TURN_LLRS / length);
    const turns = Math.ceil(count / length / runs);
    const blocks = (sent.rows * selection.motherBits) / code.length;
    const sizes = { RUN: length, RUNS: runs, TURNS: turns, GROUPS: Math.ceil(turns / 8), WORDS: code.length / 32 };
    const codewords = program.scratch(d.u32, blocks * sizes.WORDS);
    const kernel = wgsl(shader, {
      ...sizes,
      LANES,
      BLOCKS: blocks,
      llrs,
      codewords: writing(codewords),
      channel: inCodewordOrder(input, turns, runs),
      decode: treeDecoder(code),
    });
    program.kernel('polar', kernel.get('run'), {
      workgroupSize: LANES,
      walksFrames: true,
      workgroupsPerFrame: blocks / LANES,
    });
    return bitsIn(codewords, { rows: sent.rows, length: selection.motherBits });
  };
  return [{ name: 'registers', leastFrames: LEAST_WORDS / sent.rows, add }];
}
