import type { Program } from '../../../gpu/program.ts';
import { range, sum } from '../../../theory/integers.ts';
import type { Decisions, SoftBits } from '../../stage.ts';
import type { LdpcDecoder } from './decoder.ts';
import { registerPlans } from './register-plan.ts';
import { subgroupPlans } from './software/subgroup-plan.ts';
import { workgroupPlans } from './workgroup-plans.ts';

/** Adds the kernels of an LDPC decoder. */
export function decodeOnGpu(program: Program, soft: SoftBits, decoder: LdpcDecoder): Decisions {
  const edges = sum(decoder.layers.map((layer) => layer.length * layer[0].length));
  const plans = [registerPlans, subgroupPlans, workgroupPlans].flatMap((plansOf) => plansOf(program, soft, decoder));
  const after = program.choose(`ldpc ${edges} edges`, plans).add();
  const last = decoder.iterations - 1;
  return { ...after(last), earlier: range(last).map((i) => after(i)) };
}
