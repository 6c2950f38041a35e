import type { Settings } from './component.ts';
import type { Fields, Parsed, Unparsed } from './fields.ts';

// The TypeScript types of blocks and measures, derived from the options of a list of components.

interface Kind {
  readonly type: string;
  readonly options: Fields;
}

/** The names of the options of any of the kinds. */
export type OptionName<Kinds extends Kind> = Kinds extends unknown ? keyof Kinds['options'] & string : never;

/** Forbids the options that only the other kinds have. */
type Foreign<One extends Kind, All extends Kind> = Partial<
  Record<Exclude<OptionName<All>, OptionName<One>>, undefined>
>;

/** Zod gives an object without fields an index signature, which would forbid `type`. */
type Own<One extends Kind, Values> = [OptionName<One>] extends [never] ? object : Readonly<Values>;

type Options<One extends Kind, All extends Kind> = Own<One, Unparsed<One['options']>> & Foreign<One, All>;

/** A kind by name: with its options, or bare if it requires none. */
type Named<One extends Kind, All extends Kind> = One extends unknown
  ? | (Partial<Options<One, All>> extends Options<One, All> ? One['type'] : never)
    | ({ readonly type: One['type'] } & Options<One, All>)
  : never;

/** A string would pass for an object whose keys are all optional, but for its `charAt`. */
interface Untyped<One extends Kind> {
  readonly type?: One['type'];
  readonly charAt?: undefined;
}

/** How a user writes one of a list of components. Without a type it is the first. */
export type Written<Kinds extends readonly Kind[]> =
  Named<Kinds[number], Kinds[number]> | (Untyped<Kinds[0]> & Options<Kinds[0], Kinds[number]>);

/** A change to a component that is given elsewhere, and so needs neither its type nor its required options. */
export type Changed<Kinds extends readonly Kind[], One extends Kind = Kinds[number]> = One extends unknown
  ? One['type'] | (Untyped<One> & Partial<Options<One, Kinds[number]>>)
  : never;

/** One of a list of components as it stands in a result, with its defaults filled in. */
export type Filled<Kinds extends readonly Kind[], One extends Kind = Kinds[number]> = One extends unknown
  ? { readonly type: One['type'] } & Own<One, Parsed<One['options']>> & Foreign<One, Kinds[number]> & Settings
  : never;
