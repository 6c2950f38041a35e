import { z } from 'zod';
import { clamp } from '../theory/integers.ts';
import { InputError, joinPath } from './errors.ts';
import { expandRanges, fromFraction, fromNumeral, matrixRows, splitItems, splitList } from './numerals.ts';
import { nearest, quote, suggestion } from './phrases.ts';
import { isNameOf } from './synonyms.ts';

export type Fields = Readonly<Record<string, z.ZodType>>;
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- its keys are what matters
export type NoFields = Pick<Fields, never>;
/** Options as a user writes them: those with a default may be left out, and lists have short forms. */
export type Unparsed<Shape extends Fields> = z.input<z.ZodObject<Shape>>;
export type Parsed<Shape extends Fields> = z.output<z.ZodObject<Shape>>;

/** A field that is written as `Input`, and put into its one canonical form before it is checked. */
function normalised<Output, Input>(
  normalise: (value: unknown) => unknown,
  field: z.ZodType<Output>,
): z.ZodType<Output, Input> {
  return z.preprocess(normalise, field) as z.ZodType<Output, Input>;
}

function rangeError(kind: string, min: number, max: number, round: (value: number) => number) {
  return ({ input }: { input?: unknown }): string => {
    const wanted = `${kind} from ${min} to ${max}`;
    if (input === undefined) return `this is missing. Give ${wanted}.`;
    const remedy =
      typeof input === 'number' && !Number.isNaN(input) ? ` ${nearest([clamp(round(input), min, max)])}` : '';
    return `${quote(input)} is not ${wanted}.${remedy}`;
  };
}

export function integer(min: number, max: number): z.ZodType<number, number> {
  const error = rangeError('a whole number', min, max, Math.round);
  return normalised(fromNumeral, z.int({ error, abort: true }).min(min, { error }).max(max, { error }));
}

export function real(min: number, max: number): z.ZodType<number, number | `${number}/${number}`> {
  const error = rangeError('a number', min, max, (value) => value);
  return normalised(fromFraction, z.number({ error }).min(min, { error }).max(max, { error }));
}

export function flag(): z.ZodType<boolean, boolean> {
  return z.boolean({ error: ({ input }) => `${quote(input)} is neither true nor false. Use one, without quotes.` });
}

export function text(): z.ZodType<string, string> {
  return z.string({ error: ({ input }) => `${quote(input)} is not text. Put it in quotes.` });
}

/** A program or a file: one text, or since JSON has no text of several lines, a list of its lines. */
export function longText(most: number): z.ZodType<string, string | readonly string[]> {
  const error = ({ input }: { input?: unknown }): string =>
    `${input === undefined ? 'this is missing' : `${quote(input)} is not text`}. Give it as a text, or as a list of its lines.`;
  const join = (value: unknown): unknown =>
    Array.isArray(value) && value.every((line) => typeof line === 'string') ? value.join('\n') : value;
  const tooLong = `the text is over ${most.toLocaleString('en-US')} characters. Shorten it.`;
  return normalised(join, z.string({ error }).max(most, { error: tooLong }));
}

/** A list or an object, which a flag or a form gives as the text of its JSON. */
export function structured<Output, Input>(field: z.ZodType<Output, Input>): z.ZodType<Output, Input> {
  return field.meta({ contentMediaType: 'application/json' });
}

/** The choice that a word means, whatever its case and punctuation, and under any of its usual names. */
export function spelledLike<Name extends string>(word: unknown, choices: readonly Name[]): Name | undefined {
  // A name such as 802.11 may be written as a number.
  if (typeof word === 'number') return choices.find((name) => name === String(word));
  return typeof word === 'string' ? choices.find((name) => isNameOf(word, name)) : undefined;
}

export function choice<const Name extends string>(...choices: [Name, ...Name[]]): z.ZodType<Name, Name> {
  return aliasedChoice(choices, () => undefined);
}

/** A choice whose names have other spellings, which `nameOf` knows. */
export function aliasedChoice<const Name extends string>(
  choices: readonly [Name, ...Name[]],
  nameOf: (word: string) => Name | undefined,
): z.ZodType<Name, Name> {
  const error = ({ input }: { input?: unknown }): string => `${quote(input)} is unknown. ${suggestion(input, choices)}`;
  const name = (value: unknown): unknown =>
    spelledLike(value, choices) ?? (typeof value === 'string' ? nameOf(value.toLowerCase()) : undefined) ?? value;
  return normalised(name, z.enum(choices, { error }));
}

/** A list, of which a single item may stand without brackets. */
export function list<Item, Input>(
  item: z.ZodType<Item, Input>,
  min: number,
  max: number,
): z.ZodType<Item[], Input | readonly Input[]> {
  const error = ({ input }: { input?: unknown }): string =>
    `${Array.isArray(input) ? `the list has ${input.length} items` : 'this is missing'}. Give ${min} to ${max} items.`;
  const wrap = (value: unknown): unknown => (Array.isArray(value) || value === undefined ? value : [value]);
  return normalised(wrap, z.array(item, { error }).min(min, { error }).max(max, { error }));
}

/** A list of words, which may also be written as numbers, or as one text with spaces or commas. */
export function words(min: number, max: number): z.ZodType<string[], string | readonly (string | number)[]> {
  const split = (value: unknown): unknown =>
    typeof value === 'string' ? (matrixRows(value) ?? splitItems(value)) : value;
  return normalised(
    split,
    list(
      z.preprocess((word) => (typeof word === 'number' ? String(word) : word), text()),
      min,
      max,
    ),
  );
}

/** A list of numbers and ranges, which may also be written as one text. */
export function numbers(
  item: z.ZodType<number>,
  max: number,
): z.ZodType<number[], number | string | readonly (number | string)[]> {
  const itemsOf = (value: unknown): unknown[] =>
    [value].flat().flatMap((one) => (typeof one === 'string' ? splitList(one) : [one]));
  return normalised((value) => (value === undefined ? value : expandRanges(itemsOf(value))), list(item, 1, max));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function notAnObject({ input }: { input?: unknown }): string {
  return `${quote(input)} is not an object. Write { "key": value, ... }.`;
}

const schemas = new WeakMap<Fields, z.ZodType>();

/** Checks an object against its fields and fills in their defaults. Throws an InputError with every problem. */
export function parseFields<Shape extends Fields>(fields: Shape, value: unknown): Parsed<Shape> {
  const schema = schemas.get(fields) ?? z.strictObject(fields);
  schemas.set(fields, schema);
  const outcome = schema.safeParse(value);
  if (outcome.success) return outcome.data as Parsed<Shape>;
  const known = Object.keys(fields);
  throw new InputError(
    outcome.error.issues.flatMap((issue) => {
      const path = issue.path.reduce<string>(joinPath, '');
      if (!isRecord(value)) return { path, message: notAnObject({ input: value }) };
      if (issue.code !== 'unrecognized_keys') return { path, message: issue.message };
      return issue.keys.map((key) => {
        const remedy = known.length > 0 ? suggestion(key, known) : 'There are no options here: remove it.';
        return {
          path: joinPath(path, key),
          message: `the key ${quote(key)} (set to ${quote(value[key])}) is unknown. ${remedy}`,
        };
      });
    }),
  );
}

export function areEqual(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
