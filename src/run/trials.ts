// GPUs differ, so the default plan is only a first guess. While a long job runs, each rival plan is compiled in the
// background and then serves a few of the job's own batches, which count like any others.

import type { Span } from '../gpu/executable.ts';
import { now } from '../gpu/pace.ts';
import { nextRival, type Standings } from '../gpu/planner.ts';
import type { Plan } from '../gpu/program.ts';
import type { Schedule } from '../gpu/scheduler/schedule.ts';
import { sum } from '../theory/integers.ts';
import type { Runner } from './backend.ts';

/** A lap's first batch allocates memory, and is not timed. */
const LAP_BATCHES = 3;
/** A rival must win this many laps in a row, each by the margin, so that noise in the timing does not unseat a plan. */
const LAPS = 2;
const MARGIN = 1.05;
/** Shorter batches time the latency of a readback more than the kernels. */
const LEAST_BATCH_SECONDS = 0.03;
/** Before its first lap a rival runs this share of a batch, uncounted. If it is far slower there, a whole batch might trip the watchdog. */
const PROBE = { share: 1 / 16, mostSlowdown: 4 };

export interface Contender {
  readonly schedule: Schedule;
  readonly runner: Runner;
}

export interface TrialRules {
  readonly standings: Standings;
  /** The frames that the job is expected to run, and the time from which on it holds trials. */
  readonly frames: number;
  readonly leastSeconds: number;
  /** Compiles the job under a plan. */
  open(plan: Plan): Promise<Contender>;
  /** Whether two plans' counters of the same frames are alike. A driver may miscompile a rival. */
  agree(a: Float64Array, b: Float64Array): boolean;
  remember(standings: Standings): void;
}

interface Timed {
  readonly plan: Plan;
  readonly span: Span;
  readonly counters: Float64Array;
  readonly seconds: number;
}

/** Some batches in a row on one contender. */
interface Lap {
  readonly contender: Contender;
  readonly batches: Promise<Timed>[];
  readonly onFull: () => void;
}

function rateOf(batches: readonly Timed[]): number {
  return sum(batches.map(({ span }) => span.frames)) / sum(batches.map(({ seconds }) => seconds));
}

/** Runs a job on the fastest plan so far, and holds its trials meanwhile. */
export class RunnerWithTrials implements Runner {
  readonly queued = true;
  private readonly served = new Set<Plan>();
  private rival?: Contender;
  private lap?: Lap;
  private latest?: Timed;
  private pending: Promise<unknown> = Promise.resolve();
  private finishedAt = -Infinity;
  private spent = { frames: 0, seconds: 0 };
  private begun = false;
  private disposed = false;

  constructor(
    private best: Contender,
    private readonly rules: TrialRules,
  ) {}

  get plan(): Plan {
    return this.best.schedule.plan;
  }

  get otherPlans(): Plan[] {
    return [...this.served].filter((plan) => plan !== this.plan);
  }

  async run(span: Span): Promise<Float64Array> {
    const { lap } = this;
    const contender = lap?.contender ?? this.best;
    const running = this.timed(contender, span);
    if (lap?.batches.push(running) === LAP_BATCHES) {
      this.lap = undefined;
      lap.onFull();
    }
    const batch = await running.catch((error: unknown) => {
      if (contender === this.best) throw error;
      return this.timed(this.best, span);
    });
    this.served.add(batch.plan);
    this.spent = { frames: this.spent.frames + span.frames, seconds: this.spent.seconds + batch.seconds };
    if (batch.seconds >= LEAST_BATCH_SECONDS) this.latest = batch;
    if (!this.begun && this.isWorthIt()) void this.holdTrials();
    return batch.counters;
  }

  readonly release = (): void => {
    for (const contender of [this.best, this.rival]) contender?.runner.release?.();
  };

  readonly dispose = (): void => {
    this.disposed = true;
    for (const contender of [this.best, this.rival]) contender?.runner.dispose();
  };

  private isWorthIt(): boolean {
    const { frames, leastSeconds } = this.rules;
    if (!this.latest || this.disposed || this.spent.seconds < leastSeconds / 4) return false;
    return (frames - this.spent.frames) / rateOf([this.latest]) >= (3 / 4) * leastSeconds;
  }

  /** The device works off its queue in order, so a batch's time runs from the end of the one before. */
  private timed({ schedule, runner }: Contender, span: Span): Promise<Timed> {
    const startedAt = now();
    const running = runner.run(span).then((counters) => {
      const seconds = now() - Math.max(startedAt, this.finishedAt);
      this.finishedAt = now();
      return { plan: schedule.plan, span, counters, seconds };
    });
    this.pending = Promise.allSettled([this.pending, running]).then(() => undefined);
    return running;
  }

  private async holdTrials(): Promise<void> {
    this.begun = true;
    const tried = [...this.rules.standings.tried];
    for (let next; this.isWorthIt() && (next = nextRival(this.best.schedule, tried));) {
      // A rival that this driver cannot compile or run has lost.
      const rival = (this.rival = await this.rules.open(next.plan).catch(() => undefined));
      if (rival && !this.disposed && (await this.beatsBest(rival).catch(() => false)))
        [this.best, this.rival] = [rival, this.best];
      await this.pending;
      this.rival?.runner.dispose();
      this.rival = undefined;
      if (!this.disposed) this.rules.remember({ plan: this.plan, tried: [...tried, next.name] });
      tried.push(next.name);
    }
  }

  private async beatsBest(rival: Contender): Promise<boolean> {
    if (!this.latest) return false;
    const { span: whole, seconds } = this.latest;
    const span = { ...whole, frames: Math.ceil(PROBE.share * whole.frames), profile: undefined };
    const [own, other] = [await this.timed(this.best, span), await this.timed(rival, span)];
    const isFarSlower = other.seconds > PROBE.mostSlowdown * Math.max(own.seconds, PROBE.share * seconds);
    if (isFarSlower || !this.rules.agree(own.counters, other.counters)) return false;

    for (let won = 0; won < LAPS;) {
      const laps = [await this.lapOf(rival), await this.lapOf(this.best)];
      // A decoder that stops early runs at another speed at each SNR.
      if (new Set(laps.flat().map((batch) => batch.span.parameter)).size > 1) continue;
      if (rateOf(laps[0]) < MARGIN * rateOf(laps[1])) return false;
      won++;
    }
    return true;
  }

  /** Gives a contender the job's next batches. It never resolves if the job ends first. */
  private async lapOf(contender: Contender): Promise<Timed[]> {
    const batches: Promise<Timed>[] = [];
    await new Promise<void>((onFull) => (this.lap = { contender, batches, onFull }));
    return (await Promise.all(batches)).slice(1);
  }
}
