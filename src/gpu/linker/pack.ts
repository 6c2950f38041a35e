import type { ElementType, Storage } from '../wgsl.ts';

/** WebGPU's default limit on the storage buffers of a kernel. */
export const MAX_BINDINGS = 8;

export type Bindings = Map<Storage, { name: string; writable: boolean; element?: ElementType }>;

/** Rewrites each `array[index]` in a shader's text, also within an index. */
export function rewriteIndices(text: string, array: string, rewrite: (index: string) => string): string {
  const start = text.indexOf(`${array}[`);
  if (start < 0) return text;
  const open = start + array.length + 1;
  let close = open;
  for (let depth = 1; depth > 0; close++) depth += Number(text[close] === '[') - Number(text[close] === ']');
  const access = rewrite(rewriteIndices(text.slice(open, close - 1), array, rewrite));
  return text.slice(0, start) + access + rewriteIndices(text.slice(close), array, rewrite);
}

/** Joins a kernel's tables of each type into one, in its bindings and in its text. `prefix` comes before a binding's name. */
export function packTables(bindings: Bindings, text: string, prefix: string): string {
  let packed = text;
  const tables = [...bindings].filter(([{ role }]) => role === 'table');
  [...new Set(tables.map(([{ element }]) => element))].forEach((element, i) => {
    const name = `tables_${i}`;
    const words: Uint32Array[] = [];
    let length = 0;
    for (const [table, binding] of tables.filter(([other]) => other.element === element)) {
      packed = rewriteIndices(packed, prefix + binding.name, (index) => `${prefix}${name}[${length}u + u32(${index})]`);
      words.push(new Uint32Array(table.contents?.buffer ?? []));
      length += table.length;
      bindings.delete(table);
    }
    const contents = new Uint32Array(words.reduce((total, part) => total + part.length, 0));
    words.reduce((at, part) => (contents.set(part, at), at + part.length), 0);
    bindings.set({ role: 'table', element, length, contents }, { name, writable: false });
  });
  return packed;
}
