import { closeSync, constants, fstatSync, openSync } from 'node:fs';

const STANDARD_ERROR = 2;
/** Opening a pipe that has no reader would otherwise wait for one. */
const WITHOUT_WAITING = constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
let hiding = false;

/** From now on, Dawn's remarks on the adapters that it finds are not shown. It is for a program that owns its process. */
export function hideAdapterRemarks(): void {
  hiding = true;
}

/** Node has no dup2. But a new descriptor takes the lowest free number, and Linux can open a terminal or a pipe again by its link in /proc. */
function reopenStandardError(path: string): void {
  closeSync(STANDARD_ERROR);
  try {
    openSync(path, WITHOUT_WAITING);
  } catch {
    // The pipe's reader has gone in the meantime.
    openSync('/dev/null', 'w');
  }
}

/** Runs a search for adapters. Dawn writes to standard error from C++ while it does, and has no switch for that. */
export function quietly<Value>(search: () => Value): Value {
  let kept: number | undefined;
  try {
    const stream = hiding && process.platform === 'linux' ? fstatSync(STANDARD_ERROR) : undefined;
    // A file would lose its place by being opened again, and a socket cannot be.
    if (stream?.isCharacterDevice() || stream?.isFIFO())
      kept = openSync(`/proc/self/fd/${STANDARD_ERROR}`, WITHOUT_WAITING);
  } catch {
    // The terminal is another user's, or the pipe has no reader. The remarks are then shown.
  }
  if (kept === undefined) return search();
  reopenStandardError('/dev/null');
  try {
    return search();
  } finally {
    reopenStandardError(`/proc/self/fd/${kept}`);
    closeSync(kept);
  }
}
