import type { Environment } from '../experiment/format.ts';
import type { Span } from '../gpu/executable.ts';
import type { Plan } from '../gpu/program.ts';
import type { UserCode } from '../gpu/user-code.ts';
import type { Job, Part } from '../measures/measure.ts';

/** One job, ready to run any span of its frames. */
export interface Runner {
  readonly plan: Plan;
  /** The plans besides it that have run some spans, in trials. */
  readonly otherPlans?: readonly Plan[];
  /** Spans wait in a queue of the device's, so the host is free while they run. */
  readonly queued: boolean;
  /** Gives the counters of these frames alone. It may be called again before they arrive. */
  run(span: Span): Promise<Float64Array>;
  /** Frees what memory it can until the next span. None may be in flight. */
  readonly release?: () => void;
  readonly dispose: () => void;
}

export interface LoadOptions {
  /** What is to be run, from which the planner judges whether trials would pay. */
  readonly parts: readonly Part[];
  /** Use this plan, and hold no trials. */
  readonly plan?: Plan;
  /** The plan of a run that is being resumed. What does not fit this adapter takes its default. */
  readonly keptPlan?: Plan;
}

export interface Backend {
  readonly environment: Omit<Environment, 'crestlab'>;
  /** Whether a span's `profile` can be taken. */
  readonly timesKernels?: boolean;
  /** What is wrong with a user's code here. */
  checkUserCode(code: UserCode): Promise<readonly string[]>;
  /** Starts to compile a job that is soon to be loaded. A failure waits until it is. */
  prefetch?(job: Job, options: LoadOptions): Promise<void>;
  load(job: Job, options: LoadOptions): Promise<Runner>;
}
