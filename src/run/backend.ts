import type { Environment } from '../experiment/format.ts';
import type { Span } from '../gpu/executable.ts';
import type { Plan } from '../gpu/program.ts';
import type { Measurement } from '../measures/measure.ts';

/** One measurement, ready to run any span of its frames. */
export interface Runner {
  readonly plan: Plan;
  /** Gives the counters of these frames alone. */
  run(span: Span): Promise<Float64Array>;
  dispose(): void;
}

export interface LoadOptions {
  /** Use this plan, and hold no trials. */
  readonly plan?: Plan;
  readonly signal?: AbortSignal;
}

export interface Backend {
  readonly environment: Omit<Environment, 'crestlab'>;
  load(measurement: Measurement<unknown>, options: LoadOptions): Promise<Runner>;
}
