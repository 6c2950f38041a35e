import { expose } from 'comlink';
import type { Environment, Experiment, Result } from '../../experiment/format.ts';
import { prepare } from '../../experiment/prepare.ts';
import { fitAmplifier, type AmplifierFit, type FitOptions } from '../../fit/fit-amplifier.ts';
import type { Search } from '../../optimize/spec.ts';
import { optimize, type Optimization } from '../../optimize/optimize.ts';
import { recordingFiles } from '../../recordings/write.ts';
import { describeProgress } from '../../report/progress.ts';
import { wordList, type WordFormat } from '../../report/word-list.ts';
import { generate, type GenerateOptions } from '../../run/generate.ts';
import { run, type RunOptions } from '../../run/run.ts';
import { selectBackend } from '../../run/select.ts';
import { studies } from '../../studies/index.ts';
import { reproduce, type ReproduceOptions, type Reproduction } from '../../studies/reproduce.ts';
import { InputError } from '../../options/errors.ts';
import type { ArchiveOptions } from '../../run/archive.ts';
import { type Demonstrated, demonstrate } from '../performance/demonstration.ts';
import { digestOf, statedSymbolLength, symbolLengthOf } from '../recordings/contents.ts';
import { CHECKPOINT_MILLISECONDS, type Listener } from './update.ts';

const UPDATE_MILLISECONDS = 150;

let current = new AbortController();
/** Resolves once the page has taken the last update. Updates go by a port of their own, and an outcome must not overtake them. */
let delivered: unknown;

function sending(listener: Listener): Listener {
  return (update) => (delivered = listener(update));
}

async function afterUpdates<Outcome>(work: Promise<Outcome>): Promise<Outcome> {
  const outcome = await work;
  await delivered;
  return outcome;
}

/** The options of a job, which `stop` then stops. */
function begin(onUpdate: Listener = () => undefined): ArchiveOptions & { signal: AbortSignal } {
  current = new AbortController();
  let [due, checkpointDue] = [0, 0];
  return {
    signal: current.signal,
    onCheckpoint(results, ended) {
      if (!ended && performance.now() < checkpointDue) return;
      onUpdate({ checkpoint: results() });
      checkpointDue = performance.now() + CHECKPOINT_MILLISECONDS;
    },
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

  /** Goes on from `resume` where its counts fit the experiment and its files, and otherwise starts anew. */
  async run(onUpdate: Listener, experiment: Experiment, files: readonly File[], resume?: Result): Promise<Result> {
    const options = { ...begin(onUpdate), files };
    return run(experiment, { ...options, resume }).catch((error: unknown) => {
      if (!(error instanceof InputError && error.problems[0].path.startsWith('resume'))) throw error;
      return run(experiment, options);
    });
  },

  digestOf,
  statedSymbolLength,

  /** A link's signal, as files to save. */
  async signal(
    experiment: Experiment,
    name: string,
    options: GenerateOptions,
  ): Promise<{ complete: boolean; files: File[]; scale?: number; symbolLength?: number; sampleRateHz?: number }> {
    const { signal } = begin();
    const generated = await generate(experiment, options);
    const { files: outgoing, scale } = await recordingFiles(name, generated);
    const written = [];
    for (const file of outgoing) {
      const pieces = [];
      for await (const bytes of file.bytes()) {
        if (signal.aborted) return { complete: false, files: [] };
        pieces.push(new Blob([bytes as BlobPart]));
      }
      written.push(new File(pieces, file.name));
    }
    const { sampleRateHz } = generated;
    return { complete: true, files: written, scale, sampleRateHz, symbolLength: symbolLengthOf(generated.experiment) };
  },

  async fit(
    input: string,
    output: string,
    options: FitOptions,
    files: readonly File[],
  ): Promise<{ complete: boolean; fit?: AmplifierFit }> {
    const { signal } = begin();
    try {
      return { complete: true, fit: await fitAmplifier(input, output, options, { signal, files }) };
    } catch (error) {
      if (!signal.aborted) throw error;
      return { complete: false };
    }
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

  async reproduce(listener: Listener, study: number, wanted: ReproduceOptions): Promise<Reproduction> {
    const onUpdate = sending(listener);
    const options = { ...wanted, ...begin(onUpdate) };
    const onResult = ({ name }: { name: string }, result: Result): unknown =>
      onUpdate({ paperFigure: { name, result } });
    return afterUpdates(reproduce(studies[study], await selectBackend({}), { ...options, onResult }));
  },

  optimize(
    listener: Listener,
    experiment: Experiment<'compare'>,
    search: Search,
    resumeAll: readonly Result[],
  ): Promise<Optimization> {
    return afterUpdates(optimize(experiment, search, { ...begin(sending(listener)), resumeAll }));
  },

  demonstrate(listener: Listener, done: Demonstrated): Promise<{ complete: boolean }> {
    const onUpdate = sending(listener);
    return afterUpdates(
      demonstrate(
        onUpdate,
        begin(({ result }) => onUpdate({ result, status: 'Drawing a large CCDF' })),
        done,
      ),
    );
  },

  stop(): void {
    current.abort();
  },
};

export type Engine = typeof engine;

expose(engine);
