import { ccdf, type CcdfOutcome } from './ccdf/index.ts';

export const measures = [ccdf] as const;

/** What each measure adds to a curve of a result. */
export interface Outcomes {
  ccdf: CcdfOutcome;
}

export type MeasureType = keyof Outcomes;
