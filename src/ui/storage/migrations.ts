// Entries that a browser stored under version 0.2.0 or before. The key of such an entry is its experiment's text.

import { parseExperiment } from '../../experiment/text.ts';
import { unlessRefused } from '../../options/errors.ts';
import { areEqual } from '../../options/fields.ts';
import { recomputed } from '../../run/resume.ts';
import type { Entry } from './archive.ts';

/** The experiment of an entry, as it was written. */
export function textOf({ text, key }: Entry): string {
  return text ?? key;
}

/** Whether an entry is of an experiment, which is given both as written and by its identity. */
export function isOfExperiment(entry: Entry, draft: unknown, identity: string): boolean {
  if (entry.text !== undefined) return entry.identity === identity;
  const written = unlessRefused(() => parseExperiment(entry.key));
  return areEqual(written, draft);
}

/** A stored result in today's terms. */
export function reopened(entry: Entry): Entry {
  return entry.text === undefined
    ? { ...entry, result: unlessRefused(() => recomputed(entry.result)) ?? entry.result }
    : entry;
}
