import { divisors, product } from '../../theory/integers.ts';
import { vectorCount } from '../graph/bits.ts';
import type { Target } from '../target.ts';
import { costOf, fastestMeasured, firstPassCost, kindOf, type Kind } from './costs.ts';
import { foldingOf } from './fold-tables.ts';
import { isPadded, isWide, rowsThatFit, type FftPlan, type FftProblem } from './plan.ts';

/** A ramp is stepped by repeated products, so its rounding error grows with the number of branches. */
const MAX_BRANCHES = 64;
const MAX_LANES = 256;
/** Each word of bits costs a shuffle for every vector that a lane holds. */
const MAX_SHUFFLED_VECTORS = 8;
/** A folded plan has one team in a workgroup, and keeps each lane's digits in registers. */
const LEAST_FOLDED_LANES = 32;
const MOST_DIGIT_WORDS = 64;
const PLANS_PER_FAMILY = 2;
/** A plan this many times the best's cost is impractical: the cost model is never that wrong on a GPU. */
const HOPELESS = 2.2;
/** An invocation with a whole row of more inputs folds them in rounds. */
const MOST_STEPPED = 160;

/** The fewest factors of at most `largest`, as even as can be, in falling order. */
function factorise(size: number, largest: number): number[] | undefined {
  const into = (rest: number, count: number, limit: number): number[] | undefined => {
    if (count === 1) return rest <= limit ? [rest] : undefined;
    for (const radix of divisors(rest).filter((factor) => factor <= limit && factor ** count >= rest)) {
      const others = into(rest / radix, count - 1, radix);
      if (others) return [radix, ...others];
    }
    return undefined;
  };
  for (let count = 1; 2 ** count <= size; count++) {
    const radices = into(size, count, largest);
    if (radices) return radices;
  }
  return undefined;
}

/** The plan with the cheapest number of rounds. */
function inRounds(plan: FftPlan): FftPlan {
  const heldIn = (rounds: number): number => Math.min(plan.inputs, (plan.radices[0] * plan.branches) / rounds);
  const ways = divisors(plan.branches).map((rounds) => ({ ...plan, rounds, held: heldIn(rounds) }));
  return ways.reduce((best, way) => (firstPassCost(way) < firstPassCost(best) ? way : best));
}

/** The plan for these passes, if an invocation can hold its inputs. */
function makePlan(exchange: FftPlan['exchange'], radices: number[], problem: FftProblem, kind: Kind): FftPlan[] {
  const columns = product(radices) / radices[0];
  const inputs = Math.ceil(problem.count / columns);
  const shuffled = exchange === 'subgroup';
  const bitsFit = shuffled ? vectorCount(problem.bitsPerRow) <= MAX_SHUFFLED_VECTORS * columns : exchange !== 'storage';
  const makesBits = problem.bitsPerRow > 0 && bitsFit;
  const tooMany = inputs > kind.inputs[makesBits && exchange !== 'workgroup' ? 'made' : 'read'];
  if (tooMany && !(shuffled && inputs <= kind.inputs.looped)) return [];

  const name = `${exchange} ${radices.join('×')}`;
  const unrollsLoads = !tooMany && (makesBits || kind.unrollsReads);
  const branches = problem.points / product(radices);
  const plan = { name, exchange, radices, branches, columns, inputs, makesBits, unrollsLoads, rounds: 1, held: inputs };
  return [shuffled || (exchange === 'lane' && inputs > MOST_STEPPED) ? inRounds(plan) : plan];
}

function foldedPlans(radices: number[], { count, points, labelled }: FftProblem): FftPlan[] {
  const piece = product(radices);
  const [branches, columns] = [points / piece, piece / radices[0]];
  if (!labelled || count <= piece || branches % 2 === 1 || columns < LEAST_FOLDED_LANES) return [];
  // All that folds onto a column's points must have the same factor.
  if (columns % labelled.factors.length !== 0) return [];
  const folding = foldingOf(labelled.constellation, count, piece);
  if (folding.words * radices[0] > MOST_DIGIT_WORDS || isWide({ radices })) return [];
  const [name, inputs] = [`folded ${radices.join('×')}`, radices[0]];
  const firstPass = { inputs, makesBits: false, unrollsLoads: true, rounds: branches / 2, held: inputs };
  return [{ name, exchange: 'workgroup', radices, branches, columns, ...firstPass, folding }];
}

function plansForPiece(piece: number, largest: number, problem: FftProblem, target: Target, kind: Kind): FftPlan[] {
  const make = (exchange: FftPlan['exchange'], radices: number[]): FftPlan[] =>
    makePlan(exchange, radices, problem, kind);
  const plans = divisors(piece)
    .filter((radix) => radix > 1 && radix <= largest)
    .flatMap((radix) => (radix === piece ? make('lane', [radix]) : make('storage', [radix, piece / radix])));

  const radices = factorise(piece, largest) ?? [];
  if (radices.length > 1) {
    const fits = (plan: FftPlan): boolean => plan.columns <= MAX_LANES && rowsThatFit(plan, problem, target) >= 1;
    const fitted = (plan: FftPlan): FftPlan =>
      fits(plan) || target.software ? plan : { ...plan, name: `${plan.name} in halves`, inHalves: true };
    const folded = target.software ? [] : foldedPlans(radices, problem);
    plans.push(...[...make('workgroup', radices), ...folded].map(fitted).filter(fits));
  }
  const lanes = target.subgroupSize;
  if (lanes && piece % lanes === 0 && piece >= lanes ** 2 && piece / lanes <= largest)
    plans.push(...make('subgroup', [piece / lanes, lanes]));
  return plans;
}

/** Every plan that fits the target, with its rough cost, the cheapest first. */
function rank(problem: FftProblem, target: Target, kind: Kind, leastCosts: Map<number, number>): [FftPlan, number][] {
  const leastCost = (size: number): number => {
    const least =
      leastCosts.get(size) ?? rank({ count: size, points: size, bitsPerRow: 0 }, target, kind, leastCosts)[0][1];
    leastCosts.set(size, least);
    return least;
  };

  const plans = divisors(problem.points)
    .filter((piece) => problem.points / piece <= MAX_BRANCHES)
    .flatMap((piece) => kind.radices.flatMap((largest) => plansForPiece(piece, largest, problem, target, kind)));
  return [...new Map(plans.map((plan) => [plan.name, plan])).values()]
    .map((plan): [FftPlan, number] => [plan, costOf(plan, problem, kind, leastCost)])
    .sort((a, b) => a[1] - b[1]);
}

function familyOf(plan: FftPlan, { software }: Target): string {
  return [plan.folding ? 'folded' : plan.exchange, isPadded(plan), !software && isWide(plan)].join();
}

/** The best few plans of each family, the likeliest to be fastest first. */
export function fftPlans(problem: FftProblem, target: Target): FftPlan[] {
  const measured = fastestMeasured(problem, target);
  const ranked = rank(problem, target, kindOf(target), new Map());
  const plans = ranked.map(([plan]) => plan);
  const position = (plan: FftPlan): number =>
    plans.filter((other) => familyOf(other, target) === familyOf(plan, target)).indexOf(plan);
  const [[best, leastCost]] = ranked;
  const isImpractical = (plan: FftPlan, cost: number): boolean =>
    target.software ? plan.exchange === 'workgroup' && best.exchange !== 'storage' : cost > HOPELESS * leastCost;
  return ranked
    .toSorted(([a], [b]) => Number(b.name === measured) - Number(a.name === measured))
    .filter(
      ([plan]) =>
        plan.name === measured ||
        position(plan) < (plan.folding || (isWide(plan) && !target.software) ? 1 : PLANS_PER_FAMILY),
    )
    .map(([plan, cost]) => ({ ...plan, impractical: isImpractical(plan, cost) }));
}

/** Every plan that can run, also a GPU's on a software adapter, and those that are a match only for inputs made from bits. */
export function allFftPlans(problem: FftProblem, target: Target): FftPlan[] {
  const kind = kindOf(target);
  const lenient = { ...kind, inputs: { ...kind.inputs, read: kind.inputs.made } };
  const own = rank(problem, target, lenient, new Map()).map(([plan]) => plan);
  return target.software ? [...own, ...allFftPlans(problem, { ...target, software: false })] : own;
}
