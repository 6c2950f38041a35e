import type { RunOptions } from '../run/run.ts';
import { progressBar } from './progress-bar.ts';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 };
/** Ctrl-C, and what a scheduler sends before it kills a job. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/** npm and a terminal each pass one Ctrl-C on, so signals as close as this are one. */
const ECHO_MILLISECONDS = 500;

/** The time that the batches in flight at a stop get to finish, once the result is out. */
export const LAST_BATCHES_MILLISECONDS = 450;

/** Runs work under a progress bar. The first Ctrl-C stops it in good order, and a second ends the process. */
export async function interruptibly<Value>(
  quiet: boolean | undefined,
  work: (options: RunOptions & { signal: AbortSignal }) => Promise<Value>,
  /** Saves and prints what the work gave. A stop waits for it. */
  finish?: (value: Value) => void,
): Promise<Value> {
  const stop = new AbortController();
  let stoppedAt = 0;
  const interrupt = (): void => {
    process.exitCode = EXIT.interrupted;
    if (!stop.signal.aborted) stoppedAt = performance.now();
    else if (performance.now() - stoppedAt > ECHO_MILLISECONDS) process.exit();
    stop.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  const bar = quiet ? undefined : progressBar();
  try {
    const value = await work({ signal: stop.signal, onProgress: bar?.update }).finally(() => bar?.stop());
    finish?.(value);
    return value;
  } finally {
    if (!stop.signal.aborted) for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
