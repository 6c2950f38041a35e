import { divisors, product } from '../../theory/integers.ts';
import { quadCount } from '../bits.ts';
import type { Target } from '../program.ts';

/** A transform of `count` inputs, padded with zeros to `points` outputs. */
export interface FftProblem {
  readonly count: number;
  readonly points: number;
  /** Bits that a fused kernel keeps on the chip for each row. */
  readonly bitsPerRow: number;
}

/**
 * The outputs are taken as `phases` interleaved pieces, each a transform of the inputs under a phase ramp.
 * Zeros are never transformed; a piece shorter than the input has the input folded onto it.
 */
export interface FftPlan {
  readonly name: string;
  /** What carries values from one pass to the next. */
  readonly exchange: 'lane' | 'subgroup' | 'workgroup' | 'storage';
  /** The size of each pass; their product is that of a piece. With `storage` the second has a plan of its own. */
  readonly radices: readonly number[];
  readonly phases: number;
  /** Invocations in the first pass of a row, and the inputs that each holds. */
  readonly columns: number;
  readonly inputs: number;
  /** The first pass makes its row's bits on the chip, and reads none from a buffer. */
  readonly makesBits: boolean;
  /** It loads its inputs in a loop: see inputs-paged.wgsl. */
  readonly paged: boolean;
  /** The phases go in rounds, each of which folds the inputs onto `held` values: see rounds.wgsl. */
  readonly rounds: number;
  readonly held: number;
}

/** A ramp is stepped by repeated products, so its rounding error grows with the number of phases. */
const MAX_PHASES = 64;
const MAX_LANES = 256;
/** Each word of bits costs a shuffle for every quad that a lane holds. */
const MAX_SHUFFLED_QUADS = 8;
/** The extra cost where neighbouring invocations read from different rows. */
const STRIDED_READ = 20;
/** What a round pays for its roots. */
const ROUND_COST = 600;
const PLANS_PER_EXCHANGE = 2;
export const PADDED = 16;

/** What an adapter's kind can take. Costs are in arithmetic operations for each point. */
interface Kind {
  /** Bounds on the radix, each of which gives a family of plans. */
  readonly radices: readonly number[];
  /** The inputs that an invocation can hold: made from bits in registers, read from memory, or loaded page by page. */
  readonly inputs: { readonly made: number; readonly read: number; readonly paged: number };
  /** The cost of one exchange between passes. */
  readonly trip: Readonly<Record<FftPlan['exchange'], number>>;
}

// Hardware is bounded by its registers; a software adapter by the time that it takes to compile a memory access.
const HARDWARE: Kind = {
  radices: [16, 8],
  inputs: { made: 32, read: 32, paged: 0 },
  trip: { lane: 0, subgroup: 10, workgroup: 25, storage: 150 },
};
const SOFTWARE: Kind = {
  radices: [32, 16],
  inputs: { made: 160, read: 32, paged: 512 },
  trip: { lane: 0, subgroup: 10, workgroup: 300, storage: 150 },
};

// SwiftShader, with its 4 lanes, gains less from registers and takes far longer to compile a long kernel.
const NARROW_SOFTWARE: Kind = { ...SOFTWARE, inputs: { made: 32, read: 32, paged: 64 } };

function kindOf({ software, subgroupSize }: Target): Kind {
  if (!software) return HARDWARE;
  return subgroupSize === 4 ? NARROW_SOFTWARE : SOFTWARE;
}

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

/** Points of workgroup memory that one row takes. */
export function paddedPoints(piece: number): number {
  return piece + Math.floor(piece / PADDED);
}

/** How many rows of a workgroup plan fit in workgroup memory at once. */
export function rowsThatFit(plan: FftPlan, problem: FftProblem, target: Target): number {
  const bytes = 8 * paddedPoints(product(plan.radices)) + 16 * quadCount(problem.bitsPerRow);
  return Math.floor((target.workgroupBytes - 16) / bytes);
}

/** Arithmetic operations for each point in the first pass. */
function openingCost({ radices: [radix], inputs, phases, rounds, held }: FftPlan): number {
  const stepping = 8 * held * (phases - rounds);
  const folding = rounds > 1 ? rounds * (8 * inputs + 4 * held + ROUND_COST) : 0;
  return (stepping + folding + 2 * held * phases) / (phases * radix) + 4 * Math.log2(radix);
}

/** The plan with the cheapest number of rounds. */
function inRounds(plan: FftPlan): FftPlan {
  const heldIn = (rounds: number): number => Math.min(plan.inputs, (plan.radices[0] * plan.phases) / rounds);
  const ways = divisors(plan.phases).map((rounds) => ({ ...plan, rounds, held: heldIn(rounds) }));
  return ways.reduce((best, way) => (openingCost(way) < openingCost(best) ? way : best));
}

/** The plan for these passes, if an invocation can hold its inputs. */
function makePlan(exchange: FftPlan['exchange'], radices: number[], problem: FftProblem, kind: Kind): FftPlan[] {
  const columns = product(radices) / radices[0];
  const inputs = Math.ceil(problem.count / columns);
  const shuffled = exchange === 'subgroup';
  const bitsFit = shuffled ? quadCount(problem.bitsPerRow) <= MAX_SHUFFLED_QUADS * columns : exchange !== 'storage';
  const makesBits = problem.bitsPerRow > 0 && bitsFit;
  const paged = inputs > kind.inputs[makesBits && exchange !== 'workgroup' ? 'made' : 'read'];
  if (paged && !(shuffled && inputs <= kind.inputs.paged)) return [];

  const name = `${exchange} ${radices.join('×')}`;
  const phases = problem.points / product(radices);
  const plan = { name, exchange, radices, phases, columns, inputs, makesBits, paged, rounds: 1, held: inputs };
  return [shuffled ? inRounds(plan) : plan];
}

function plansForPiece(piece: number, largest: number, problem: FftProblem, target: Target): FftPlan[] {
  const make = (exchange: FftPlan['exchange'], radices: number[]): FftPlan[] =>
    makePlan(exchange, radices, problem, kindOf(target));
  const plans = divisors(piece)
    .filter((radix) => radix > 1 && radix <= largest)
    .flatMap((radix) => (radix === piece ? make('lane', [radix]) : make('storage', [radix, piece / radix])));

  const radices = factorise(piece, largest) ?? [];
  const fits = (plan: FftPlan): boolean => plan.columns <= MAX_LANES && rowsThatFit(plan, problem, target) >= 1;
  if (radices.length > 1) plans.push(...make('workgroup', radices).filter(fits));
  const lanes = target.subgroupSize;
  if (lanes && piece % lanes ** 2 === 0 && piece / lanes <= largest)
    plans.push(...make('subgroup', [piece / lanes, lanes]));
  return plans;
}

/** Every plan that fits the target, with its rough cost, the cheapest first. */
function rank(problem: FftProblem, target: Target, leastCosts: Map<number, number>): [FftPlan, number][] {
  const kind = kindOf(target);
  const leastCost = (size: number): number => {
    const least = leastCosts.get(size) ?? rank({ count: size, points: size, bitsPerRow: 0 }, target, leastCosts)[0][1];
    leastCosts.set(size, least);
    return least;
  };
  const cost = (plan: FftPlan): number => {
    const { exchange, radices, columns } = plan;
    const rest = exchange === 'storage' ? leastCost(columns) : 4 * Math.log2(columns);
    const strided = exchange === 'lane' && problem.bitsPerRow === 0 ? STRIDED_READ : 0;
    return openingCost(plan) + rest + strided + (radices.length - 1) * kind.trip[exchange];
  };

  const plans = divisors(problem.points)
    .filter((piece) => problem.points / piece <= MAX_PHASES)
    .flatMap((piece) => kind.radices.flatMap((largest) => plansForPiece(piece, largest, problem, target)));
  return [...new Map(plans.map((plan) => [plan.name, plan])).values()]
    .map((plan): [FftPlan, number] => [plan, cost(plan)])
    .sort((a, b) => a[1] - b[1]);
}

/** The best few plans with each kind of exchange, the likeliest to be fastest first. */
export function fftPlans(problem: FftProblem, target: Target): FftPlan[] {
  const plans = rank(problem, target, new Map()).map(([plan]) => plan);
  const place = (plan: FftPlan): number => plans.filter(({ exchange }) => exchange === plan.exchange).indexOf(plan);
  return plans.filter((plan) => place(plan) < PLANS_PER_EXCHANGE);
}
