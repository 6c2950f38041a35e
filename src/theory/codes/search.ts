import { countOnes, range } from '../integers.ts';
import { threefry } from '../threefry.ts';

// A search among convolutional codes of rate 1/n, on bare arrays, since it looks at tens of thousands.

export interface GeneratorSet {
  /** In rising order. */
  readonly generators: readonly number[];
  readonly freeDistance: number;
}

/** Up to this many sets are all looked at. Among more, a walk takes this many steps. */
const BUDGET = 60000;
const WALKS = 12;

function branchWeights(generators: readonly number[], states: number): Uint8Array {
  return new Uint8Array(2 * states).map((_, register) =>
    generators.reduce((total, g) => total + (countOnes(register & g) & 1), 0),
  );
}

function polynomialGcd(a: number, b: number): number {
  if (b === 0) return a;
  let rest = a;
  while (Math.clz32(rest) <= Math.clz32(b)) rest ^= b << (Math.clz32(b) - Math.clz32(rest));
  return polynomialGcd(b, rest);
}

/** The free distance; 0 for a catastrophic code, whose generators share a factor (Massey and Sain). */
function distanceOf(generators: readonly number[], states: number): number {
  if (generators.reduce(polynomialGcd) !== 1) return 0;
  const weights = branchWeights(generators, states);
  const least = new Uint8Array(states).fill(255);
  least[states / 2] = weights[states];
  const pending = [states / 2];
  for (const state of pending) {
    for (let register = state; register < 2 * states; register += states) {
      const weight = least[state] + weights[register];
      if (weight >= Math.min(least[register >> 1], least[0])) continue;
      least[register >> 1] = weight;
      if (register > 1) pending.push(register >> 1);
    }
  }
  return least[0];
}

/** Σ input weight·D^distance over the paths that leave state 0 and return within a few memories: the union bound's sum. */
export function spectrumSum(generators: readonly number[], constraintLength: number, d: number): number {
  const states = 2 ** (constraintLength - 1);
  const gains = Float64Array.from(branchWeights(generators, states), (weight) => d ** weight);
  let [paths, inputs] = [new Float64Array(states), new Float64Array(states)];
  paths[states / 2] = inputs[states / 2] = gains[states];
  let total = 0;
  for (let step = 0; step < 5 * constraintLength; step++) {
    const [nextPaths, nextInputs] = [new Float64Array(states), new Float64Array(states)];
    for (let register = 1; register < 2 * states; register++) {
      const from = register % states;
      if (from === 0) continue;
      nextPaths[register >> 1] += gains[register] * paths[from];
      nextInputs[register >> 1] += gains[register] * (inputs[from] + (register >= states ? paths[from] : 0));
    }
    total += nextInputs[0];
    [paths, inputs] = [nextPaths, nextInputs];
  }
  return total;
}

/** Gives whole numbers below a bound, the same ones for the same seed. */
function randomSource(seed: number): (bound: number) => number {
  let count = 0;
  return (bound) => threefry([count++, 0, 0, 0], [seed >>> 0, 0, 0, 0])[0] % bound;
}

function* multisets(items: readonly number[], size: number): Generator<number[], void, undefined> {
  if (size === 0) return yield [];
  for (const [i, item] of items.entries())
    for (const rest of multisets(items.slice(i), size - 1)) yield [item, ...rest];
}

/**
 * The sets of generators, each with its first and last tap, that are not catastrophic and lie within `slack` of the best
 * free distance. Where they are too many, those met by walks that change a generator at a time and never lose distance.
 */
export function goodGeneratorSets(
  outputs: number,
  constraintLength: number,
  slack: number,
  start?: readonly number[],
): { sets: GeneratorSet[]; examined: number; exhaustive: boolean } {
  const states = 2 ** (constraintLength - 1);
  const choices = range(states / 2).map((middle) => states + 2 * middle + 1);
  const found = new Map<string, GeneratorSet>();
  const examine = (unsorted: readonly number[]): number => {
    const generators = unsorted.toSorted((a, b) => a - b);
    const set = found.get(generators.join()) ?? { generators, freeDistance: distanceOf(generators, states) };
    found.set(generators.join(), set);
    return set.freeDistance;
  };

  const exhaustive = range(outputs).reduce((count, i) => (count * (choices.length + i)) / (i + 1), 1) <= BUDGET;
  if (exhaustive) for (const generators of multisets(choices, outputs)) examine(generators);
  const random = randomSource(1);
  for (let walk = 0; walk < WALKS && !exhaustive; walk++) {
    let current = start && walk % 2 === 0 ? start : range(outputs).map(() => choices[random(choices.length)]);
    for (let step = 0; step < BUDGET / WALKS; step++) {
      const next = current.with(random(outputs), choices[random(choices.length)]);
      if (examine(next) >= examine(current)) current = next;
    }
  }
  const all = [...found.values()].sort((a, b) => b.freeDistance - a.freeDistance);
  return {
    sets: all.filter(({ freeDistance }) => freeDistance >= Math.max(1, all[0].freeDistance - slack)),
    examined: all.length,
    exhaustive,
  };
}

/** Up to `most` different orders of some generators, their own first: all of them, if they are that few. */
export function orderings(generators: readonly number[], most: number): number[][] {
  const all = function* (left: readonly number[]): Generator<number[]> {
    if (left.length === 0) yield [];
    for (const first of new Set(left))
      for (const rest of all(left.toSpliced(left.indexOf(first), 1))) yield [first, ...rest];
  };
  const found = new Map<string, number[]>();
  for (const order of all(generators)) if (found.set(order.join(), order).size > most) break;
  if (found.size <= most) return [...found.values()];

  const random = randomSource(2);
  const drawn = new Map([[generators.join(), [...generators]]]);
  while (drawn.size < most) {
    const left = [...generators];
    const order = generators.flatMap(() => left.splice(random(left.length), 1));
    drawn.set(order.join(), order);
  }
  return [...drawn.values()];
}
