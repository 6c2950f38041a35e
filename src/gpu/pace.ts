import { clamp } from '../theory/integers.ts';

/** Far below the 2 s after which Windows resets a GPU, and short enough for Stop to feel instant. */
const BATCH_SECONDS = 0.1;
const FIRST_BATCH_COST = 1e6;
const MAX_GROWTH = 8;
const MAX_FRAMES = 2 ** 30;

/** Sizes batches by the time that they take, starting small. */
export class Pace {
  /** The size of the next batch. */
  frames: number;
  seconds = 0;
  /** Frames a second in the fastest batch so far. */
  bestRate = 0;

  constructor(costPerFrame: number) {
    this.frames = Math.ceil(FIRST_BATCH_COST / costPerFrame);
  }

  async time<Value>(frames: number, batch: (frames: number) => Promise<Value>): Promise<Value> {
    const start = performance.now();
    const value = await batch(frames);
    const seconds = Math.max(1e-4, (performance.now() - start) / 1000);
    this.seconds += seconds;
    this.bestRate = Math.max(this.bestRate, frames / seconds);
    // A batch that was cut short says little about the rate, unless it was slow all the same.
    if (frames >= this.frames || seconds > BATCH_SECONDS) {
      const fitting = Math.floor((frames * BATCH_SECONDS) / seconds);
      this.frames = clamp(fitting, 1, Math.min(MAX_GROWTH * frames, MAX_FRAMES));
    }
    return value;
  }
}
