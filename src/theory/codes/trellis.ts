import { countOnes, range, sum } from '../integers.ts';

/**
 * A feed-forward convolutional code of one input. Its register holds the newest bit highest; a state is the register
 * less its oldest bit. So register r leads from state r mod `states` to state ⌊r/2⌋.
 */
export interface Trellis {
  readonly generators: readonly number[];
  readonly constraintLength: number;
  readonly states: number;
  /** For each step of the puncturing period, the generators whose outputs are sent. */
  readonly kept: readonly (readonly number[])[];
}

/** `pattern` has a 1 for each output that is sent, in the order of sending, over whole steps. */
export function makeTrellis(
  generators: readonly number[],
  pattern: readonly number[] = generators.map(() => 1),
): Trellis {
  const constraintLength = 32 - Math.clz32(Math.max(...generators));
  const { length } = generators;
  const kept = range(pattern.length / length).map((step) => range(length).filter((j) => pattern[step * length + j]));
  return { generators, constraintLength, states: 2 ** (constraintLength - 1), kept };
}

export function outputBit({ generators }: Trellis, register: number, generator: number): number {
  return countOnes(register & generators[generator]) & 1;
}

/** The bits sent in the first `steps` steps. */
export function codedLength({ kept }: Trellis, steps: number): number {
  const lengths = kept.map(({ length }) => length);
  return Math.floor(steps / kept.length) * sum(lengths) + sum(lengths.slice(0, steps % kept.length));
}

/** The input begins with the bits already in the register, the oldest first. */
export function convolve(trellis: Trellis, input: Uint8Array): Uint8Array {
  const { constraintLength, kept } = trellis;
  const memory = constraintLength - 1;
  const output: number[] = [];
  let register = 0;
  input.forEach((bit, i) => {
    register = (register >> 1) | (bit << memory);
    if (i >= memory) for (const j of kept[(i - memory) % kept.length]) output.push(outputBit(trellis, register, j));
  });
  return Uint8Array.from(output);
}

function branchWeight(trellis: Trellis, register: number, step: number): number {
  return sum(trellis.kept[step % trellis.kept.length].map((j) => outputBit(trellis, register, j)));
}

/** The least weight of a path that leaves state 0, at any step of the puncturing period, and returns to it. */
export function freeDistance(trellis: Trellis): number {
  const { states, kept } = trellis;
  const least = kept.map(() => new Array<number>(states).fill(Infinity));
  const pending = kept.map((_, step) => ({ register: states, step, before: 0 }));
  for (const { register, step, before } of pending) {
    const [state, next, weight] = [
      register >> 1,
      (step + 1) % kept.length,
      before + branchWeight(trellis, register, step),
    ];
    if (weight >= least[next][state]) continue;
    least[next][state] = weight;
    if (state > 0)
      pending.push(...[state, state + states].map((onward) => ({ register: onward, step: next, before: weight })));
  }
  return Math.min(...least.map(([weight]) => weight));
}

/** Whether a path can stay away from state 0 for ever at no weight, so that a few channel errors cause endless ones. */
export function isCatastrophic(trellis: Trellis): boolean {
  const { states, kept } = trellis;
  let alive = range(2 * states).slice(1);
  for (let step = 0; step <= 2 * states * kept.length && alive.length > 0; step++) {
    const reached = new Set(
      alive.filter((register) => branchWeight(trellis, register, step) === 0).map((register) => register >> 1),
    );
    alive = [...reached].flatMap((state) => [state, state + states]).filter(Boolean);
  }
  return alive.length > 0;
}

/** The total length of the runs of equal adjacent generators, or 1 if there is none (Sandoval 2019, Section IV-B2). */
export function structureNumber({ generators }: Trellis): number {
  return (
    generators.filter((generator, j) => generator === generators[j - 1] || generator === generators[j + 1]).length || 1
  );
}

/** Edge symbols of the conventional trellis for each information bit (the measure of McEliece and Lin). */
export function trellisComplexity(trellis: Trellis): number {
  return (2 * trellis.states * codedLength(trellis, trellis.kept.length)) / trellis.kept.length;
}
