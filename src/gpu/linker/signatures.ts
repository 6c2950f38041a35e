// A shader states what it takes from outside, and the linker holds each external to that:
//   extern fn load(row: u32, index: u32) -> vec2f;
//   @reread extern fn taps(row: u32, index: u32) -> vec2f;     a signal of which it reads each element many times
//   extern const LANES, TEAMS: u32;
//   extern var roots: array<vec2f>;                            a buffer, uniforms, another module's variable, or a constant
//   extern alias Check;
// A type that is left out may be any. The lengths of arrays are left to the WGSL compiler.

import type { Declaration, External, Module } from '../wgsl.ts';
import { declarationsOf, declaredName, parse, type Syntax } from './syntax.ts';

type Kind = 'fn' | 'const' | 'var' | 'alias';

/** What a shader says of one of its externals. */
export interface Extern {
  readonly kind: Kind;
  /** The extern, parsed as a WGSL declaration. */
  readonly syntax: Syntax;
  readonly reread: boolean;
}

const EXTERN = /^(@reread )?extern (fn|const|var|alias) ([\w,\s]+)([^;]*);/gm;
const KINDS: Partial<Record<Syntax['kind'], Kind>> = { fn: 'fn', const: 'const', gvar: 'var' };

const parsed = new Map<string, ReadonlyMap<string, Extern>>();

/** What a source declares as external, by name. */
export function externsOf(source: string): ReadonlyMap<string, Extern> {
  const known = parsed.get(source);
  if (known) return known;
  const externs = [...source.matchAll(EXTERN)].flatMap(([, reread, kind, names, type]) =>
    names.split(',').map((name) => {
      const [syntax] = parse(kind === 'fn' ? `fn ${name}${type} {}` : `override ${name}${type};`);
      return [name.trim(), { kind: kind as Kind, syntax, reread: Boolean(reread) }] as const;
    }),
  );
  // Generated sources have none, and there is no end to their number.
  if (externs.length > 0) parsed.set(source, new Map(externs));
  return parsed.get(source) ?? new Map();
}

/** Where a name is finally declared, through any chain of externals. */
function homeOf({ module, name }: Pick<Declaration, 'module' | 'name'>): { module: Module; syntax?: Syntax } {
  const [syntax, external] = [declarationsOf(module.source).get(name)?.syntax, module.externals[name]];
  return !syntax && typeof external === 'object' && external.kind === 'declaration'
    ? homeOf(external)
    : { module, syntax };
}

/** The type of a declaration, with no aliases and no lengths of arrays. It is empty where it is left to be inferred. */
function typeOf(element: Syntax | undefined, module: Module): string {
  switch (element?.kind) {
    case 'fn': {
      const result = element.returnType ? ` -> ${typeOf(element.returnType, module)}` : '';
      return `(${element.params.map((parameter) => typeOf(parameter, module)).join(', ')})${result}`;
    }
    case 'param':
    case 'const':
    case 'override':
    case 'gvar':
      return typeOf(element.name.typeRef, module);
    case 'ref':
    case 'type': {
      const name = (element.kind === 'ref' ? element.ident : element.name).originalName;
      const home = homeOf({ module, name });
      if (home.syntax?.kind === 'alias') return typeOf(home.syntax.typeRef, home.module);
      const parameters = ((element.kind === 'type' && element.templateParams) || []).slice(
        0,
        name === 'array' ? 1 : undefined,
      );
      const inner = parameters.map((parameter) => typeOf(parameter, module)).join(', ');
      return inner ? `${name}<${inner}>` : ((home.syntax && declaredName(home.syntax)) ?? name);
    }
    default:
      return '';
  }
}

function parameterNames(syntax: Syntax | undefined): string[] {
  return syntax?.kind === 'fn' ? syntax.params.flatMap((parameter) => declaredName(parameter) ?? []) : [];
}

/** The names of a function's parameters, as its module declares or expects it. */
export function parametersOf({ module, name }: Pick<Declaration, 'module' | 'name'>): string[] {
  return parameterNames((declarationsOf(module.source).get(name) ?? externsOf(module.source).get(name))?.syntax);
}

/** The kind and the type of what a module is given. A signal can be read by any number of indices. */
function signatureOf(external: External, indices: number): readonly [Kind, string] {
  if (typeof external !== 'object') return ['const', typeof external === 'number' ? 'u32' : 'bool'];
  switch (external.kind) {
    case 'constant':
      return ['const', external.type];
    case 'uniforms':
      return ['var', ''];
    case 'signal':
      return ['fn', `(${new Array<string>(indices).fill('u32').join(', ')}) -> ${external.element}`];
    case 'binding': {
      const { type } = external.element ?? external.storage.element;
      return ['var', `array<${type === 'atomic' ? 'atomic<u32>' : type}>`];
    }
    case 'declaration': {
      const { module, name } = external;
      const syntax = declarationsOf(module.source).get(name)?.syntax;
      return syntax
        ? [KINDS[syntax.kind] ?? 'alias', typeOf(syntax, module)]
        : signatureOf(module.externals[name], indices);
    }
  }
}

/** How an error names a module: by its first line. */
export function titleOf({ source }: Module): string {
  return `The shader "${source.slice(3, source.indexOf('\n'))}"`;
}

/** Throws unless a module's external is what its source declares, if it declares it. */
export function checkExternal(module: Module, name: string): void {
  const wanted = externsOf(module.source).get(name);
  if (!wanted) return;
  const written = (kind: Kind, type: string): string => `${kind} ${name}${kind === 'fn' || !type ? '' : ': '}${type}`;
  const wantedType = typeOf(wanted.syntax, module);
  const takes = `${titleOf(module)} takes ${written(wanted.kind, wantedType)}`;
  if (!Object.hasOwn(module.externals, name)) throw new Error(`${takes}, and is not given it.`);

  const [kind, type] = signatureOf(module.externals[name], Math.max(2, parameterNames(wanted.syntax).length));
  const kindsFit = wanted.kind === kind || (wanted.kind === 'var' && kind === 'const');
  if (!kindsFit || (wantedType && type && wantedType !== type))
    throw new Error(`${takes}, and is given ${written(kind, type)}.`);
}
