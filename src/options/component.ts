import { refuse } from './errors.ts';
import { isRecord, parseFields, spelledLike, type Fields, type Parsed } from './fields.ts';
import { quote, suggestion } from './phrases.ts';

/** A block or a measure as it stands in a result: its type, and every option. */
export interface Settings {
  readonly type: string;
  readonly [option: string]: unknown;
}

/** What is built may name the values that it gave to options whose default depends on the rest of the link. */
export interface Built {
  readonly derived?: Readonly<Record<string, unknown>>;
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
  /** Refuses, with the option's name, whatever cannot work in this context. */
  build(options: Parsed<Shape>, context: Context): Product;
}

/** How a user writes one of a list of components. */
export type Written<Kinds extends readonly unknown[]> = WrittenOne<Kinds[number]>;
type WrittenOne<Kind> = Kind extends { type: infer Type; options: infer Shape extends Fields }
  ? Type | ({ type?: Type } & Partial<Parsed<Shape>>)
  : never;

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

/** Builds the component that a user wrote. Without a type it is the first of its kinds. */
export function buildComponent<Context, Product extends Built>(
  kinds: readonly Component<Context, Product>[],
  written: unknown,
  context: Context,
): { product: Product; settings: Settings } {
  const { type = kinds[0].type, ...given } = longForm(written);
  const types = kinds.map((kind) => kind.type);
  const kind = kinds.find((candidate) => candidate.type === spelledLike(type, types));
  if (!kind) refuse(isRecord(written) ? 'type' : '', `${quote(type)} is unknown. ${suggestion(type, types)}`);

  const options = parseFields(kind.options, given);
  const product = kind.build(options, context);
  const values = Object.keys(kind.options).map((name) => [name, product.derived?.[name] ?? options[name]] as const);
  return {
    product,
    settings: { type: kind.type, ...Object.fromEntries(values.filter(([, value]) => value !== undefined)) },
  };
}
