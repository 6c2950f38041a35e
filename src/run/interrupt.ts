import type { Backend } from './backend.ts';

/** After a stop, a batch has this long to finish and be counted. */
const GRACE_MILLISECONDS = 400;

/** The run was stopped while it waited for the device. */
export class Interrupted extends Error {}

/** Waits for a promise, but not for long once the signal has fired. */
function unlessInterrupted<Value>(pending: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const giveUp = (): void => void (timer = setTimeout(() => reject(new Interrupted()), GRACE_MILLISECONDS));
    if (signal.aborted) giveUp();
    else signal.addEventListener('abort', giveUp, { once: true });
    void pending.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
    });
  });
}

/**
 * A backend whose waits end with `Interrupted` soon after the signal fires. A driver cannot be told to stop compiling
 * or running a kernel, so that work ends by itself, and its buffers are then freed.
 */
export function interruptible(backend: Backend, signal: AbortSignal | undefined): Backend {
  if (!signal) return backend;
  return {
    ...backend,
    async load(job, options) {
      const loading = backend.load(job, options);
      const runner = await unlessInterrupted(loading, signal).catch((error: unknown) => {
        loading.then((late) => late.dispose()).catch(() => undefined);
        throw error;
      });
      const running = new Set<Promise<unknown>>();
      return {
        queued: runner.queued,
        release: runner.release,
        // Trials change these while the job runs.
        get plan() {
          return runner.plan;
        },
        get otherPlans() {
          return runner.otherPlans;
        },
        run(span) {
          const batch = runner.run(span);
          running.add(batch);
          return unlessInterrupted(
            batch.finally(() => running.delete(batch)),
            signal,
          );
        },
        dispose: () => (running.size > 0 ? void Promise.allSettled(running).then(runner.dispose) : runner.dispose()),
      };
    },
  };
}
