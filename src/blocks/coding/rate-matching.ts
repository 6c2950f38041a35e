import shader from '../../../shaders/coding/rate-matching.wgsl?raw';
import type { Program } from '../../gpu/program.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import type { Selection } from '../../theory/codes/rate-matching.ts';
import type { SoftBits, Stage } from '../stage.ts';
import { permuteOnGpu } from './interleavers.ts';

/** The LLR of a bit that is known to be 0. It outweighs any from a channel, and a sum of a million is still finite in float32. */
export const KNOWN_LLR = 1e30;
const [UNSENT, KNOWN] = [2 ** 32 - 1, 2 ** 32 - 2];

/** The LLRs of the mother code's word: the sum over a bit's copies, and 0 for an unsent one. */
export function motherLlrs(program: Program, sent: SoftBits, { motherBits, origins, known = [] }: Selection): SoftBits {
  const firsts = new Uint32Array(motherBits).fill(UNSENT);
  const nexts = new Uint32Array(origins.length);
  for (let position = origins.length - 1; position >= 0; position--)
    [nexts[position], firsts[origins[position]]] = [firsts[origins[position]], position];
  for (const bit of known) firsts[bit] = KNOWN;
  const module = wgsl(shader, {
    received: sent.llr,
    firsts: program.wordTable(firsts),
    nexts: program.wordTable(nexts),
    UNSENT,
    KNOWN,
    KNOWN_LLR: f32(KNOWN_LLR),
    REPEATS: nexts.some((next) => next !== UNSENT),
  });
  return { rows: sent.rows, length: motherBits, llr: module.get('llr') };
}

/** Punctures, shortens, repeats and interleaves. */
export function rateMatching(selection: Selection): Stage<'bits', 'bits'> {
  const { motherBits, origins, known = [] } = selection;
  return {
    gpu: (bits, program) => ({
      output: permuteOnGpu(bits, origins, program),
      receive: (sent) => motherLlrs(program, sent, selection),
    }),
    twin: (rows) => ({
      output: rows.map((bits) => Uint8Array.from(origins, (origin) => bits[origin])),
      receive: (soft) =>
        soft.map((llrs) => {
          const sums = new Float64Array(motherBits);
          origins.forEach((origin, position) => (sums[origin] += llrs[position]));
          for (const bit of known) sums[bit] = KNOWN_LLR;
          return sums;
        }),
    }),
  };
}
