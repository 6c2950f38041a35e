import { analyze } from './analyze/index.ts';
import { autocorrelation } from './autocorrelation/index.ts';
import { backoff } from './backoff/index.ts';
import { ber } from './ber/index.ts';
import { ccdf } from './ccdf/index.ts';
import { codebook } from './codebook/index.ts';
import { compare } from './compare/index.ts';
import { picr } from './picr/index.ts';
import { scope } from './scope/index.ts';
import { spectrum } from './spectrum/index.ts';
import { tradeoff } from './tradeoff/index.ts';

export const measures = [
  ccdf,
  ber,
  autocorrelation,
  compare,
  spectrum,
  tradeoff,
  picr,
  codebook,
  scope,
  backoff,
  analyze,
] as const;

/** What each measure adds to a curve of a result. */
export type Outcomes = {
  [Kind in (typeof measures)[number] as Kind['type']]: ReturnType<ReturnType<Kind['build']>['summarise']>;
};

export type MeasureType = keyof Outcomes;
