// Shaders as WESL's parser reads them. They have one attribute that WGSL lacks: an array stays in registers only if every
// index into it is a constant, so shaders mark such loops and the linker writes them out.
//   @unroll        writes the loop out.
//   @unroll(FLAG)  does so where the linked FLAG is true.

import { childElems, parseSrcModule, throwOnParseError, type AbstractElem, type ForElem } from 'wesl/core';
import type { Externals } from '../wgsl.ts';

/** An element of the parser's tree that stands in the text. */
export type Syntax = Extract<AbstractElem, { start: number }>;

/** A dispatch has under 2^31 frames, which no compiler can know. */
const OPAQUE_ZERO: readonly Piece[] = [' + (', { name: 'batch' }, '.frames >> 31u)'];
const MOST_PARSED = 1024;

interface Loop {
  /** Up to the end of the condition; from there to the body; and the body. */
  readonly parts: readonly [readonly Piece[], readonly Piece[], readonly Piece[]];
  /** The loop's own variable, where its condition bounds one. */
  readonly counter?: string;
  readonly unroll?: { readonly flag?: string; readonly first: number; readonly bound: string };
}

/** Plain text, a name that is not local to its function, or a loop. */
type Piece = string | { readonly name: string } | Loop;

/** A function, constant, type or variable of a module. */
export interface Declared {
  readonly syntax: Syntax;
  readonly pieces: readonly Piece[];
}

/** The top-level declarations of some WGSL. */
export function parse(src: string): readonly Syntax[] {
  const tree = parseSrcModule({ modulePath: 'package::shader', debugFilePath: 'shader', src });
  throwOnParseError(tree);
  return tree.moduleElem.decls as Syntax[];
}

/** The name that an element declares, if it declares one. */
export function declaredName(element: Syntax): string | undefined {
  const name = 'name' in element && typeof element.name === 'object' ? element.name : undefined;
  const declaration = name?.kind === 'typeDecl' ? name.decl : name;
  return declaration && 'ident' in declaration ? declaration.ident.originalName : undefined;
}

function childrenOf(element: Syntax): Syntax[] {
  if (element.kind === 'attribute')
    return element.attribute.kind === '@attribute' ? (element.attribute.params ?? []) : [];
  return (childElems(element) as Syntax[]).toSorted((a, b) => a.start - b.start);
}

function loopOf(loop: ForElem, text: string, outer: ReadonlySet<string>): Loop {
  const { init, condition, update, body } = loop;
  const locals = new Set(outer);
  const between = (from: number, to: number, elements: readonly (Syntax | null | undefined)[]): Piece[] =>
    piecesBetween(
      text,
      [from, to],
      elements.flatMap((element) => element ?? []),
      locals,
    );
  const attribute = loop.attributes?.at(0);
  const middle = condition?.end ?? body.start;
  const parts = [
    between(attribute?.end ?? loop.start, middle, [init, condition]),
    between(middle, body.start, [update]),
    between(body.start, body.end, [body]),
  ] as const;

  const textOf = ({ start, end }: Syntax): string => text.slice(start, end);
  const counts =
    init?.kind === 'var' && condition?.kind === 'binary-expression' && /^<=?$/.test(condition.operator.value);
  const counter = counts && textOf(condition.left) === declaredName(init) ? textOf(condition.left) : undefined;
  if (attribute?.attribute.kind !== '@attribute') return { parts, counter };

  if (!counts || condition.operator.value !== '<' || init.init?.kind !== 'literal' || update?.kind !== 'increment')
    throw new Error(`"${text.slice(loop.start, body.start)}" is not of the form for (var i = 0u; i < COUNT; i++).`);
  const flag = attribute.attribute.params?.map(textOf).at(0);
  return { parts, counter, unroll: { flag, first: parseInt(init.init.value), bound: textOf(condition.right) } };
}

/** The pieces of a stretch of text in which some elements lie. What each declares joins `locals` for those after it. */
function piecesBetween(
  text: string,
  [from, to]: readonly [number, number],
  elements: readonly Syntax[],
  locals: Set<string>,
): Piece[] {
  const pieces: Piece[] = [];
  let done = from;
  const replace = (start: number, end: number, ...by: Piece[]): void => {
    pieces.push(text.slice(done, start), ...by);
    done = end;
  };
  const visit = (element: Syntax, scope: Set<string>): void => {
    const { kind, start, end } = element;
    if (kind === 'for') return replace(start, end, loopOf(element, text, scope));
    if (kind === 'ref' || kind === 'decl') {
      const name = element.ident.originalName;
      if (element.ident.kind === 'decl' ? element.ident.isGlobal : !scope.has(name)) replace(start, end, { name });
      return;
    }
    if (kind === 'while' || kind === 'loop')
      return replace(start, end, { parts: [[], [], piecesBetween(text, [start, end], childrenOf(element), scope)] });

    const inner = kind === 'block' || kind === 'fn' ? new Set(scope) : scope;
    const first = pieces.length;
    for (const child of childrenOf(element)) visit(child, inner);
    // WGSL zeroes a variable each time that a loop declares it, but Dawn, as of webgpu 0.6.2, zeroes an array only once.
    if (kind === 'var' && !element.init && element.name.typeRef) {
      const { typeRef } = element.name;
      replace(typeRef.end, typeRef.end);
      pieces.push(' = ', ...pieces.slice(first + 1), '()');
    }
    if (['var', 'let', 'const', 'param'].includes(kind)) scope.add(declaredName(element) ?? '');
  };
  for (const element of elements) visit(element, locals);
  return [...pieces, text.slice(done, to)];
}

const parsed = new Map<string, ReadonlyMap<string, Declared>>();

/** What a source declares, by name. */
export function declarationsOf(source: string): ReadonlyMap<string, Declared> {
  const known = parsed.get(source);
  if (known) return known;

  const text = source.replace(/ *\/\/.*|^(@\w+ )?extern [^;]*;/gm, '').replace(/\n\s*\n/g, '\n');
  const declarations = new Map(
    parse(text).map((syntax) => [
      declaredName(syntax) ?? '',
      { syntax, pieces: piecesBetween(text, [syntax.start, syntax.end], [syntax], new Set()) },
    ]),
  );
  if (parsed.size >= MOST_PARSED) parsed.clear();
  parsed.set(source, declarations);
  return declarations;
}

/** How a declaration is written out. */
export interface Spelling {
  readonly externals: Externals;
  readonly rename: (name: string) => string;
  /** Called for each loop that is not unrolled. With true, its count is hidden from the compiler. */
  readonly keepsRolled: () => boolean;
}

/** The text of a declaration, in which each `@unroll` loop is a row of blocks that have its counter as a constant. */
export function spelled(pieces: readonly Piece[], spelling: Spelling): string {
  const { externals, rename, keepsRolled } = spelling;
  const spell = (piece: Piece): string => {
    if (typeof piece === 'string') return piece;
    if ('name' in piece) return rename(piece.name);

    const { parts, counter, unroll } = piece;
    if (!unroll || (unroll.flag && !externals[unroll.flag]))
      return spelled(
        [...parts[0], ...(keepsRolled() && counter ? OPAQUE_ZERO : []), ...parts[1], ...parts[2]],
        spelling,
      );

    const end = /^\d+u$/.test(unroll.bound) ? parseInt(unroll.bound) : externals[unroll.bound];
    if (typeof end !== 'number')
      throw new Error(`The bound of an @unroll loop, ${unroll.bound}, is not a linked number.`);
    const body = end > unroll.first ? spelled(parts[2], spelling).slice(1) : '';
    let copies = '';
    for (let value = unroll.first; value < end; value++) copies += `{ const ${counter} = ${value}u;${body}`;
    return copies;
  };
  return pieces.map(spell).join('');
}
