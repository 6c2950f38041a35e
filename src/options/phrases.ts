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

/** The edits that make a word into a name, if it may be a slip of the fingers or a short form. Other digits never are. */
function typoDistance(word: string, name: string): number {
  const [typed, meant] = [word, name].map(bareName);
  if (!meant.startsWith(typed.charAt(0)) || typed.replace(/\D/g, '') !== meant.replace(/\D/g, '')) return Infinity;
  const edits = distance(typed, meant);
  const [letters, wanted] = [typed, meant].map((text) => Array.from(text).sort().join(''));
  const slip = edits <= (meant.length >= 5 || letters === wanted ? 2 : 1);
  return slip ? edits : typed.length >= 3 && meant.startsWith(typed) ? 3 : Infinity;
}

/** Lists the choices for a word that is not among them, after the one that it is plainly a typo of, if there is one. */
export function suggestion(
  word: unknown,
  choices: readonly string[],
  synonyms?: ReadonlyMap<string, readonly string[]>,
): string {
  const all = `The choices are ${listed(choices, 'and')}.`;
  if (typeof word !== 'string' || choices.length < 2) return choices.length === 1 ? `Use ${choices[0]}.` : all;
  const distances = choices.map((choice) =>
    Math.min(
      ...[choice, ...(synonyms?.get(choice) ?? [])].map((name) => typoDistance(word.slice(0, LONGEST_QUOTE), name)),
    ),
  );
  const closest = choices.filter((_, i) => distances[i] === Math.min(...distances));
  return closest.length === 1 ? `The nearest is "${closest[0]}". ${all}` : all;
}
