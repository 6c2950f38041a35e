import ruleShader from '../../../../shaders/reduction/ss-cari-rule.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import type { Values } from '../../../gpu/values.ts';
import { wgsl, type Storage } from '../../../gpu/wgsl.ts';
import type { ReductionContext } from '../reduction.ts';

/** A search to add to a program. It fills `choices`, [pair][word], from `data`, which is cheap to load. */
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

/** The words that a pair's choices take. */
export function choiceWords(subblocks: number): number {
  return Math.ceil(subblocks / 16);
}

export const rule = wgsl(ruleShader).pick(
  'Peaks',
  'takesSum',
  'takesDifference',
  'changed',
  'withChoice',
  'choose',
  'ceilingsOf',
  'energiesAfter',
);
