// The browser's IndexedDB. What cannot be written waits in memory, and is tried again once a write succeeds.
import { createStore, del, get, update, values, type UseStore } from 'idb-keyval';
import { html, nothing, type TemplateResult } from 'lit';
import { redraw } from '../element.ts';

/** The writes that failed, by store and key. */
const unsaved = new Map<string, { readonly cause: string; write(): Promise<void> }>();

/** Storage that another tab has blocked may never answer. */
const PATIENCE_MILLISECONDS = 5000;
let writing: Promise<unknown> = Promise.resolve();

/** Resolves once the writes so far have ended, so that a reload would lose none of them. */
export function writesEnded(): Promise<unknown> {
  return Promise.race([writing, new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS))]);
}

async function attempt(id: string, write: () => Promise<void>): Promise<boolean> {
  try {
    const written = write();
    writing = Promise.allSettled([writing, written]).then(() => undefined);
    await written;
    unsaved.delete(id);
  } catch (error) {
    const full = error instanceof DOMException && error.name === 'QuotaExceededError';
    unsaved.set(id, { write, cause: full ? 'its storage is full' : String(error) });
  }
  redraw();
  return !unsaved.has(id);
}

async function retry(): Promise<void> {
  for (const [id, failed] of [...unsaved]) await attempt(id, () => failed.write());
}

export function storageNotice(): TemplateResult | typeof nothing {
  const cause = [...unsaved.values()].at(-1)?.cause;
  return cause === undefined
    ? nothing
    : html`<p class="caution storage" role="status">
        This browser could not keep a result, since ${cause}. Save it as JSON, or delete past results.
        <button type="button" @click=${retry}>Try again</button>
      </p>`;
}

/** Reading gives nothing where the browser has no storage. */
export class Store<Value> {
  private opened?: UseStore;

  constructor(private readonly name: string) {}

  private get store(): UseStore {
    return (this.opened ??= createStore(`crestlab-${this.name}`, this.name));
  }

  all(): Promise<Value[]> {
    return Promise.resolve()
      .then(() => values<Value>(this.store))
      .catch(() => []);
  }

  find(key: string): Promise<Value | undefined> {
    return Promise.resolve()
      .then(() => get<Value>(key, this.store))
      .catch(() => undefined);
  }

  /** `outranks` says whether a value that is stored already, perhaps by another tab, is to stay. */
  async save(key: string, value: Value, outranks: (stored: Value) => boolean = () => false): Promise<void> {
    const write = async (): Promise<void> =>
      await update<Value>(key, (stored) => (stored && outranks(stored) ? stored : value), this.store);
    if (await attempt(`${this.name} ${key}`, write)) await retry();
  }

  async remove(key: string): Promise<void> {
    if (await attempt(`${this.name} ${key}`, async () => await del(key, this.store))) await retry();
  }
}
