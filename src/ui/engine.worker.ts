import { expose } from 'comlink';
import type { Experiment, Result } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { describeProgress } from '../report/progress.ts';
import { wordList, type WordFormat } from '../report/word-list.ts';
import { run, type RunOptions } from '../run/run.ts';

export interface Update {
  readonly fraction: number;
  readonly status: string;
  readonly result: Result;
}

const UPDATE_MILLISECONDS = 150;

let current = new AbortController();

/** Starting a run stops the one before it. */
function start(
  experiment: Experiment,
  onUpdate: (update: Update) => unknown,
  onWords?: RunOptions['onWords'],
): Promise<Result> {
  current.abort();
  current = new AbortController();
  let due = 0;
  return run(experiment, {
    signal: current.signal,
    onWords,
    onProgress(progress) {
      if (progress.phase === 'running' && performance.now() < due) return;
      const begun = performance.now();
      onUpdate({ fraction: progress.fraction, status: describeProgress(progress), result: progress.result });
      // However large the result grows, reporting it takes at most a tenth of the time.
      due = begun + Math.max(UPDATE_MILLISECONDS, 10 * (performance.now() - begun));
    },
  });
}

const engine = {
  /** With a format, also gives the words of a search as a file. A browser keeps a large blob on disk. */
  async run(
    experiment: Experiment,
    onUpdate: (update: Update) => unknown,
    format?: WordFormat,
  ): Promise<{ result: Result; words?: Blob }> {
    if (!format) return { result: await start(experiment, onUpdate) };
    const list = wordList(format, prepare(experiment).curves.length > 1);
    const pieces = [new Blob([list.opening])];
    const result = await start(
      experiment,
      onUpdate,
      (words, label) => void pieces.push(new Blob([list.piece(words, label)])),
    );
    return { result, words: new Blob([...pieces, list.closing(result.complete)]) };
  },

  stop(): void {
    current.abort();
  },
};

export type Engine = typeof engine;

expose(engine);
