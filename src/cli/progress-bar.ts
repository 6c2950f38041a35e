import { SingleBar } from 'cli-progress';
import { describeProgress } from '../report/progress.ts';
import type { Progress } from '../run/progress.ts';
import { printable } from './terminal.ts';

const STEPS = 1000;

export interface ProgressBar {
  readonly update: (progress: Progress) => void;
  readonly stop: () => void;
}

/** A bar on standard error. Into a file or a pipe, it writes a line every few seconds. */
export function progressBar(): ProgressBar {
  const bar = new SingleBar({
    format: '{bar} {percentage}% {status}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 5000,
  });
  bar.start(STEPS, 0, { status: '' });
  return {
    update: (progress) => bar.update(STEPS * progress.fraction, { status: printable(describeProgress(progress)) }),
    stop: () => bar.stop(),
  };
}
