// WGSL cannot tell a compiler whether to unroll a loop. An array stays in registers only if every index into it is a
// constant, so shaders mark such loops and the linker writes them out.
//   @unroll        writes the loop out.
//   @unroll(FLAG)  does so where the linked FLAG is true.

const UNROLLED = /@unroll(?:\((\w+)\))?\s+(for \(var (\w+) = (\d+)u; \3 < (\w+); \3\+\+\) \{)/;
/** A counting loop, up to the end of its bound. */
const COUNTING = /(for \(var (\w+) = [^;]+; \2 <=? [^;&|]+);/g;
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
  if (!loop) return source;

  const [whole, , header, variable, first, bound] = loop;
  const flag = loop.at(1);
  const [before, start] = [source.slice(0, loop.index), loop.index + whole.length];
  if (flag && !constants[flag]) return before + header + unroll(source.slice(start), constants);

  const count = /^\d+u$/.test(bound) ? parseInt(bound) : constants[bound];
  if (typeof count !== 'number') throw new Error(`The bound of an @unroll loop, ${bound}, is not a linked number.`);
  const end = closingBrace(source, start);
  const body = unroll(source.slice(start, end), constants);
  let copies = '';
  for (let value = Number(first); value < count; value++) copies += `{ const ${variable} = ${value}u;${body}}`;
  return before + copies + unroll(source.slice(end + 1), constants);
}

/** Hides the trip count of every other loop. A software adapter would write some out, and takes 15 ms to compile each access to a buffer. */
export function keepRolled(source: string): string {
  return source.replace(COUNTING, `$1 + ${OPAQUE_ZERO};`);
}
