import { product, sum } from '../../theory/integers.ts';
import { adapterKind, type AdapterKind, type Target } from '../target.ts';
import { isPadded, type FftPlan, type FftProblem } from './plan.ts';

/** The limits and costs of a kind of adapter. Costs are in arithmetic operations for each point. */
export interface Kind {
  /** Bounds on the radix, each of which gives a family of plans. */
  readonly radices: readonly number[];
  /** The inputs that an invocation can hold: made from bits in registers, read from memory, or loaded in a loop. */
  readonly inputs: { readonly made: number; readonly read: number; readonly looped: number };
  /** Reads of a buffer compile quickly, and may be written out. */
  readonly unrollsReads: boolean;
  /** The cost of each value that a lane holds past UNCROWDED_VALUES, since a core then has registers for fewer lanes. */
  readonly crowding: number;
  /** The cost of one exchange between passes. */
  readonly trip: Readonly<Record<FftPlan['exchange'], number>>;
}

// Hardware is bounded by its registers; a software adapter by the time that it takes to compile a memory access.
const HARDWARE: Kind = {
  radices: [32, 16, 8],
  inputs: { made: 32, read: 32, looped: 0 },
  unrollsReads: true,
  crowding: 0.6,
  trip: { lane: 0, subgroup: 30, workgroup: 16, storage: 150 },
};

const SOFTWARE: Kind = {
  radices: [32, 16],
  inputs: { made: 160, read: 32, looped: 512 },
  unrollsReads: false,
  crowding: 0,
  trip: { lane: 0, subgroup: 10, workgroup: 300, storage: 150 },
};

// SwiftShader, with its 4 lanes, gains less from registers and takes far longer to compile a long kernel.
const NARROW_SOFTWARE: Kind = { ...SOFTWARE, inputs: { made: 32, read: 32, looped: 256 } };

// Without subgroups, as in Firefox, the only other way is through memory, so an invocation holds more.
const SOFTWARE_WITHOUT_SUBGROUPS: Kind = { ...SOFTWARE, inputs: { ...SOFTWARE.inputs, made: 256 } };

const COSTS: Readonly<Record<AdapterKind, Kind>> = {
  gpu: HARDWARE,
  'wide-cpu': SOFTWARE,
  'narrow-cpu': NARROW_SOFTWARE,
  'cpu-without-subgroups': SOFTWARE_WITHOUT_SUBGROUPS,
};

export function kindOf(target: Target): Kind {
  return COSTS[adapterKind(target)];
}

const UNCROWDED_VALUES = 32;
/** An exchange in halves has twice the accesses and barriers. */
const HALVES_COST = 3;
/** The extra cost where neighbouring invocations read from different rows. */
const STRIDED_READ = 20;
/** What a padded plan pays to rotate its registers. */
const TURNING_COST = 10;
/** A lookup in a table of sums, which two branches share. */
const LOOKUP_COST = 4;
/** What a folded plan pays for its twiddles, its tables and the sorting of its bits. */
const FOLDED_COST = 14;
/** What a round pays for its roots. */
const ROUND_COST = 600;

/** A kernel that loops over more inputs takes seconds to compile. With the samples in memory, only a long job repays that. */
const SLOW_COMPILE = { inputs: 128, cost: 1000 };

/** The share of the first pass in `costOf`. */
export function firstPassCost({ radices: [radix], inputs, branches, rounds, held, folding }: FftPlan): number {
  if (folding) return FOLDED_COST + LOOKUP_COST * folding.digits.length + 4 * Math.log2(radix);
  const stepping = 8 * held * (branches - rounds);
  const refolding = rounds > 1 ? rounds * (8 * inputs + 4 * held + ROUND_COST) : 0;
  return (stepping + refolding + 2 * held * branches) / (branches * radix) + 4 * Math.log2(radix);
}

/** The butterflies that a workgroup's lanes run in the later passes, idle ones included, over the useful ones. */
function idleShare({ exchange, radices, columns }: FftPlan): number {
  if (exchange !== 'workgroup') return 1;
  const slots = radices.slice(1).map((radix) => radix * Math.ceil(product(radices) / radix / columns));
  return sum(slots) / slots.length / radices[0];
}

/** Arithmetic operations for each point. `leastCost` is that of the best transform of a shorter size. */
export function costOf(plan: FftPlan, problem: FftProblem, kind: Kind, leastCost: (size: number) => number): number {
  const { exchange, radices, columns } = plan;
  const rest = exchange === 'storage' ? leastCost(columns) : 4 * Math.log2(columns);
  const strided = exchange === 'lane' && problem.bitsPerRow === 0 ? STRIDED_READ : 0;
  const later = rest + (radices.length - 1) * (kind.trip[exchange] + (plan.inHalves ? HALVES_COST : 0));
  const filled = (columns * Math.ceil(radices[0] / columns)) / radices[0];
  const compiling =
    problem.samplesInMemory && plan.inputs > SLOW_COMPILE.inputs && !plan.unrollsLoads ? SLOW_COMPILE.cost : 0;
  const passes = isPadded(plan) ? (later + TURNING_COST) * filled : later * idleShare(plan);
  const crowded = kind.crowding * Math.max(0, plan.inputs + radices[0] - UNCROWDED_VALUES);
  return firstPassCost(plan) + strided + compiling + crowded + passes;
}

/** For a plain CCDF at 4×, by the number of subcarriers: the plans that beat the cost model's choice on an NVIDIA H200. */
const FASTEST_ON_NVIDIA: Readonly<Partial<Record<number, string>>> = {
  512: 'workgroup 16×16',
  1024: 'workgroup 32×32',
  2048: 'workgroup 16×8×8',
};

/** The plan that was timed as the fastest for a problem on a card of the target's maker. */
export function fastestMeasured(problem: FftProblem, { vendor }: Target): string | undefined {
  const { count, points, labelled, sinkBytes, samplesInMemory } = problem;
  const isPlain = (labelled ?? sinkBytes) !== undefined && !samplesInMemory && points === 4 * count;
  return vendor === 'nvidia' && isPlain ? FASTEST_ON_NVIDIA[count] : undefined;
}
