import type { Result } from '../../experiment/format.ts';
import { sum } from '../../theory/integers.ts';
import { redraw } from '../element.ts';
import { Store } from './store.ts';

/** The digest of each recording's contents, by its name. */
export type Digests = Readonly<Partial<Record<string, string>>>;

/** A result, and what it came from. A run writes its entry as it goes, so a reload or a closed tab loses little. */
export interface Entry {
  readonly key: string;
  readonly savedAt: number;
  readonly result: Result;
  /** The experiment as it was written. The entries that migrations.ts reads lack these three. */
  readonly text?: string;
  /** The same for all experiments that count the same. */
  readonly identity?: string;
  readonly digests?: Digests;
}

export function samplesOf(results: readonly Result[]): number {
  return sum(results.flatMap(({ curves }) => curves.map(({ samples }) => samples)));
}

/** A whole result gives way only to another whole one, and a part only to a larger part. */
function outranks({ result: stored }: Entry, { result }: Entry): boolean {
  return !result.complete && (stored.complete || samplesOf([stored]) > samplesOf([result]));
}

/** The results that this browser keeps. */
class Archive {
  private readonly store = new Store<Entry>('results');
  private readonly known = new Map<string, Entry>();
  /** Deleted since the page was loaded, and kept for an undo. */
  readonly deleted = new Map<string, Entry>();

  /** The latest first. */
  get entries(): Entry[] {
    return [...this.known.values()].sort((a, b) => b.savedAt - a.savedAt);
  }

  /** Reads what is stored, which other tabs may have added to. */
  async refresh(): Promise<void> {
    for (const entry of await this.store.all()) if (!this.deleted.has(entry.key)) this.note(entry);
    redraw();
  }

  save(entry: Entry): void {
    this.deleted.delete(entry.key);
    this.note(entry);
    void this.store.save(entry.key, entry, (stored) => outranks(stored, entry));
    redraw();
  }

  remove(entry: Entry): void {
    this.known.delete(entry.key);
    this.deleted.set(entry.key, entry);
    void this.store.remove(entry.key);
    redraw();
  }

  private note(entry: Entry): void {
    const known = this.known.get(entry.key);
    if (!known || !outranks(known, entry)) this.known.set(entry.key, entry);
  }
}

export const archive = new Archive();
