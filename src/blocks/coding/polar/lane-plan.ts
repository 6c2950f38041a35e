import { d } from 'typegpu';
import blocksShader from '../../../../shaders/coding/polar/blocks.wgsl?raw';
import shader from '../../../../shaders/coding/polar/lane.wgsl?raw';
import { bitsIn, type Bits } from '../../../gpu/bits.ts';
import type { Program } from '../../../gpu/program.ts';
import { adapterKind } from '../../../gpu/target.ts';
import { floatLiteral, wgsl, writing } from '../../../gpu/wgsl.ts';
import type { Selection } from '../../../theory/codes/rate-matching.ts';
import { range } from '../../../theory/integers.ts';
import type { LlrRuns, SoftBits } from '../../stage.ts';
import { KNOWN_LLR, motherLlrs } from '../rate-matching.ts';
import type { DecoderPlan, PolarDecoder } from './decoder.ts';
import { treeDecoder } from './tree.ts';

const LANES = 8;
const STORED_RUN = 8;
/** Straight-line code for a whole codeword saves the time that it takes to compile over this many, whatever their length. */
export const LEAST_WORDS = 250_000;

/** The LLRs that an invocation takes into its registers, and the expression in those for each of a block's. */
interface Input extends LlrRuns {
  readonly count: number;
  readonly channel: readonly string[];
}

/** Where it can, a block takes its LLRs straight from the demapper. Undoing the rate matching is then only a choice of registers. */
function inputOf(program: Program, sent: SoftBits, selection: Selection, length: number): Input {
  const { motherBits, origins, known = [] } = selection;
  const register = (place: number, run: number): string => `received[${Math.floor(place / run)}][${place % run}]`;
  if (sent.runs && motherBits === length && origins.length <= length) {
    const channel = range(length).map(() => '0.0');
    for (const [place, origin] of origins.entries()) channel[origin] = register(place, sent.runs.length);
    for (const place of known) channel[place] = floatLiteral(KNOWN_LLR);
    return { ...sent.runs, count: origins.length, channel };
  }
  const { llr } = motherLlrs(program, sent, selection);
  const llrs = wgsl(blocksShader, { llr, BLOCKS: motherBits / length, LENGTH: length, RUN: STORED_RUN }).get('runOf');
  return { llrs, length: STORED_RUN, count: length, channel: range(length).map((i) => register(i, STORED_RUN)) };
}

/** Min-sum without a list, with a block in the registers of each lane of a CPU. */
export function lanePlans(program: Program, sent: SoftBits, selection: Selection, decoder: PolarDecoder): DecoderPlan[] {
  const { code, listSize, exact } = decoder;
  if (adapterKind(program.target) !== 'wide-cpu' || listSize > 1 || exact || code.parityChecks.length > 0) return [];
  const add = (): Bits => {
    const { llrs, length, count, channel } = inputOf(program, sent, selection, code.length);
    const runs = Math.ceil(count / length);
    const blocks = (sent.rows * selection.motherBits) / code.length;
    const sizes = { RUN: length, RUNS: runs, GROUPS: Math.ceil(runs / 16), WORDS: code.length / 32 };
    const codewords = program.scratch(d.u32, blocks * sizes.WORDS);
    const order = `fn channel(received: array<array<f32, ${length}>, ${runs}>) -> array<f32, ${code.length}> {
  return array(${channel.join(', ')});
}`;
    const kernel = wgsl(shader, {
      ...{ ...sizes, LANES, BLOCKS: blocks, llrs, codewords: writing(codewords) },
      ...{ channel: wgsl(order).get('channel'), decode: treeDecoder(code) },
    });
    program.kernel('polar', kernel.get('run'), { workgroupSize: LANES, workgroupsPerFrame: blocks / LANES });
    return bitsIn(codewords, { rows: sent.rows, length: selection.motherBits });
  };
  return [{ name: 'registers', leastFrames: LEAST_WORDS / sent.rows, add }];
}
