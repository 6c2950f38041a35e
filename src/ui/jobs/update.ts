import type { Result } from '../../experiment/format.ts';
import type { Check } from '../../run/self-test.ts';
import type { Throughput } from '../../run/throughput.ts';

/** What the page is told while a job goes on. Only what has changed is there. */
export interface Update {
  readonly fraction?: number;
  readonly status?: string;
  readonly result?: Result;
  /** Of a job with several experiments: all their results so far. */
  readonly checkpoint?: readonly Result[];
  readonly paperFigure?: { readonly name: string; readonly result: Result };
  readonly check?: Check;
  readonly lap?: Throughput & { readonly workload: number };
}

export type Listener = (update: Update) => unknown;

export const CHECKPOINT_MILLISECONDS = 1000;
