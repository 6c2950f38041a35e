import type { Recording } from '../../recordings/recording.ts';

/** A result of `read` stays valid for this many reads, since the next read copies the overlap from it. */
const ARRAYS = 2;

/** Samples as I, Q, I, Q, …, and the number of the first. */
interface Held {
  readonly start: number;
  readonly values: Float32Array;
}
const NOTHING: Held = { start: 0, values: new Float32Array() };

function endOf({ start, values }: Held): number {
  return start + values.length / 2;
}

/** Reads stretches of a recording, which may overlap. It holds only the latest chunk and stretch, so going back reads from the start. */
export class SampleReader {
  private chunks?: AsyncGenerator<Float32Array>;
  private readonly arrays: Float32Array<ArrayBuffer>[] = [];
  private chunk = NOTHING;
  private stretch = NOTHING;
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly recording: Recording) {}

  /** `count` stretches of `length` samples, `step` apart from `from` on, with zeros beyond the recording's ends. Calls are queued. */
  read(from: number, step: number, length: number, count: number): Promise<Float32Array<ArrayBuffer>> {
    const reading = this.latest.then(async () => {
      const values = this.arrayOf(2 * length * count);
      for (let i = 0; i < count; i++)
        await this.copy(from + i * step, values.subarray(2 * length * i, 2 * length * (i + 1)));
      return values;
    });
    this.latest = reading;
    return reading;
  }

  /** Reuses the oldest array, so that memory does not wait for the garbage collector. */
  private arrayOf(length: number): Float32Array<ArrayBuffer> {
    const oldest = this.arrays.length === ARRAYS ? this.arrays.shift() : undefined;
    const array = oldest && oldest.length >= length ? oldest : new Float32Array(length);
    this.arrays.push(array);
    return array.subarray(0, length);
  }

  private async copy(from: number, target: Float32Array): Promise<void> {
    const to = from + target.length / 2;
    let at = Math.min(to, Math.max(0, from));
    target.fill(0, 0, 2 * (at - from));
    const take = (held: Held): void => {
      if (at < held.start) return;
      const part = held.values.subarray(2 * (at - held.start), 2 * (to - held.start));
      target.set(part, 2 * (at - from));
      at += part.length / 2;
    };
    take(this.stretch);
    if (!this.chunks || (at < to && at < this.chunk.start))
      [this.chunks, this.chunk] = [this.recording.chunks(), NOTHING];
    for (take(this.chunk); at < to; take(this.chunk)) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.chunk = { start: endOf(this.chunk), values: next.value };
    }
    target.fill(0, 2 * (at - from));
    this.stretch = { start: from, values: target };
  }
}
