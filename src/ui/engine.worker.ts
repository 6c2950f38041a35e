import { expose } from 'comlink';
import type { Environment, Experiment, Result } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { fitAmplifier, type AmplifierFit, type FitOptions } from '../fit/fit-amplifier.ts';
import type { Search } from '../optimize/spec.ts';
import { optimize, type Optimization } from '../optimize/optimize.ts';
import { recordingFiles } from '../recordings/write.ts';
import { describeProgress } from '../report/progress.ts';
import { wordList, type WordFormat } from '../report/word-list.ts';
import { generate } from '../run/generate.ts';
import { run, type RunOptions } from '../run/run.ts';
import { selectBackend } from '../run/select.ts';
import { selfTest, type Check } from '../run/self-test.ts';
import { throughput, WORKLOADS, type Throughput } from '../run/throughput.ts';
import { studies } from '../studies/index.ts';
import { reproduce, type Reproduction } from '../studies/reproduce.ts';

/** What the page is told while work goes on. Only what has changed is there. */
export interface Update {
  readonly fraction?: number;
  readonly status?: string;
  readonly result?: Result;
  readonly paperFigure?: { readonly name: string; readonly result: Result };
  readonly check?: Check;
  readonly lap?: Throughput & { readonly workload: number };
}
type Listener = (update: Update) => unknown;

const UPDATE_MILLISECONDS = 150;
const LAP_SECONDS = 1;
const LIVE_MILLISECONDS = 6000;

let current = new AbortController();
/** The recordings that the user has opened, the latest first. */
let files: readonly File[] = [];

/** Starting any work stops that before it. */
function begin(onUpdate: Listener): RunOptions & { signal: AbortSignal } {
  current.abort();
  current = new AbortController();
  let due = 0;
  return {
    signal: current.signal,
    files,
    onProgress(progress) {
      if (progress.phase !== 'setup' && performance.now() < due) return;
      const start = performance.now();
      onUpdate({ fraction: progress.fraction, status: describeProgress(progress), result: progress.result });
      // However large the result grows, reporting it takes at most a tenth of the time.
      due = progress.phase === 'setup' ? 0 : start + Math.max(UPDATE_MILLISECONDS, 10 * (performance.now() - start));
    },
  };
}

const engine = {
  async environment(): Promise<Omit<Environment, 'crestlab'>> {
    return (await selectBackend({})).environment;
  },

  run(onUpdate: Listener, experiment: Experiment, resume?: Result): Promise<Result> {
    return run(experiment, { ...begin(onUpdate), resume });
  },

  keepFiles(opened: readonly File[]): void {
    files = [...opened, ...files];
  },

  /** A link's signal, as files to save. */
  async signal(
    experiment: Experiment,
    name: string,
    symbols: number,
  ): Promise<{ complete: boolean; files: File[]; scale?: number }> {
    const { signal } = begin(() => undefined);
    const { files: outgoing, scale } = await recordingFiles(name, await generate(experiment, { symbols }));
    const written = [];
    for (const file of outgoing) {
      const pieces = [];
      for await (const bytes of file.bytes()) {
        if (signal.aborted) return { complete: false, files: [] };
        pieces.push(new Blob([bytes as BlobPart]));
      }
      written.push(new File(pieces, file.name));
    }
    return { complete: true, files: written, scale };
  },

  fit(input: File, output: File, options: FitOptions, others: readonly File[]): Promise<AmplifierFit> {
    return fitAmplifier(input, output, options, { signal: begin(() => undefined).signal, files: others });
  },

  /** Runs a search for its words, as a file. A browser keeps a large blob on disk. */
  async words(
    onUpdate: Listener,
    experiment: Experiment,
    format: WordFormat,
  ): Promise<{ complete: boolean; file: Blob }> {
    const list = wordList(format, prepare(experiment).curves.length > 1);
    const pieces = [new Blob([list.opening])];
    const onWords: RunOptions['onWords'] = (words, label) => void pieces.push(new Blob([list.piece(words, label)]));
    const { complete } = await run(experiment, { ...begin(onUpdate), onWords });
    return { complete, file: new Blob([...pieces, list.closing(complete)]) };
  },

  async reproduce(onUpdate: Listener, study: number, only: string, quick: boolean): Promise<Reproduction> {
    const options = begin(onUpdate);
    const onResult = ({ name }: { name: string }, result: Result): unknown =>
      onUpdate({ paperFigure: { name, result } });
    return reproduce(studies[study], await selectBackend({}), { ...options, only, quick, onResult });
  },

  optimize(onUpdate: Listener, experiment: Experiment<'compare'>, search: Search): Promise<Optimization> {
    return optimize(experiment, search, begin(onUpdate));
  },

  /** A large CCDF for some seconds, then the rate of each workload, and last the self-test. */
  async demonstrate(onUpdate: Listener): Promise<{ complete: boolean }> {
    const { signal, onProgress } = begin(({ result }) => onUpdate({ result, status: 'Drawing a large CCDF' }));
    const backend = await selectBackend({});
    const isStopped = (): boolean => signal.aborted;
    const enough = new AbortController();
    const subcarriers = backend.environment.softwareAdapter ? 1024 : 4096;
    const title = `The PAPR of ${subcarriers} subcarriers, live`;
    const result = await run(
      { title, link: { waveform: { subcarriers } }, measure: { type: 'ccdf', symbols: 1e12 } },
      {
        plan: {},
        signal: AbortSignal.any([signal, enough.signal]),
        onProgress(progress) {
          onProgress?.(progress);
          if (progress.samplesPerSecond > 0) setTimeout(() => enough.abort(), LIVE_MILLISECONDS);
        },
      },
    );
    onUpdate({ result });
    for (const [workload, job] of WORKLOADS.entries()) {
      if (isStopped()) return { complete: false };
      onUpdate({ status: job.name, fraction: (1 + workload) / (2 + WORKLOADS.length) });
      for await (const lap of throughput(job, backend, LAP_SECONDS)) {
        if (isStopped()) return { complete: false };
        onUpdate({ lap: { ...lap, workload } });
      }
    }
    onUpdate({ status: 'Checking against float64' });
    for await (const check of backend.environment.backend === 'webgpu' ? selfTest(backend) : []) {
      if (isStopped()) return { complete: false };
      onUpdate({ check });
    }
    return { complete: true };
  },

  stop(): void {
    current.abort();
  },
};

export type Engine = typeof engine;

expose(engine);
