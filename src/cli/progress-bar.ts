import { duration } from '../presentation/numbers.ts';
import { SingleBar } from 'cli-progress';
import { describeProgress } from '../report/progress.ts';
import type { Progress } from '../run/progress.ts';
import { inform, printable } from './terminal.ts';

const STEPS = 1000;
const LONG_SECONDS = 10;
/** The first batches are too small to show the rate. */
const SETTLING_MILLISECONDS = 2000;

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
  const started = performance.now();
  let warned = false;
  return {
    update(progress) {
      const { size, secondsLeft = 0 } = progress;
      if (
        size &&
        !warned &&
        secondsLeft > LONG_SECONDS &&
        progress.phase === 'running' &&
        performance.now() > started + SETTLING_MILLISECONDS
      ) {
        warned = true;
        inform(
          `${process.stderr.isTTY ? '\n' : ''}This takes about ${duration(secondsLeft)} here, for ${size}. Ctrl-C stops it.`,
        );
      }
      bar.update(STEPS * progress.fraction, { status: printable(describeProgress(progress)) });
    },
    stop: () => bar.stop(),
  };
}
