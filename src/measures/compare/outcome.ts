// What the measure `compare` adds to a curve of a result.
import { type BackoffOutcome } from '../backoff/outcome.ts';
import type { BerOutcome } from '../ber/outcome.ts';
import type { CcdfOutcome } from '../ccdf/outcome.ts';
import type { Estimated } from '../facts.ts';
import { type Gains } from './net-gain.ts';

export interface CompareOutcome extends CcdfOutcome, BerOutcome, Partial<BackoffOutcome> {
  /** The gains over the reference curve. A gain is absent until both curves have what it needs. */
  readonly gains: Gains;
  /** 1 for the highest net gain. */
  readonly rank?: number;
  /** Information bits for each bit that the subcarriers in use could carry, after code, pilots, tones and side information. */
  readonly rate?: number;
  /** The rate after the padding of a frame's last symbol too: what the link really carries. */
  readonly rateWithPadding?: number;
  /** Absent where the sampling rate does not hold the adjacent channels. */
  readonly aclrDb?: Estimated;
}
