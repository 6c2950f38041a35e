const LOOP = /@unroll\s+for \(var (\w+) = (\d+)u; \1 < (\w+); \1\+\+\) \{/;

function closingBrace(source: string, from: number): number {
  let depth = 1;
  for (let at = from; at < source.length; at++) {
    if (source[at] === '{') depth++;
    if (source[at] === '}' && --depth === 0) return at;
  }
  throw new Error('An @unroll loop has no closing brace.');
}

/**
 * Writes out each `@unroll for (var i = 0u; i < COUNT; i++) { ... }` as blocks in which `i` is a constant.
 * An array stays in registers only if every index into it is constant, and WGSL has no way to ask for that.
 */
export function unroll(source: string, constants: Readonly<Record<string, unknown>>): string {
  const loop = LOOP.exec(source);
  if (!loop) return source;
  const [header, variable, first, bound] = loop;
  const count = /^\d+u$/.test(bound) ? parseInt(bound) : constants[bound];
  if (typeof count !== 'number') throw new Error(`The bound of an @unroll loop, ${bound}, is not a linked number.`);

  const start = loop.index + header.length;
  const end = closingBrace(source, start);
  const body = unroll(source.slice(start, end), constants);
  let copies = '';
  for (let value = Number(first); value < count; value++) copies += `{ const ${variable} = ${value}u;${body}}`;
  return source.slice(0, loop.index) + copies + unroll(source.slice(end + 1), constants);
}
