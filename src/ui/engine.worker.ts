import { expose } from 'comlink';
import type { Experiment, Result } from '../experiment/format.ts';
import { describeProgress } from '../report/progress.ts';
import { run } from '../run/run.ts';

export interface Update {
  readonly fraction: number;
  readonly status: string;
  readonly result: Result;
}

const UPDATE_MILLISECONDS = 150;

let current = new AbortController();

const engine = {
  /** Starting a run stops the one before it. */
  run(experiment: Experiment, onUpdate: (update: Update) => unknown): Promise<Result> {
    current.abort();
    current = new AbortController();
    let due = 0;
    return run(experiment, {
      signal: current.signal,
      onProgress(progress) {
        if (progress.phase === 'running' && performance.now() < due) return;
        const start = performance.now();
        onUpdate({ fraction: progress.fraction, status: describeProgress(progress), result: progress.result });
        // However large the result grows, reporting it takes at most a tenth of the time.
        due = start + Math.max(UPDATE_MILLISECONDS, 10 * (performance.now() - start));
      },
    });
  },

  stop(): void {
    current.abort();
  },
};

export type Engine = typeof engine;

expose(engine);
