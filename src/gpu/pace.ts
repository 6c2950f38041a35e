import { clamp, sum } from '../theory/integers.ts';

/** Short enough for progress to look smooth. */
const BATCH_SECONDS = 0.1;
/** Half of the 2 s after which Windows resets a GPU. */
const WATCHDOG_SECONDS = 1;
/** A batch should take this many times as long as the smallest one does. */
const OVER_FIXED_TIME = 4;
/** Where even one frame takes longer than is safe, more frames may add this share to its time. */
const NEARLY_FREE = 1.25;
const FIRST_BATCH_COST = 1e6;
const MAX_GROWTH = 8;
const MAX_FRAMES = 2 ** 32;
const MAX_IN_FLIGHT = 3;

/** The times of a finished batch. The device's own time lies between `waited` and `elapsed`. */
interface Timing {
  readonly frames: number;
  /** How long the host had nothing to do but wait for the batch. */
  readonly waited: number;
  /** The time since the previous batch finished or this one was submitted, whichever is later. */
  readonly elapsed: number;
}

/** Waits for a batch, and hands its value to a function whose time counts as the batch's. */
export type Collect<Value> = (use?: (value: Value) => unknown) => Promise<void>;

/** The time in seconds. */
export function now(): number {
  return performance.now() / 1000;
}

/**
 * Sizes batches by the throughput of the latest ones, starting small. Several are in flight, so the time between one
 * result and the next is the device's own, without the latency of a readback.
 */
export class Pace {
  /** The size of the next batch. */
  frames: number;
  /** The time for which a batch was in flight. */
  seconds = 0;
  /** The shortest time from submitting a batch to its result: the latency, and the time of kernels that walk a whole frame. */
  private fixedSeconds = Infinity;
  private latest: readonly Timing[] = [];
  private finishedAt = -Infinity;

  /**
   * @param queued Batches run on a device with a queue of its own, and not on the host's thread.
   * @param leastFrames For a job whose every batch has a large fixed cost.
   */
  constructor(
    costPerFrame: number,
    private readonly queued = true,
    private readonly leastFrames = 1,
  ) {
    this.frames = Math.max(leastFrames, Math.ceil(FIRST_BATCH_COST / costPerFrame));
  }

  /** How many batches to keep submitted. A stop waits for none of them, but the next run does. */
  get inFlight(): number {
    if (!this.queued) return 1;
    return this.aimedSeconds > 2 * BATCH_SECONDS ? 2 : MAX_IN_FLIGHT;
  }

  /** Frames a second over the latest batches. */
  get rate(): number {
    return this.total('frames') / this.total('elapsed') || 0;
  }

  /** As many frames as add nothing to a batch's fixed time. */
  get freeFrames(): number {
    return this.queued && this.latest.length > 0 ? Math.floor(this.rate * this.fixedSeconds) : 0;
  }

  /** Starts a batch. Batches must be collected in the order in which they start, or not at all. */
  start<Value>(frames: number, batch: () => Promise<Value>): Collect<Value> {
    const startedAt = now();
    const pending = batch();
    pending.catch(() => undefined);
    return async (use) => {
      const waitingFrom = this.queued ? now() : startedAt;
      const value = await pending;
      const arrivedAt = now();
      await use?.(value);
      const elapsed = Math.max(1e-6, now() - Math.max(this.finishedAt, startedAt));
      this.finishedAt = now();
      this.seconds += elapsed;
      this.fixedSeconds = Math.min(this.fixedSeconds, arrivedAt - startedAt);
      this.latest = [...this.latest, { frames, waited: arrivedAt - waitingFrom, elapsed }].slice(-this.inFlight);
      this.resize();
    };
  }

  private get aimedSeconds(): number {
    if (!this.queued || this.fixedSeconds === Infinity) return BATCH_SECONDS;
    const amortised = Math.min(OVER_FIXED_TIME * this.fixedSeconds, WATCHDOG_SECONDS);
    return Math.max(BATCH_SECONDS, amortised, NEARLY_FREE * this.fixedSeconds);
  }

  private total(quantity: keyof Timing): number {
    return sum(this.latest.map((timing) => timing[quantity]));
  }

  /** Only a slow device shrinks a batch. A busy host must not, and nor must a batch that was cut short. */
  private resize(): void {
    const aimed = this.aimedSeconds;
    const fitting = (this.total('frames') * aimed) / this.total('waited');
    if (this.total('waited') > aimed * this.latest.length) {
      this.frames = Math.max(this.leastFrames, Math.floor(fitting));
      return;
    }
    const safe = this.rate * Math.max(aimed, WATCHDOG_SECONDS);
    const largest = Math.max(...this.latest.map(({ frames }) => frames));
    this.frames = clamp(Math.ceil(Math.min(fitting, safe, MAX_GROWTH * largest)), this.frames, MAX_FRAMES);
  }
}
