// The runs of experiments: their jobs, and their results, both as they grow and as they are stored.
import type { Draft } from '../experiment/edit.ts';
import type { Result } from '../experiment/format.ts';
import { areEqual } from '../options/fields.ts';
import { prepare, type Prepared } from '../experiment/prepare.ts';
import type { Address } from './address.ts';
import { hashOfValue, identityOf, presented, recordingNames } from './identity.ts';
import { engine } from './jobs/engine.ts';
import { queue } from './jobs/queue.ts';
import { digestsOf, filesOf } from './recordings/open-files.ts';
import { archive, type Digests, type Entry } from './storage/archive.ts';
import { isOfExperiment, reopened } from './storage/migrations.ts';
import { CHECKPOINT_MILLISECONDS } from './jobs/update.ts';

/** An experiment that can run. */
export interface Runnable {
  readonly draft: Draft;
  readonly prepared: Prepared;
  readonly identity: string;
  /** The recordings that it names. */
  readonly names: readonly string[];
}

export function runnable(draft: Draft): Runnable {
  const prepared = prepare(draft);
  return { draft, prepared, identity: identityOf(prepared), names: recordingNames(prepared) };
}

/** Names the run of an experiment on the files that are open now. */
export function runKey({ identity, names }: Runnable): string {
  return [identity, ...Object.values(digestsOf(names))].join(' ');
}

export function nameOf({
  experiment,
  curves,
}: {
  experiment: Prepared['experiment'];
  curves: readonly { label: string }[];
}): string {
  const labels = curves.slice(0, 4).map(({ label }) => label);
  return (
    experiment.title || `${experiment.measure.type}: ${[...labels, ...(curves.length > 4 ? ['…'] : [])].join('; ')}`
  );
}

export function entryFor(result: Result, text: string, identity: string | undefined, digests: Digests): Entry {
  const { crestlab, adapter } = result.environment;
  const from = [
    identity ?? text,
    result.experiment.title,
    digests,
    result.experiment.recordings,
    result.shard,
    crestlab,
    adapter,
  ];
  return { key: hashOfValue(from), savedAt: Date.now(), result, text, identity, digests };
}

/** Whether an entry is of an experiment, and of the contents of those of its files that are open. */
export function isEntryOf(entry: Entry, { draft, identity, names }: Runnable): boolean {
  const same = isOfExperiment(entry, draft, identity);
  return same && Object.entries(digestsOf(names)).every(([name, digest]) => entry.digests?.[name] === digest);
}

/** The result to show for each run's key. */
export const results = new Map<string, Entry>();

/** Takes a run's result from the archive, unless one is at hand that is whole or growing. */
export function recall(run: Runnable): void {
  const key = runKey(run);
  if (results.get(key)?.result.complete || (results.has(key) && queue.find(key))) return;
  const fitting = archive.entries.filter((entry) => isEntryOf(entry, run) && !entry.result.shard);
  const stored = fitting.find(({ result }) => result.complete) ?? fitting.at(0);
  if (stored) results.set(key, reopened(stored));
}

/** Keeps a result under the title, labels and comments that its experiment has been given since it ran. */
export function retell(run: Runnable, text: string): void {
  const key = runKey(run);
  const entry = results.get(key);
  if (!entry?.identity || entry.text === text || queue.find(key)?.active || archive.deleted.has(entry.key)) return;
  if (entry.result.curves.length > 0)
    archive.save({
      ...entryFor(presented(entry.result, run.prepared), text, run.identity, entry.digests ?? {}),
      savedAt: entry.savedAt,
    });
}

/** The digests of a result's recordings, where this browser has read files of the same contents. */
export function digestsIn({ experiment: { recordings } }: Result): Digests {
  const contents = (own: typeof recordings): unknown => own?.map(({ source, sha256 }) => [source.file, sha256]);
  const known = archive.entries.filter(({ result }) =>
    areEqual(contents(result.experiment.recordings), contents(recordings)),
  );
  return known.find(({ digests = {} }) => Object.keys(digests).length > 0)?.digests ?? {};
}

interface RunRequest {
  readonly text: string;
  readonly address: Address;
  /** The result of a shorter run, to add to. */
  readonly shorter?: Result;
  readonly unasked?: boolean;
}

/** Queues a run. One that was stopped goes on, and one that has ended starts anew. */
export function startRun(run: Runnable, request: RunRequest): void {
  const { draft, prepared, identity, names } = run;
  const { text, address, shorter, unasked } = request;
  const [key, digests, files] = [runKey(run), digestsOf(names), filesOf(names)];
  let savedAt = performance.now();
  const keep = (result: Result, last: boolean): void => {
    if (result.curves.length === 0 && results.has(key)) return;
    const entry = entryFor(result, text, identity, digests);
    results.set(key, entry);
    if (result.curves.length === 0 || (!last && performance.now() < savedAt + CHECKPOINT_MILLISECONDS)) return;
    savedAt = performance.now();
    archive.save(entry);
  };
  queue.add({
    key,
    name: nameOf(prepared),
    address,
    unasked,
    start(listener) {
      const earlier = results.get(key)?.result;
      const resume = earlier?.complete === false && earlier.curves.length > 0 ? presented(earlier, prepared) : shorter;
      return engine.run(listener, draft, files, resume);
    },
    onUpdate: ({ result }) => result && keep(result, false),
    onEnd: (result) => keep(result, true),
  });
}
