import { autocorrelation, type AutocorrelationOutcome } from './autocorrelation/index.ts';
import { ber, type BerOutcome } from './ber/index.ts';
import { ccdf, type CcdfOutcome } from './ccdf/index.ts';
import { compare, type CompareOutcome } from './compare.ts';

export const measures = [ccdf, ber, autocorrelation, compare] as const;

/** What each measure adds to a curve of a result. */
export interface Outcomes {
  ccdf: CcdfOutcome;
  ber: BerOutcome;
  autocorrelation: AutocorrelationOutcome;
  compare: CompareOutcome;
}

export type MeasureType = keyof Outcomes;
