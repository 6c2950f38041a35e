import type { Declaration, Module, Storage } from './wgsl.ts';

export const IDENTIFIER = /(?<![\w.@])[A-Za-z_]\w*/g;
/** A declaration starts at the start of a line, after any lines of attributes. */
const DECLARATION = /^(?:@.*\n)*(?:fn|const|alias|struct|var<\w+>) (\w+)/gm;
const MOST_PARSED = 1024;

const parsed = new Map<string, ReadonlyMap<string, string>>();

/** The text of each of a module's functions, constants, types and variables, without comments. */
export function declarationsOf({ source }: Module): ReadonlyMap<string, string> {
  const known = parsed.get(source);
  if (known) return known;

  const bare = source.replace(/ *\/\/.*/g, '').replace(/\n\s*\n/g, '\n');
  const starts = [...bare.matchAll(DECLARATION)];
  const texts = new Map(starts.map((start, i) => [start[1], bare.slice(start.index, starts.at(i + 1)?.index).trim()]));
  if (parsed.size >= MOST_PARSED) parsed.clear();
  parsed.set(source, texts);
  return texts;
}

/** How many buffers, tables aside, a function reaches. */
export function buffersOf(root: Declaration): number {
  const seen = new Map<Module, Set<string>>();
  const buffers = new Set<Storage>();
  const visit = (module: Module, name: string): void => {
    const names = seen.get(module) ?? new Set();
    if (names.has(name)) return;
    seen.set(module, names.add(name));

    const text = declarationsOf(module).get(name);
    for (const used of text?.match(IDENTIFIER) ?? []) visit(module, used);
    const external = text === undefined ? module.externals[name] : undefined;
    if (typeof external !== 'object') return;
    if (external.kind === 'declaration') visit(external.module, external.name);
    if (external.kind === 'binding' && external.storage.role !== 'table') buffers.add(external.storage);
  };
  visit(root.module, root.name);
  return buffers.size;
}
