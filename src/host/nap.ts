import { setImmediate } from 'node:timers/promises';

const NAP_MILLISECONDS = 0.25;
const neverNotified = new Int32Array(new SharedArrayBuffer(4));

let waits = 0;
let napping = false;

async function napWhileWaiting(): Promise<void> {
  napping = true;
  for (await setImmediate(); waits > 0; await setImmediate()) Atomics.wait(neverNotified, 0, 0, NAP_MILLISECONDS);
  napping = false;
}

/**
 * Waits for a promise of Dawn's. Dawn polls for it on every turn of the event loop, which would take a whole core
 * from a software adapter, so each turn gets one short sleep, however many promises are waited for.
 */
export function napUntil<Value>(pending: Promise<Value>): Promise<Value> {
  waits++;
  if (!napping) void napWhileWaiting();
  return pending.finally(() => waits--);
}
