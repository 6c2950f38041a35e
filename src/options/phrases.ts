import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 60;

/** A user's value as it stands in a message. */
export function quote(value: unknown): string {
  const text =
    typeof value === 'number' || typeof value === 'bigint'
      ? String(value)
      : ((JSON.stringify(value) as string | undefined) ?? 'nothing');
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

export function listed(items: readonly (string | number)[], conjunction: 'and' | 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function nearest(values: readonly (string | number)[]): string {
  return `The nearest ${values.length > 1 ? 'are' : 'is'} ${listed(values, 'and')}.`;
}

/** A name without its case and punctuation, and with a leading size last: "16-QAM" and "QAM16" are both "qam16". */
export function bareName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\s._-]/g, '')
    .replace(/^(\d+)([a-z]+)$/, '$2$1');
}

/** Names the likeliest meaning of a word that is not among the choices, and then all of them. */
export function suggestion(word: unknown, choices: readonly string[]): string {
  const all = `The choices are ${listed(choices, 'and')}.`;
  if (typeof word !== 'string' || choices.length < 2) return choices.length === 1 ? `Use ${choices[0]}.` : all;
  const gap = (choice: string): number => distance(bareName(word.slice(0, LONGEST_QUOTE)), bareName(choice));
  const best = choices.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  return `The nearest is "${best}". ${all}`;
}
