import { createStore, del, get, set, values, type UseStore } from 'idb-keyval';
import type { Result } from '../experiment/format.ts';

/** A result in the browser's own storage. A run writes its entry as it goes, so a reload or a closed tab loses little. */
export interface Entry {
  /** The experiment as it was written, in JSON. Running the same again replaces the entry. */
  readonly key: string;
  readonly savedAt: number;
  readonly result: Result;
}

let store: UseStore | undefined;
const results = (): UseStore => (store ??= createStore('crestlab-results', 'results'));

/** Reading gives nothing where the browser has no storage. Writing fails loudly. */
export const archive = {
  async all(): Promise<Entry[]> {
    const entries = await Promise.resolve()
      .then(() => values<Entry>(results()))
      .catch(() => []);
    return entries.sort((a, b) => b.savedAt - a.savedAt);
  },
  find: (key: string): Promise<Entry | undefined> =>
    Promise.resolve()
      .then(() => get<Entry>(key, results()))
      .catch(() => undefined),
  save: async (key: string, result: Result): Promise<void> =>
    await set(key, { key, savedAt: Date.now(), result }, results()),
  remove: async (key: string): Promise<void> => await del(key, results()),
};
