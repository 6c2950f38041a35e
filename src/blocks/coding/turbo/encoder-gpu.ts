import { d } from 'typegpu';
import multiplexShader from '../../../../shaders/coding/turbo/multiplex.wgsl?raw';
import parityShader from '../../../../shaders/coding/turbo/parity.wgsl?raw';
import { bitsFromWords } from '../../../gpu/graph/bits.ts';
import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import { reading, wgsl, writing } from '../../../gpu/wgsl.ts';
import { permuteOnGpu } from '../interleavers.ts';
import { CONSTITUENT, MEMORY, type Turbo } from './turbo.ts';

export function turboEncodeOnGpu(source: Bits, program: Program, { permutation, sent }: Turbo): Bits {
  const { rows, length } = source;
  const [FEEDBACK, FORWARD] = CONSTITUENT.generators;
  const WORDS = Math.ceil(length / 32);
  const shared = { natural: source, LENGTH: length, WORDS, MEMORY };
  const parities = program.scratch(d.u32, rows * 2 * (WORDS + 1));
  const permuted = permuteOnGpu(source, permutation, program);
  const encoders = wgsl(parityShader, {
    ...shared,
    FEEDBACK,
    FORWARD,
    TAPS: MEMORY + 1,
    permuted,
    parities: writing(parities),
  });
  program.each('parity', encoders.get('visit'), rows, 2);
  const word = wgsl(multiplexShader, { ...shared, SENT: sent, parities: reading(parities) }).get('word');
  return bitsFromWords(program, 'multiplex', word, rows, sent * length + 4 * MEMORY);
}
