import { setImmediate } from 'node:timers/promises';

const NAP_MILLISECONDS = 0.25;
const neverNotified = new Int32Array(new SharedArrayBuffer(4));

/**
 * Waits for a promise of Dawn's. Dawn polls for it on every turn of the event loop, which would take a whole core
 * from a software adapter, so each turn gets a short sleep.
 */
export async function napUntil<Value>(pending: Promise<Value>): Promise<Value> {
  const state = { settled: false };
  const settle = (): boolean => (state.settled = true);
  pending.then(settle, settle);
  for (await setImmediate(); !state.settled; await setImmediate()) Atomics.wait(neverNotified, 0, 0, NAP_MILLISECONDS);
  return pending;
}
