import ruleShader from '../../../../shaders/reduction/ss-cari-rule.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import type { Values } from '../../../gpu/values.ts';
import { wgsl, type Storage } from '../../../gpu/wgsl.ts';
import type { ReductionContext } from '../reduction.ts';

/** A search to add to a program. It fills `choices`, [pair][subblock], from the stored `data`. */
export interface Search extends ReductionContext {
  readonly program: Program;
  readonly data: Values;
  readonly subblocks: number;
  readonly choices: Storage;
}

export interface SearchPlan {
  readonly name: string;
  add(): void;
}

export const rule = wgsl(ruleShader).pick('Peaks', 'consider', 'choose', 'change', 'energiesAfter');
