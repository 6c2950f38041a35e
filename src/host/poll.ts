const POLL_MILLISECONDS = 4;

/** How many waits each queue has, and the timer that serves them all. */
const polls = new WeakMap<GPUQueue, { waits: number; timer: ReturnType<typeof setInterval> }>();

/**
 * Waits for a promise of Firefox's WebGPU. Firefox looks for finished work only every 100 ms, and whenever something
 * is submitted, so this submits nothing again and again.
 */
export async function pollUntil<Value>(pending: Promise<Value>, queue: GPUQueue): Promise<Value> {
  const poll = polls.get(queue) ?? { waits: 0, timer: setInterval(() => queue.submit([]), POLL_MILLISECONDS) };
  polls.set(queue, poll);
  poll.waits++;
  try {
    return await pending;
  } finally {
    if (--poll.waits === 0) {
      clearInterval(poll.timer);
      polls.delete(queue);
    }
  }
}
