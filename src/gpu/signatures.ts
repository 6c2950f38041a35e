// A shader states what it takes from outside, and the linker holds each external to that:
//   extern fn load(row: u32, index: u32) -> vec2f;
//   extern const LANES, TEAMS: u32;
//   extern var roots: array<vec2f>;      a buffer, uniforms, another module's variable, or a constant
//   extern alias Check;
// A type that is left out may be any. The lengths of arrays are left to the WGSL compiler.

import { declarationsOf } from './declarations.ts';
import type { External, Module } from './wgsl.ts';

export interface Signature {
  readonly kind: 'fn' | 'const' | 'var' | 'alias';
  /** Of a function, its parameters and its result. */
  readonly type?: string;
}

const EXTERN = /^extern (fn|const|var|alias) ([\w,\s]+)([^;]*);/gm;

const parsed = new Map<string, ReadonlyMap<string, Signature>>();

/** What a source declares as external, by name. */
export function externsOf(source: string): ReadonlyMap<string, Signature> {
  const known = parsed.get(source);
  if (known) return known;
  const externs = [...source.matchAll(EXTERN)].flatMap(([, kind, names, type]) =>
    names
      .split(',')
      .map((name) => [name.trim(), { kind, type: type.replace(/^:/, '').trim() || undefined } as Signature] as const),
  );
  // Generated sources have none, and there is no end to their number.
  if (externs.length > 0) parsed.set(source, new Map(externs));
  return parsed.get(source) ?? new Map();
}

/** What a name stands for in the end, where it may be an external of an external. */
function homeOf(module: Module, name: string): { module: Module; text?: string } {
  const [text, external] = [declarationsOf(module).get(name), module.externals[name]];
  const isPassedOn = text === undefined && typeof external === 'object' && external.kind === 'declaration';
  return isPassedOn ? homeOf(external.module, external.name) : { module, text };
}

/** A type with no aliases, no lengths of arrays, no names of parameters and no spaces. */
function plainType(type: string, module: Module): string {
  let plain = type
    .replace(/\w+:|\s/g, '')
    .replace(/atomic<(\w+)>/g, 'atomic_$1')
    .replace(/,\)/, ')');
  for (let before; plain !== before;) [before, plain] = [plain, plain.replace(/array<([\w[\]]+)(,[^<>]*)?>/, '[$1]')];
  return plain.replace(/\b[A-Z]\w*/g, (name) => {
    const { module: home, text = '' } = homeOf(module, name);
    const aliased = /^alias \w+ = (.*);/.exec(text)?.[1];
    return aliased ? plainType(aliased, home) : (/^struct (\w+)/.exec(text)?.[1] ?? name);
  });
}

/** The signature of what a module is given, and the module whose names its type uses. */
function signatureOf(external: External): Signature & { home?: Module } {
  if (typeof external !== 'object') return { kind: 'const', type: typeof external === 'number' ? 'u32' : 'bool' };
  if (external.kind === 'constant') return { kind: 'const', type: external.type };
  if (external.kind === 'uniforms') return { kind: 'var' };
  if (external.kind === 'binding') {
    const { type } = external.element ?? external.storage.element;
    return { kind: 'var', type: `array<${type === 'atomic' ? 'atomic<u32>' : type}>` };
  }
  const { module, name } = external;
  const text = declarationsOf(module).get(name);
  if (text === undefined) return signatureOf(module.externals[name]);
  const [, keyword, type] = /^(fn|const|var|alias|struct)(?:<\w+>)? \w+:? ?([^{=;]*)/.exec(text) ?? [];
  return {
    kind: keyword === 'struct' ? 'alias' : (keyword as Signature['kind']),
    type: type.trim() || undefined,
    home: module,
  };
}

function spelled(name: string, { kind, type }: Signature): string {
  return `${kind} ${name}${kind === 'fn' || !type ? '' : ': '}${type ?? ''}`;
}

/** Throws unless a module's external is what its source declares, if it declares it. */
export function checkExternal(module: Module, name: string): void {
  const wanted = externsOf(module.source).get(name);
  if (!wanted) return;
  const shader = `The shader "${module.source.slice(3, module.source.indexOf('\n'))}" takes ${spelled(name, wanted)}`;
  if (!Object.hasOwn(module.externals, name)) throw new Error(`${shader}, and is not given it.`);
  const given = signatureOf(module.externals[name]);
  const typesFit =
    !wanted.type ||
    !given.type ||
    wanted.type === given.type ||
    plainType(wanted.type, module) === plainType(given.type, given.home ?? module);
  const kindsFit = wanted.kind === given.kind || (wanted.kind === 'var' && given.kind === 'const');
  if (!kindsFit || !typesFit) throw new Error(`${shader}, and is given ${spelled(name, given)}.`);
}
