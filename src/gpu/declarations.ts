import type { Binding, Declaration, Module } from './wgsl.ts';

export const IDENTIFIER = /(?<![\w.@])[A-Za-z_]\w*/g;
/** A declaration starts at the start of a line, after any lines of attributes. */
const DECLARATION = /^(?:@.*\n)*(?:fn|const|alias|struct|var<\w+>) (\w+)/gm;
const MOST_PARSED = 1024;

const parsed = new Map<string, ReadonlyMap<string, string>>();

/** The text of each of a module's functions, constants, types and variables, without comments. */
export function declarationsOf({ source }: Module): ReadonlyMap<string, string> {
  const known = parsed.get(source);
  if (known) return known;

  const bare = source.replace(/ *\/\/.*|^extern [^;]*;/gm, '').replace(/\n\s*\n/g, '\n');
  const starts = [...bare.matchAll(DECLARATION)];
  const texts = new Map(starts.map((start, i) => [start[1], bare.slice(start.index, starts.at(i + 1)?.index).trim()]));
  if (parsed.size >= MOST_PARSED) parsed.clear();
  parsed.set(source, texts);
  return texts;
}

/** What a function reaches, from which the scheduler judges what it costs to fuse. */
export interface Reach {
  readonly bindings: readonly Binding[];
  /** The length of its text and that of all it calls, a rough measure of its work. */
  readonly characters: number;
}

export function reachOf(root: Declaration): Reach {
  const seen = new Map<Module, Set<string>>();
  const bindings: Binding[] = [];
  let characters = 0;
  const visit = (module: Module, name: string): void => {
    const names = seen.get(module) ?? new Set();
    if (names.has(name)) return;
    seen.set(module, names.add(name));

    const text = declarationsOf(module).get(name);
    characters += text?.length ?? 0;
    for (const used of text?.match(IDENTIFIER) ?? []) visit(module, used);
    const external = text === undefined ? module.externals[name] : undefined;
    if (typeof external !== 'object') return;
    if (external.kind === 'declaration') visit(external.module, external.name);
    if (external.kind === 'binding') bindings.push(external);
  };
  visit(root.module, root.name);
  return { bindings, characters };
}

/** How many buffers, tables aside, a function reaches. */
export function buffersOf(root: Declaration): number {
  const arrays = reachOf(root).bindings.map(({ storage }) => storage);
  return new Set(arrays.filter(({ role }) => role !== 'table')).size;
}
