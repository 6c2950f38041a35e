import type { Result } from '../experiment/format.ts';
import type { MeasureType } from '../measures/index.ts';
import type { Measurement, Part, Tally } from '../measures/measure.ts';
import { sum } from '../theory/integers.ts';
import { totalOf, type CurveState } from './curve.ts';

export interface Progress<Type extends MeasureType = MeasureType> {
  /** `setup` while a curve's kernels are planned and compiled; `reading` during the first pass over a recording, which has a fraction of its own. */
  readonly phase: 'reading' | 'setup' | 'running';
  /** The curve in hand. */
  readonly label: string;
  /** The share of all work that is done, from 0 to 1. An estimate, since curves differ in cost. */
  readonly fraction: number;
  /** Absent during set-up, whose time cannot be foretold, and until there is a rate to go by. */
  readonly secondsLeft?: number;
  /** Whether a stop rule ends the run, such as a count of errors, so that the time left is a forecast of that. */
  readonly mayEndSooner: boolean;
  readonly samplesPerSecond: number;
  /** What a sample is, such as `symbols`. */
  readonly unit: string;
  /** The size of the curve in hand, where it follows from the link, as that of a search does. */
  readonly size?: string;
  /** What has been counted so far. It is worked out when it is read. */
  readonly result: Result<Type>;
}

const UNBEGUN: Tally = { frames: 0, counters: new Float64Array() };

/** The frames that a part still needs. One that can stop early is taken to go on as it has begun. */
function framesLeft(part: Part, tally: Tally): number {
  const share = tally.frames > 0 ? (part.stop?.progress(tally) ?? 0) : 0;
  return Math.max(0, Math.min(part.frames, tally.frames / share || Infinity) - tally.frames);
}

/** The operations that a measurement is expected to need still, given the tallies of the parts that have begun. */
export function costLeft({ parts }: Measurement<unknown>, tallies: readonly Tally[] = []): number {
  const all = parts.map((_, i) => tallies.at(i) ?? UNBEGUN);
  const frames = (part: Part, i: number): number => {
    const expected = (): number => Math.min(part.frames, part.expectedFrames?.(all.slice(0, i)) ?? Infinity);
    if (i >= tallies.length) return part.skip?.isUsual ? 0 : expected();
    // A part that has been reached and has no frames was left out.
    return tallies[i].frames > 0 ? framesLeft(part, tallies[i]) : 0;
  };
  return sum(parts.map((part, i) => part.job.costPerFrame * frames(part, i)));
}

/** One curve's operations, and its speed so far. A speed is 0 until it is known. */
interface Account {
  readonly spent: number;
  readonly left: number;
  /** What was expected of it before it began. */
  readonly expected: number;
  readonly costPerSecond: number;
  readonly samplesPerSecond: number;
}

function accountOf(measurement: Measurement<unknown>, state: CurveState, expected = costLeft(measurement)): Account {
  const [spent, samples] = [
    totalOf(measurement, state, 'costPerFrame'),
    totalOf(measurement, state, 'samplesPerFrame'),
  ];
  // The first look at a transmitter counts no samples, and its speed says little about the rest.
  const perSecond = (amount: number): number => (state.seconds > 0 && samples > 0 ? amount / state.seconds : 0);
  const left = costLeft(measurement, state.tallies);
  return { spent, left, expected, costPerSecond: perSecond(spent), samplesPerSecond: perSecond(samples) };
}

/** Keeps account of the work that the curves of a run have done and have left. */
export class Work {
  private readonly accounts: Account[];
  private readonly mayEndSooner: boolean;
  private latestCostPerSecond = 0;

  constructor(
    private readonly measurements: readonly Measurement<unknown>[],
    states: readonly CurveState[],
  ) {
    this.accounts = measurements.map((measurement, i) => accountOf(measurement, states[i]));
    this.mayEndSooner = measurements.some(({ parts }) => parts.some((part) => part.stop));
  }

  note(index: number, state: CurveState): void {
    this.accounts[index] = accountOf(this.measurements[index], state, this.accounts[index].expected);
    this.latestCostPerSecond = this.accounts[index].costPerSecond || this.latestCostPerSecond;
  }

  progress(index: number): Pick<Progress, 'fraction' | 'secondsLeft' | 'mayEndSooner' | 'samplesPerSecond'> {
    const { accounts, mayEndSooner, latestCostPerSecond } = this;
    const begun = accounts.filter(({ costPerSecond }) => costPerSecond > 0);
    // Where stop rules end some curves sooner than was expected, those yet to begin are taken to end as much sooner.
    const share = sum(begun.map(({ spent, left }) => spent + left)) / sum(begun.map(({ expected }) => expected)) || 1;
    const lefts = accounts.map(({ left, costPerSecond }) => (mayEndSooner && !costPerSecond ? share * left : left));
    const done = sum(accounts.map(({ spent }) => spent));
    const seconds = lefts.map((left, i) => left / (accounts[i].costPerSecond || latestCostPerSecond));
    return {
      mayEndSooner,
      fraction: done / (done + sum(lefts)) || 0,
      secondsLeft: latestCostPerSecond > 0 ? sum(seconds) : undefined,
      samplesPerSecond: accounts[index].samplesPerSecond,
    };
  }
}
