import betaQuantile from '@stdlib/stats-base-dists-beta-quantile';
import studentQuantile from '@stdlib/stats-base-dists-t-quantile';

/** A two-sided 95% confidence interval. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

const TAIL = 0.025;
export const NORMAL_QUANTILE = 1.959963984540054;
/** With this many of both outcomes, Wilson's bounds are within 1% of the half-width of the exact ones. */
const MANY = 1e4;
const MOST_REMEMBERED = 64;

const studentQuantiles = new Map<number, number>();

/** Student's t for the mean of `count` values. It is slow to work out, and a curve needs it at every point. */
function studentFor(count: number): number {
  const quantile = studentQuantiles.get(count) ?? studentQuantile(1 - TAIL, count - 1);
  if (count <= MOST_REMEMBERED) studentQuantiles.set(count, quantile);
  return quantile;
}

function wilson(events: number, trials: number): Interval {
  const z2 = NORMAL_QUANTILE ** 2;
  const centre = (events + z2 / 2) / (trials + z2);
  const half = (NORMAL_QUANTILE * Math.sqrt((events * (trials - events)) / trials + z2 / 4)) / (trials + z2);
  return { low: centre - half, high: centre + half };
}

/** Clopper–Pearson bounds on a probability. The counts may be effective ones, and so fractional. */
export function binomialInterval(events: number, trials: number): Interval {
  if (Math.min(events, trials - events) >= MANY) return wilson(events, trials);
  return {
    low: events > 0 ? betaQuantile(TAIL, events, trials - events + 1) : 0,
    high: events < trials ? betaQuantile(1 - TAIL, events + 1, trials - events) : 1,
  };
}

/** Independent groups of trials, within which events may come in bursts. */
export interface Clustered {
  readonly events: number;
  readonly trials: number;
  readonly groups: number;
  /** Σ (events of a group − its trials × the overall share)², over the groups. */
  readonly scatter: number;
}

/** The number of independent trials that would show the same variance, and never more than there are. */
export function effectiveTrials({ events, trials, groups, scatter }: Clustered): number {
  if (events === 0 || events === trials || groups < 2) return groups;
  const share = events / trials;
  const variance = (scatter * groups) / (groups - 1) / trials ** 2;
  const fewGroups = (NORMAL_QUANTILE / studentFor(groups)) ** 2;
  return Math.min(trials, (fewGroups * share * (1 - share)) / variance);
}

/**
 * Bounds on a probability whose events cluster (Korn and Graubard, Survey Methodology 24, 1998): Clopper–Pearson
 * on the effective number of trials.
 */
export function clusteredInterval(clustered: Clustered): Interval {
  const effective = effectiveTrials(clustered);
  return binomialInterval((clustered.events / clustered.trials) * effective, effective);
}

/** Student's interval for the mean of `count` independent values. */
export function meanInterval(mean: number, variance: number, count: number): Interval {
  const half = studentFor(count) * Math.sqrt(variance / count);
  return { low: mean - half, high: mean + half };
}
