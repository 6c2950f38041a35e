import thresholdCountShader from '../../../shaders/measures/codebook/threshold-count.wgsl?raw';
import pruneShader from '../../../shaders/measures/codebook/prune.wgsl?raw';
import unprunedShader from '../../../shaders/measures/codebook/unpruned.wgsl?raw';
import type { UniformValues } from '../../gpu/uniforms.ts';
import { wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { fromDb } from '../../theory/complex.ts';
import { TIE_DB } from '../../theory/words/projections.ts';
import { compareWords } from '../../theory/words/space.ts';
import type { ListedWord, Part, HostVerifier, Tally } from '../measure.ts';
import { halvesPart, suitsHalves } from './halves.ts';
import { levelDb, listWord, thresholds, type ClassesAt, type Criteria, type Problem } from './problem.ts';
import { PASSED, walkPart, type Walk } from './walk.ts';

/** A result holds the words of a codebook up to this size. */
export const MOST_HELD = 2 ** 16;
const WORDS_AT_ONCE = 8192;
/** Shaders may assume that there is no infinity. */
const UNLIMITED = 1e30;

/** The thresholds, as powers, and how the words under them may be found. */
export interface Limits extends Criteria<number> {
  readonly method: 'auto' | 'tree';
}

function thresholdCountPart(
  problem: Problem,
  limits: Limits,
  uses: Criteria<boolean>,
  verifier: (classesAt: ClassesAt) => HostVerifier,
): Part {
  if (limits.method === 'auto' && suitsHalves(problem, limits.par)) return halvesPart(problem, uses.picr, verifier);

  // Few words pass the PAR limit at twice the Nyquist rate to need the finer samples, and fewer still pass a PICR limit.
  const coarse = Math.min(
    problem.par.projectionCount,
    problem.alphabet === 2 ? problem.length + 1 : 2 * problem.length,
  );
  const together = { picr: problem.picr.projectionCount, par: uses.picr ? 0 : coarse };
  const kernel: Walk['kernel'] = (shared, projected) => {
    const prune = (criterion: 'par' | 'picr'): Declaration => {
      if (!uses[criterion]) return wgsl(unprunedShader, shared).get('prune');
      const { module, slack } = projected(criterion, together[criterion]);
      return wgsl(pruneShader, {
        ...shared,
        ...module.pick('pruned', 'raiseAll', 'Rest', 'restOf', 'restPeak'),
        SLACK: slack,
        TOGETHER: together[criterion] > 0,
        ALONE: together[criterion] < problem[criterion].projectionCount,
        // Interference comes mostly from near neighbours, so a partial word all but fixes it far from the suffixes.
        // A sample of the envelope takes as much from every digit, and its bound prunes too little to pay.
        PRUNES: criterion === 'picr',
      }).get('prune');
    };
    return wgsl(thresholdCountShader, {
      ...shared,
      thresholds,
      PASSED,
      pruneByPicr: prune('picr'),
      pruneByPar: prune('par'),
    }).get('visit');
  };
  return walkPart(problem, {
    // Stored plans have this key.
    name: 'sieve',
    counters: PASSED + 1,
    rejects: true,
    uses,
    kernel,
    verifier,
  });
}

function uniformsOf({ par, picr }: Criteria<number>, everyWord: boolean): UniformValues {
  return thresholds.set({
    picr: Math.min(picr, UNLIMITED),
    par: Math.min(par, UNLIMITED),
    wantsEveryWord: Number(everyWord),
  });
}

function passes(problem: Problem, word: bigint, limits: Criteria<number>): boolean {
  return (['picr', 'par'] as const).every(
    (name) => limits[name] === Infinity || problem[name].of(word, limits[name]) < limits[name],
  );
}

/** Counts the words under the limits. With `hold` the tally keeps them too, until they are too many. */
export function countPart(problem: Problem, limits: Limits, hold: boolean): Part {
  const holding = ({ counters }: Tally): boolean => hold && counters[PASSED] <= MOST_HELD;
  return thresholdCountPart(
    problem,
    limits,
    { par: limits.par < Infinity, picr: limits.picr < Infinity },
    (classesAt) => ({
      uniforms: (tally, listening) => uniformsOf(limits, listening || holding(tally)),
      pool: (tally, kept) => (holding(tally) ? kept : undefined),
      async verify(tally, indices, listener) {
        const kept = [...(tally.kept ?? [])];
        let unsent: ListedWord[] = [];
        for (const own of [...indices].flatMap(classesAt)) {
          const { word, size: weight } = own;
          if (!passes(problem, word, limits)) continue;
          tally.counters[PASSED] += weight;
          if (holding(tally)) kept.push(...own.members());
          if (!listener) continue;
          unsent.push(...own.members().map((image) => listWord(problem, image)));
          if (unsent.length < WORDS_AT_ONCE) continue;
          await listener(unsent);
          unsent = [];
        }
        if (unsent.length > 0) await listener?.(unsent);
        return { ...tally, kept: holding(tally) ? kept : undefined };
      },
    }),
  );
}

/** Keeps the `count` lowest words under the limits, and of equal ones the first. The worst one kept tightens the limit. */
export function bestPart(problem: Problem, limits: Limits, count: number, rank: 'par' | 'picr'): Part {
  const levelOf = (word: bigint): number => levelDb(problem[rank].of(word));
  const lowest = (words: readonly bigint[]): bigint[] =>
    words
      .map((word) => ({ word, level: levelOf(word) }))
      .sort((a, b) => a.level - b.level || compareWords(a.word, b.word))
      .slice(0, count)
      .map(({ word }) => word);
  const tightened = ({ kept = [] }: Tally): Criteria<number> => {
    const bar = kept.length < count ? Infinity : fromDb(levelOf(kept[count - 1]) + TIE_DB);
    return { ...limits, [rank]: Math.min(limits[rank], bar) };
  };
  const uses = { par: limits.par < Infinity, picr: limits.picr < Infinity, [rank]: true };
  return thresholdCountPart(problem, limits, uses, (classesAt) => ({
    uniforms: (tally) => uniformsOf(tightened(tally), true),
    pool: (_, kept) => lowest(kept),
    verify(tally, indices) {
      const bounds = tightened(tally);
      const found = [...indices].flatMap(classesAt).filter(({ word }) => passes(problem, word, bounds));
      return found.length > 0
        ? { ...tally, kept: lowest([...(tally.kept ?? []), ...found.flatMap((own) => own.members())]) }
        : tally;
    },
  }));
}
