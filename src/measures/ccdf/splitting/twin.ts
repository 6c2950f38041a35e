import { keyOf } from '../../../blocks/random.ts';
import { biasedWord, DIGITS } from '../../../blocks/source/bits.ts';
import type { Frame } from '../../../blocks/frame.ts';
import { clamp, range, sum } from '../../../theory/integers.ts';
import { threefry, type Vector } from '../../../theory/threefry.ts';
import { BINS, twinBinOf } from '../histogram.ts';
import type { SymbolRatio } from '../ratio.ts';
import {
  FIRST_SIZE,
  inputsIn,
  KEPT_SHARE,
  ladder,
  LARGEST_SIZE,
  vectorsOf,
  redrawnShare,
  type Population,
} from './population.ts';
import { CERTAIN, twinAddMixing, twinAddRung, twinAddStep, twinAddWorst, type Member, type Rung } from './tally.ts';

/** One population on its way up the levels. */
interface Climb {
  readonly population: Population;
  readonly ratio: SymbolRatio;
  readonly frame: Frame;
  /** The pilot run sets the levels and the move sizes as it goes, for all other populations. */
  readonly pilot: boolean;
}

function randomVector({ population, frame, pilot }: Climb, member: number, round: number, index: number): Vector {
  const counter: Vector = [frame.index * population.members + member, 0, 2 * round + Number(pilot), index];
  return threefry(counter, keyOf(frame.seed, 'splitting'));
}

/** A member's words, each bit of them drawn anew with the probability of its move size. */
function candidateOf(climb: Climb, member: number, round: number, { words, moveSize }: Member): number[] {
  const [data] = climb.population.inputs;
  const biased = (index: number, ones: number): number[] => {
    const vectors: Vector[] = [];
    const fair = (digit: number): Vector =>
      (vectors[digit] ??= randomVector(climb, member, round, DIGITS * index + digit));
    return range(4).map((i) => biasedWord(ones, (digit) => fair(digit)[i]));
  };
  return range(words.length / 4).flatMap((vector) => {
    const redrawn = biased(2 * vector + 2, redrawnShare(moveSize));
    const drawn = biased(2 * vector + 3, vector < vectorsOf(data) ? data.ones : 0.5);
    return range(4).map((i) => ((words[4 * vector + i] & ~redrawn[i]) | (drawn[i] & redrawn[i])) >>> 0);
  });
}

/** A member's state after each of its moves in a level. A move is kept if the ratio stays in the level. */
function movesOf(climb: Climb, member: number, level: number, floor: number, start: Member): Member[] {
  const { population, ratio, frame, pilot } = climb;
  let state = start;
  return range(population.moves).map((move) => {
    const round = level * (population.moves + 1) + move;
    const words = candidateOf(climb, member, round, state);
    const symbol = level > 0 ? state.symbol : randomVector(climb, member, round + 1, 0)[0] % population.symbols;
    const bin = twinBinOf(ratio.twin({ ...frame, inputs: inputsIn(population, words) })[symbol]);
    const kept = bin >= floor;
    const change = pilot && level > 0 ? (kept ? -2 : 1) : 0;
    const moveSize = clamp(state.moveSize + change, 0, LARGEST_SIZE);
    return (state = { ...(kept ? { bin, symbol, words } : state), moveSize });
  });
}

/** The least bin above which at most a fifth of the samples lie, or else the highest bin. */
function chosenFloor(samples: readonly Member[]): number {
  const bins = samples.map(({ bin }) => bin).sort((a, b) => b - a);
  return Math.min(bins[Math.floor(KEPT_SHARE * bins.length)] + 1, bins[0]);
}

/** Adds the steps of the CCDF, and of its square, in the bins under `next`. Each sample stands for a probability of `each`. */
function addSteps(tally: Float64Array, samples: readonly Member[], next: number, each: number): void {
  const counts = new Map<number, number>();
  for (const { bin } of samples) counts.set(bin, (counts.get(bin) ?? 0) + 1);
  let above = 0;
  for (const [bin, own] of [...counts].sort(([a], [b]) => b - a)) {
    if (bin < next) {
      twinAddStep(tally, bin, 1, each * own);
      twinAddStep(tally, bin, 2, (each * (above + own)) ** 2 - (each * above) ** 2);
    }
    above += own;
  }
}

/** Subset simulation (Au and Beck, Probabilistic Engineering Mechanics 16, 2001), in which every move's sample counts. */
export function twinClimb(climb: Climb, tally: Float64Array): void {
  const { population, frame, pilot } = climb;
  const { members, moves, levels, vectors } = population;
  const given = (level: number): Rung => {
    const { x, y } = ladder.get(frame.uniforms).levels[level];
    return { floor: x, moveSize: y };
  };
  const blank: Member = { bin: 0, symbol: 0, moveSize: 0, words: new Array<number>(4 * vectors).fill(0) };
  let [starts, rung, weight] = [range(members).map(() => blank), { floor: 0, moveSize: 0 }, CERTAIN];

  for (const level of range(levels)) {
    if (!pilot) twinAddRung(tally, level, (rung = given(level)));
    if (weight === 0) continue;
    const chains = starts.map((start, member) =>
      movesOf(climb, member, level, rung.floor, { ...start, moveSize: rung.moveSize }),
    );
    const [samples, ends] = [chains.flat(), chains.map((chain) => chain[moves - 1])];
    if (level > 0)
      ends.forEach(({ bin }, member) =>
        twinAddMixing(tally, level, starts[member].bin, bin, starts[member ^ (members / 2)].bin),
      );

    let next = level + 1 < levels && !pilot ? given(level + 1).floor : BINS;
    if (pilot) {
      const moveSize = Math.round(sum(ends.map((end) => end.moveSize)) / members);
      twinAddRung(tally, level, { floor: rung.floor, moveSize });
      rung = { floor: (next = chosenFloor(samples)), moveSize: level > 0 ? moveSize : FIRST_SIZE };
    } else addSteps(tally, samples, next, weight / samples.length);

    const kept = samples.filter(({ bin }) => bin >= next);
    weight *= kept.length / samples.length;
    if (kept.length === 0)
      twinAddWorst(
        tally,
        frame.index,
        samples.reduce((worst, sample) => (sample.bin >= worst.bin ? sample : worst)),
      );
    // Systematic resampling: the members take the kept samples at equal steps, from a random start.
    const offset = randomVector(climb, 0, level, 1)[0] % kept.length;
    starts = range(members).map((member) => kept[Math.floor((offset + member * kept.length) / members)]);
  }
}
