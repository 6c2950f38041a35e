import type { Interval } from '../../theory/intervals.ts';
import type { Efficiency } from '../facts.ts';
import type { Limits } from '../spectrum/limits.ts';
import type { Estimated } from '../facts.ts';
import type { AmplifierFacts } from '../facts.ts';

export interface BackoffPoint extends AmplifierFacts {
  /** Absent if there is no distortion. */
  readonly evmDb?: Estimated;
  readonly aclrDb: Estimated;
  /** Absent without a mask. */
  readonly maskMarginDb?: Estimated;
  /** The margins to RAN4's further limits on an allocation. Each is absent where it does not apply. */
  readonly inBandMarginDb?: Estimated;
  readonly occupiedMarginDb?: Estimated;
  readonly flatnessMarginDb?: Estimated;
  readonly efficiency?: Efficiency;
}

/** The limits, in the order of `marginsOf`, each with its name in a table. */
export const CRITERION_NAMES = {
  evm: 'EVM',
  aclr: 'ACLR',
  mask: 'Mask',
  inBandEmissions: 'In-band emissions',
  occupiedBandwidth: 'Occupied bandwidth',
  flatness: 'Flatness',
};
export type Criterion = keyof typeof CRITERION_NAMES;
export const CRITERIA = Object.keys(CRITERION_NAMES) as Criterion[];

/** The least back-off, and so the highest output power, that meets the limits. `low` and `high` bound the output back-off. */
export interface RequiredBackoff extends AmplifierFacts, Interval {
  readonly limitedBy: Criterion;
  /** The efficiency, whose interval follows from the back-off's. */
  readonly efficiency?: Efficiency;
}

/** Stands for an EVM that is too small to measure. */
export const NO_EVM_DB = -100;
/** Stands for the margin to a limit that does not apply. */
export const AMPLE_DB = 1000;
type Side = keyof Estimated;

/** A point's margin to each limit, from the given side of each interval: `good` is the upper one for a hopeful margin. */
export function marginsOf(point: BackoffPoint, { maxEvmDb, minAclrDb }: Limits, good: Side = 'value'): number[] {
  const bad = ({ value: 'value', low: 'high', high: 'low' } as const)[good];
  return [
    maxEvmDb === undefined ? AMPLE_DB : maxEvmDb - (point.evmDb?.[bad] ?? NO_EVM_DB),
    minAclrDb === undefined ? AMPLE_DB : point.aclrDb[good] - minAclrDb,
    ...[point.maskMarginDb, point.inBandMarginDb, point.occupiedMarginDb, point.flatnessMarginDb].map(
      (margin) => margin?.[good] ?? AMPLE_DB,
    ),
  ];
}

/** Where the worst of the margins last rises through 0, as a fractional position in the list. */
function crossing(margins: readonly (readonly number[])[]): number | undefined {
  const before = margins.findLastIndex((own) => Math.min(...own) < 0);
  if (before < 0 || before === margins.length - 1) return undefined;
  return (
    before +
    Math.max(...margins[before].map((margin, i) => (margin < 0 ? margin / (margin - margins[before + 1][i]) : 0)))
  );
}

/** Linear between two points. Nothing if all the points meet the limits, or the last does not. */
export function requiredBy(points: readonly BackoffPoint[], limits: Limits): RequiredBackoff | undefined {
  const positionFor = (side: Side): number | undefined =>
    crossing(points.map((point) => marginsOf(point, limits, side)));
  const position = positionFor('value');
  if (position === undefined) return undefined;
  const [lowest, highest] = [positionFor('high') ?? 0, positionFor('low') ?? points.length - 1];
  const at = (where: number, figure: (point: BackoffPoint) => number): number => {
    const [before, after] = [Math.floor(where), Math.ceil(where)].map((i) => figure(points[i]));
    return before + (where % 1) * (after - before);
  };
  const [outputBackoffDb, low, high] = [position, lowest, highest].map((where) =>
    at(where, (point) => point.outputBackoffDb),
  );
  // An efficiency is close to a power of the output power, and so is interpolated on a log scale.
  const efficiencyOf = (name: keyof Efficiency): Estimated => {
    const ofSide = (where: number, side: Side): number =>
      Math.exp(at(where, ({ efficiency }) => Math.log(efficiency?.[name][side] ?? 1)));
    return { value: ofSide(position, 'value'), low: ofSide(highest, 'low'), high: ofSide(lowest, 'high') };
  };
  const margins = CRITERIA.map((_, i) => at(position, (point) => marginsOf(point, limits)[i]));
  return {
    inputBackoffDb: at(position, (point) => point.inputBackoffDb),
    outputBackoffDb,
    low,
    high,
    limitedBy: tightestLimit(margins),
    ...(points[0].outputPowerDbm !== undefined && {
      outputPowerDbm: at(position, (point) => point.outputPowerDbm ?? 0),
    }),
    ...(points.every(({ efficiency }) => efficiency) && {
      efficiency: { classA: efficiencyOf('classA'), classB: efficiencyOf('classB') },
    }),
  };
}

/** How far a point stays within the limit that it comes nearest to. It is negative where one is missed. */
export function leastMargin(point: BackoffPoint, limits: Limits): number {
  return Math.min(...marginsOf(point, limits));
}

/** The limit with the least of some margins, which are in the order of CRITERIA. */
export function tightestLimit(margins: readonly number[]): (typeof CRITERIA)[number] {
  return CRITERIA[margins.indexOf(Math.min(...margins))];
}
