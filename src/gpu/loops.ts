// WGSL cannot tell a compiler whether to unroll a loop, so shaders mark their loops and the linker rewrites them.
//   @unroll        writes the loop out. An array stays in registers only if every index into it is a constant.
//   @rolled        keeps it a loop on a software adapter, which takes some 15 ms to compile each access to a buffer.
//   @unroll(FLAG)  is the first where the linked FLAG is true, and the second where it is false.
//   @rolled(FLAG)  is the second where FLAG is true, and otherwise leaves the loop to the compiler.

const UNROLLED = /@unroll(?:\((\w+)\))?\s+(for \(var (\w+) = (\d+)u; \3 < (\w+); \3\+\+\) \{)/;
const ROLLED = /@rolled\s+(for \([^;]+; \w+ <=? [^;]+);/g;
/** A dispatch has under 2^31 frames, which no compiler can know. */
const OPAQUE_ZERO = '(batch.frames >> 31u)';

function closingBrace(source: string, from: number): number {
  let depth = 1;
  for (let at = from; at < source.length; at++) {
    if (source[at] === '{') depth++;
    if (source[at] === '}' && --depth === 0) return at;
  }
  throw new Error('An @unroll loop has no closing brace.');
}

/** Writes out each `@unroll for (var i = 0u; i < COUNT; i++) { ... }` as blocks in which `i` is a constant. */
export function unroll(source: string, constants: Readonly<Record<string, unknown>>): string {
  const loop = UNROLLED.exec(source);
  if (!loop) return source.replace(/@rolled\((\w+)\) /g, (_, flag: string) => (constants[flag] ? '@rolled ' : ''));

  const [whole, , header, variable, first, bound] = loop;
  const flag = loop.at(1);
  const [before, start] = [unroll(source.slice(0, loop.index), constants), loop.index + whole.length];
  if (flag && !constants[flag]) return `${before}@rolled ${header}${unroll(source.slice(start), constants)}`;

  const count = /^\d+u$/.test(bound) ? parseInt(bound) : constants[bound];
  if (typeof count !== 'number') throw new Error(`The bound of an @unroll loop, ${bound}, is not a linked number.`);
  const end = closingBrace(source, start);
  const body = unroll(source.slice(start, end), constants);
  let copies = '';
  for (let value = Number(first); value < count; value++) copies += `{ const ${variable} = ${value}u;${body}}`;
  return before + copies + unroll(source.slice(end + 1), constants);
}

/** Hides the trip count of each `@rolled` loop from a software adapter. A GPU's compiler is left to decide. */
export function keepRolled(source: string, software: boolean): string {
  return source.replace(ROLLED, software ? `$1 + ${OPAQUE_ZERO};` : '$1;');
}
