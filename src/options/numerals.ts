import { range } from '../theory/integers.ts';

// Numbers, lists and ranges as people type them.

const NUMERAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const MAX_RANGE = 1e5;

export function fromNumeral(value: unknown): unknown {
  return typeof value === 'string' && NUMERAL.test(value) ? Number(value) : value;
}

/** The items of a list in one text. Between semicolons a comma is a decimal one, and elsewhere it parts items. */
export function splitList(text: string): string[] {
  const pointed = text.includes(';') ? text.replace(/(?<=(^|;)\s*[-+]?\d+),(?=\d+(e[-+]?\d+)?\s*(;|$))/gi, '.') : text;
  return pointed
    .replace(/\s*:\s*/g, ':')
    .split(/[\s,;]+/)
    .filter(Boolean);
}

/** `0:2:10` stands for 0, 2, ..., 10, as in MATLAB, and `0:10` for steps of 1. Anything else stands for itself. */
function expandRange(word: unknown): unknown[] {
  const parts = typeof word === 'string' ? word.split(':').map(fromNumeral) : [];
  if (parts.length < 2 || parts.length > 3 || !parts.every((part) => typeof part === 'number')) return [word];
  const [first, step, last] = parts.length === 2 ? [parts[0], 1, parts[1]] : parts;
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  return count >= 1 && count <= MAX_RANGE ? range(count).map((i) => Number((first + i * step).toFixed(9))) : [word];
}

/** It stops once the list is longer than any may be. */
export function expandRanges(words: readonly unknown[]): unknown[] {
  const items: unknown[] = [];
  for (const word of words) if (items.length <= MAX_RANGE) items.push(...expandRange(word));
  return items;
}
