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
}

/** A ramp is stepped by repeated products, so its rounding error grows with the number of phases. */
const MAX_PHASES = 64;
const MAX_LANES = 256;
/** Each word of bits costs a shuffle for every quad that a lane holds. */
const MAX_SHUFFLED_QUADS = 8;
/** The extra cost where neighbouring invocations read from different rows. */
const STRIDED_READ = 20;
const PLANS_PER_EXCHANGE = 2;
export const PADDED = 16;

/** What an adapter's kind can take. Costs are in arithmetic operations for each point. */
interface Kind {
  /** Bounds on the radix, each of which gives a family of plans. */
  readonly radices: readonly number[];
  /** The inputs that an invocation can hold: made from bits on the chip, or read from memory. */
  readonly inputs: { readonly made: number; readonly read: number };
  /** The cost of one exchange between passes. */
  readonly trip: Readonly<Record<FftPlan['exchange'], number>>;
}

// Hardware is bounded by its registers; a software adapter by the time that it takes to compile a memory access.
const HARDWARE: Kind = {
  radices: [16, 8],
  inputs: { made: 32, read: 32 },
  trip: { lane: 0, subgroup: 10, workgroup: 25, storage: 150 },
};
const SOFTWARE: Kind = {
  radices: [32, 16],
  inputs: { made: 160, read: 32 },
  trip: { lane: 0, subgroup: 10, workgroup: 300, storage: 150 },
};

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

function makePlan(exchange: FftPlan['exchange'], radices: number[], { count, points }: FftProblem): FftPlan {
  const columns = product(radices) / radices[0];
  const name = `${exchange} ${radices.join('×')}`;
  return { name, exchange, radices, columns, phases: points / product(radices), inputs: Math.ceil(count / columns) };
}

function plansForPiece(piece: number, largest: number, problem: FftProblem, target: Target): FftPlan[] {
  const plans = divisors(piece)
    .filter((radix) => radix > 1 && radix <= largest)
    .map((radix) =>
      makePlan(radix === piece ? 'lane' : 'storage', radix === piece ? [radix] : [radix, piece / radix], problem),
    );

  const radices = factorise(piece, largest) ?? [];
  if (radices.length > 1) {
    const plan = makePlan('workgroup', radices, problem);
    if (plan.columns <= MAX_LANES && rowsThatFit(plan, problem, target) >= 1) plans.push(plan);
  }
  const lanes = target.subgroupSize;
  if (lanes && piece % lanes ** 2 === 0 && piece / lanes <= largest) {
    const bitsFit = quadCount(problem.bitsPerRow) <= MAX_SHUFFLED_QUADS * lanes;
    if (bitsFit) plans.push(makePlan('subgroup', [piece / lanes, lanes], problem));
  }
  return plans;
}

/** Every plan that fits the target, with its rough cost, the cheapest first. */
function rank(problem: FftProblem, target: Target, leastCosts: Map<number, number>): [FftPlan, number][] {
  const kind = target.software ? SOFTWARE : HARDWARE;
  const leastCost = (size: number): number => {
    const least = leastCosts.get(size) ?? rank({ count: size, points: size, bitsPerRow: 0 }, target, leastCosts)[0][1];
    leastCosts.set(size, least);
    return least;
  };
  const cost = ({ exchange, radices, inputs, columns, phases }: FftPlan): number => {
    const opening = ((phases > 1 ? 8 : 2) * inputs) / radices[0] + 4 * Math.log2(radices[0]);
    const rest = exchange === 'storage' ? leastCost(columns) : 4 * Math.log2(columns);
    const strided = exchange === 'lane' && problem.bitsPerRow === 0 ? STRIDED_READ : 0;
    return opening + rest + strided + (radices.length - 1) * kind.trip[exchange];
  };
  const fits = ({ exchange, inputs }: FftPlan): boolean =>
    inputs <= kind.inputs[problem.bitsPerRow > 0 && (exchange === 'lane' || exchange === 'subgroup') ? 'made' : 'read'];

  const plans = divisors(problem.points)
    .filter((piece) => problem.points / piece <= MAX_PHASES)
    .flatMap((piece) => kind.radices.flatMap((largest) => plansForPiece(piece, largest, problem, target)));
  return [...new Map(plans.filter(fits).map((plan) => [plan.name, plan])).values()]
    .map((plan): [FftPlan, number] => [plan, cost(plan)])
    .sort((a, b) => a[1] - b[1]);
}

/** The best few plans with each kind of exchange, the likeliest to be fastest first. */
export function fftPlans(problem: FftProblem, target: Target): FftPlan[] {
  const plans = rank(problem, target, new Map()).map(([plan]) => plan);
  const place = (plan: FftPlan): number => plans.filter(({ exchange }) => exchange === plan.exchange).indexOf(plan);
  return plans.filter((plan) => place(plan) < PLANS_PER_EXCHANGE);
}
