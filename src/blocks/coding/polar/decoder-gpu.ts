import type { Bits } from '../../../gpu/graph/nodes.ts';
import type { Program } from '../../../gpu/program.ts';
import type { Selection } from '../../../theory/codes/rate-matching.ts';
import type { SoftBits } from '../../stage.ts';
import type { PolarDecoder } from './decoder.ts';
import { listPlans } from './list-plans.ts';
import { lanePlans } from './software/lane-plan.ts';
import { subgroupPlans } from './subgroup-plans.ts';

/** Adds the kernels that find the codewords from the LLRs of the bits that were sent. A row may have several blocks. */
export function decodeOnGpu(program: Program, sent: SoftBits, selection: Selection, decoder: PolarDecoder): Bits {
  const plans = [subgroupPlans, lanePlans, listPlans].flatMap((plansOf) => plansOf(program, sent, selection, decoder));
  return program.choose(`polar list ${decoder.listSize}`, plans).add();
}
