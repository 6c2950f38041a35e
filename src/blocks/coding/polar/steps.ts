import transformShader from '../../../../shaders/coding/polar/transform.wgsl?raw';
import { bitsFromWords, storedBits, type Bits } from '../../../gpu/bits.ts';
import type { Program } from '../../../gpu/program.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { changeRows, loadRows, permuteRows, storeRows, type WholeRows } from '../../../gpu/whole-rows.ts';
import type { PolarCode } from '../../../theory/codes/polar.ts';
import type { BitRow } from '../../stage.ts';
import { withCheckBitsInRows, withCheckBitsOnGpu } from '../check-bits.ts';
import { permuteOnGpu } from '../interleavers.ts';

/** The steps between the data and the bits that are sent, on bits in some form. */
export interface Steps<Rows> {
  load(bits: Bits): Rows;
  withChecks(rows: Rows, checks: readonly BitRow[]): Rows;
  permute(rows: Rows, origins: readonly number[]): Rows;
  transform(rows: Rows): Rows;
  store(rows: Rows, name: string): Bits;
}

/** A kernel for each step, in which an invocation makes one word. */
export function wordSteps(program: Program, { length }: PolarCode): Steps<Bits> {
  return {
    load: (bits) => bits,
    withChecks: (bits, checks) => withCheckBitsOnGpu(bits, checks, program),
    permute: (bits, origins) => permuteOnGpu(bits, origins, program),
    transform(bits) {
      const word = wgsl(transformShader, { input: storedBits(program)(bits), WORDS: length / 32 }).get('word');
      return bitsFromWords(program, 'polar transform', word, bits.rows, bits.length);
    },
    store: (bits) => bits,
  };
}

/** One kernel for all steps, in which an invocation has a whole row. */
export function rowSteps(program: Program, { length }: PolarCode): Steps<WholeRows> {
  return {
    load: (bits) => loadRows(program, bits),
    withChecks: withCheckBitsInRows,
    permute: permuteRows,
    transform: (rows) =>
      changeRows(rows, wgsl(transformShader, { WORDS: length / 32, ROW_WORDS: rows.length / 32 }).get('wholeRow')),
    store: (rows, name) => storeRows(program, name, rows),
  };
}
