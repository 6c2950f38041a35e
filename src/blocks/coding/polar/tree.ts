import { range } from '../../../theory/integers.ts';

/** A subtree's codeword, as the names of its words. A short one lies in the highest bits of one. Nothing where it is frozen. */
type Codeword = readonly string[] | undefined;

/**
 * Successive cancellation as straight-line WGSL: `fn decodeReceived() -> array<u32, N / 32>`, with the functions of lane.wgsl.
 * `channel` has an expression for each LLR. Subtrees that are all frozen, or not at all, are decided whole.
 */
export function treeSource(channel: readonly string[], information: readonly number[]): string {
  const unfrozen = new Set(information);
  const lines: string[] = [];
  const named = (expression: string): string => {
    lines.push(`  let v${lines.length} = ${expression};`);
    return `v${lines.length - 1}`;
  };
  const unfrozenIn = (first: number, size: number): number => range(size).filter((i) => unfrozen.has(first + i)).length;

  const hardDecisions = (llrs: readonly string[]): Codeword =>
    range(Math.ceil(llrs.length / 32)).map((word) => {
      const bits = llrs.slice(32 * word, 32 * word + 32).map((llr, i) => `decided(${llr}, ${2 ** (31 - i)}u)`);
      return named(bits.join(' | '));
    });
  const joined = (left: Codeword, right: Codeword, half: number): Codeword => {
    const [first, second] = [left, right].map((words) => words ?? range(Math.ceil(half / 32)).map(() => '0u'));
    if (half < 32) return [named(`(${first[0]} ^ ${second[0]}) | (${second[0]} >> ${half}u)`)];
    return [...first.map((word, i) => named(`${word} ^ ${second[i]}`)), ...second];
  };
  const subtree = (first: number, size: number, llrAt: (place: number) => string): Codeword => {
    if (unfrozenIn(first, size) === 0) return undefined;
    const llrs = range(size).map((place) => named(llrAt(place)));
    if (unfrozenIn(first, size) === size) return hardDecisions(llrs);
    const half = size / 2;
    const left = subtree(first, half, (i) => `boxPlus(${llrs[i]}, ${llrs[half + i]})`);
    const right = subtree(first + half, half, (i) =>
      left ? `given(${llrs[i]}, ${llrs[half + i]}, ${left[i >> 5]} << ${i % 32}u)` : `${llrs[half + i]} + ${llrs[i]}`,
    );
    return joined(left, right, half);
  };

  const codeword = subtree(0, channel.length, (place) => channel[place]) ?? [];
  return `fn decodeReceived() -> array<u32, ${codeword.length}> {\n${lines.join('\n')}\n  return array(${codeword.join(', ')});\n}`;
}
