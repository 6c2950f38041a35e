import { autocorrelation, type AutocorrelationOutcome } from './autocorrelation/index.ts';
import { backoff, type BackoffOutcome } from './backoff.ts';
import { ber, type BerOutcome } from './ber/index.ts';
import { ccdf, type CcdfOutcome } from './ccdf/index.ts';
import { codebook, type CodebookOutcome } from './codebook/index.ts';
import { compare, type CompareOutcome } from './compare.ts';
import { picr, type PicrOutcome } from './picr.ts';
import { scope, type ScopeOutcome } from './scope.ts';
import { spectrum, type SpectrumOutcome } from './spectrum/index.ts';
import { tradeoff, type TradeoffOutcome } from './tradeoff.ts';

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
] as const;

/** What each measure adds to a curve of a result. */
export interface Outcomes {
  ccdf: CcdfOutcome;
  ber: BerOutcome;
  autocorrelation: AutocorrelationOutcome;
  compare: CompareOutcome;
  spectrum: SpectrumOutcome;
  tradeoff: TradeoffOutcome;
  picr: PicrOutcome;
  codebook: CodebookOutcome;
  scope: ScopeOutcome;
  backoff: BackoffOutcome;
}

export type MeasureType = keyof Outcomes;
