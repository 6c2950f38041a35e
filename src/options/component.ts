import { refuse, within } from './errors.ts';
import { areEqual, isRecord, parseFields, spelledLike, type Fields, type Parsed } from './fields.ts';
import { listed, quote, suggestion } from './phrases.ts';
import { SYNONYMS } from './synonyms.ts';

/** A block or a measure as it stands in a result: its type, and every option. */
export interface Settings {
  readonly type: string;
  readonly [option: string]: unknown;
}

/** What is built may name the values that it gave to options whose default depends on the rest of the link. */
export interface Built {
  readonly derived?: Readonly<Record<string, unknown>>;
  /** For each option that has no effect here, the reason. An experiment is refused where none of its curves has a use for a given value. */
  readonly unused?: Readonly<Record<string, string | false | undefined>>;
}

/** A kind of block or measure. Forms, help and the reference table all come from `help` and `options`. */
export interface Component<
  Context,
  Product extends Built,
  Type extends string = string,
  Shape extends Fields = Fields,
> {
  readonly type: Type;
  readonly help: string;
  readonly options: Shape;
  /** Spells out a value that stands for several options, as the profile "EVA70" does. */
  readonly longhand?: (given: Record<string, unknown>) => Record<string, unknown>;
  /** Refuses, with the option's name, whatever cannot work in this context. */
  build(options: Parsed<Shape>, context: Context): Product;
}

/** Gives a function that defines components of one family, and keeps the types of their names and options. */
export function family<Context, Product extends Built>() {
  return <const Type extends string, Shape extends Fields>(
    component: Component<Context, Product, Type, Shape>,
  ): Component<Context, Product, Type, Shape> => component;
}

/** A bare name is short for `{ "type": name }`. */
export function longForm(written: unknown): Record<string, unknown> {
  return isRecord(written) ? written : { type: written };
}

/** The kind that a user's word names. Refuses any other word. */
export function kindNamed<Kind extends { readonly type: string }>(kinds: readonly Kind[], word: unknown): Kind {
  const types = kinds.map(({ type }) => type);
  const named = spelledLike(word, types);
  return (
    kinds.find(({ type }) => type === named) ??
    refuse('', `${quote(word)} is unknown. ${suggestion(word, types, SYNONYMS)}`)
  );
}

/** An option that was given another value than its default, and that has no effect. */
export interface Ignored {
  /** The keys down to the option. */
  readonly keys: readonly (string | number)[];
  /** Completes "has no effect, since". */
  readonly reason: string;
}

/** The same options, as seen from the object that holds their block under a key. */
export function ignoredUnder(key: string | number, ignored: readonly Ignored[]): Ignored[] {
  return ignored.map(({ keys, reason }) => ({ keys: [key, ...keys], reason }));
}

export interface BuiltComponent<Product> {
  readonly product: Product;
  readonly settings: Settings;
  readonly ignored: readonly Ignored[];
}

/** Builds the component that a user wrote. Without a type it is the first of its kinds. */
export function buildComponent<Context, Product extends Built>(
  kinds: readonly Component<Context, Product>[],
  written: unknown,
  context: Context,
): BuiltComponent<Product> {
  const { type = kinds[0].type, ...keys } = longForm(written);
  const given = Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
  const kind = within(isRecord(written) ? 'type' : '', () => kindNamed(kinds, type));

  for (const [name, value] of Object.entries(given)) {
    const owners = kinds.filter((other) => Object.hasOwn(other.options, name)).map((other) => `"${other.type}"`);
    if (owners.length > 0 && !Object.hasOwn(kind.options, name))
      refuse(
        name,
        `the key ${quote(name)} (set to ${quote(value)}) is unknown to "${kind.type}". Remove it, or choose the type ${listed(owners, 'or')}.`,
      );
  }

  const options = parseFields(kind.options, kind.longhand?.(given) ?? given);
  const product = kind.build(options, context);
  const values = Object.keys(kind.options).map((name) => [name, product.derived?.[name] ?? options[name]] as const);
  const isDefault = (name: string): boolean => areEqual(options[name], kind.options[name].safeParse(undefined).data);
  return {
    product,
    ignored: Object.entries(product.unused ?? {}).flatMap(([name, reason]) =>
      reason && !isDefault(name) ? { keys: [name], reason } : [],
    ),
    settings: { type: kind.type, ...Object.fromEntries(values.filter(([, value]) => value !== undefined)) },
  };
}
