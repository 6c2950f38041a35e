import { type RunOptions } from '../run/run.ts';
import { progressBar } from './progress-bar.ts';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 };
/** Ctrl-C, and what a scheduler sends before it kills a job. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/** Runs work under a progress bar. The first Ctrl-C stops it in good order, and a second ends the process. */
export async function interruptibly<Value>(
  quiet: boolean | undefined,
  work: (options: RunOptions & { signal: AbortSignal }) => Promise<Value>,
): Promise<Value> {
  const stop = new AbortController();
  const interrupt = (): void => {
    process.exitCode = EXIT.interrupted;
    stop.abort();
  };
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  const bar = quiet ? undefined : progressBar();
  try {
    return await work({ signal: stop.signal, onProgress: bar?.update });
  } finally {
    bar?.stop();
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
