import type { Recording } from '../../recordings/recording.ts';

/** What `read` gives stays as it is for this many reads, which is more than the batches that are ever in flight. */
const ARRAYS = 4;

/** Reads stretches of a recording, which may overlap. It holds only the chunks in hand, so going back reads from the start. */
export class SampleReader {
  private chunks?: AsyncGenerator<Float32Array>;
  private readonly arrays: Float32Array<ArrayBuffer>[] = [];
  private held: Float32Array[] = [];
  /** The numbers of the first sample held, and of the one after the last. */
  private start = 0;
  private end = 0;
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly recording: Recording) {}

  /** `count` stretches of `length` samples, `step` apart from `from` on, with zeros beyond the recording's ends. Calls take turns. */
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

  /** Arrays take turns, so that memory does not wait for the garbage collector. */
  private arrayOf(length: number): Float32Array<ArrayBuffer> {
    const oldest = this.arrays.length === ARRAYS ? this.arrays.shift() : undefined;
    const array = oldest && oldest.length >= length ? oldest : new Float32Array(length);
    this.arrays.push(array);
    return array.subarray(0, length).fill(0);
  }

  private async copy(from: number, target: Float32Array): Promise<void> {
    if (!this.chunks || Math.max(0, from) < this.start) {
      this.chunks = this.recording.chunks();
      [this.held, this.start, this.end] = [[], 0, 0];
    }
    const to = from + target.length / 2;
    while (this.end < to) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.held.push(next.value);
      this.end += next.value.length / 2;
      while (this.held.length > 0 && this.start + this.held[0].length / 2 <= from)
        this.start += this.held.splice(0, 1)[0].length / 2;
    }
    let at = this.start;
    for (const chunk of this.held) {
      const part = chunk.subarray(2 * Math.max(0, from - at), 2 * Math.max(0, to - at));
      if (part.length > 0) target.set(part, 2 * Math.max(0, at - from));
      at += chunk.length / 2;
    }
  }
}
