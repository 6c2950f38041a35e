import { sum } from '../theory/integers.ts';
import type { Device } from './device.ts';

/** The time that the device spent on the kernels of one name. */
export interface KernelTime {
  readonly name: string;
  readonly seconds: number;
  readonly dispatches: number;
}

export function totalSeconds(kernels: readonly KernelTime[]): number {
  return sum(kernels.map(({ seconds }) => seconds));
}

/** Adds up the times of dispatches. */
export class KernelProfile {
  private readonly times = new Map<string, KernelTime>();

  /** The kernels, the longest first, and the share of a run of some seconds that they took. */
  over(runSeconds: number): { kernels: KernelTime[]; busyShare: number } {
    const kernels = [...this.times.values()].sort((a, b) => b.seconds - a.seconds);
    // A batch that the run has yet to count may have a time already.
    return { kernels, busyShare: Math.min(1, totalSeconds(kernels) / runSeconds) };
  }

  add(name: string, seconds: number): void {
    const before = this.times.get(name) ?? { seconds: 0, dispatches: 0 };
    this.times.set(name, { name, seconds: before.seconds + seconds, dispatches: before.dispatches + 1 });
  }
}

/** WebGPU's limit on a query set, in pairs. */
const DISPATCHES_A_SET = 2048;

/** The timestamps before and after each dispatch of one batch. WebGPU stamps only whole passes, so each dispatch needs its own. */
export class Timestamps {
  private readonly names: string[] = [];
  private readonly sets: GPUQuerySet[] = [];
  private buffers: GPUBuffer[] = [];

  constructor(
    private readonly device: Device,
    private readonly profile: KernelProfile,
  ) {}

  /** The timestamp writes for the next dispatch's pass. */
  writesFor(name: string): GPUComputePassTimestampWrites {
    const position = (this.names.push(name) - 1) % DISPATCHES_A_SET;
    if (position === 0)
      this.sets.push(this.device.handle.createQuerySet({ type: 'timestamp', count: 2 * DISPATCHES_A_SET }));
    const querySet = this.sets[this.sets.length - 1];
    return { querySet, beginningOfPassWriteIndex: 2 * position, endOfPassWriteIndex: 2 * position + 1 };
  }

  /** Records, after the last dispatch, the copy that `read` waits for. */
  resolve(encoder: GPUCommandEncoder): void {
    const size = 16 * this.names.length;
    const { QUERY_RESOLVE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    this.buffers = [MAP_READ | COPY_DST, QUERY_RESOLVE | COPY_SRC].map((usage) =>
      this.device.handle.createBuffer({ size, usage }),
    );
    const [readback, resolved] = this.buffers;
    this.sets.forEach((set, i) => {
      const dispatches = Math.min(DISPATCHES_A_SET, this.names.length - i * DISPATCHES_A_SET);
      encoder.resolveQuerySet(set, 0, 2 * dispatches, resolved, 16 * i * DISPATCHES_A_SET);
    });
    encoder.copyBufferToBuffer(resolved, 0, readback, 0, size);
  }

  /** Adds the times to the profile. */
  async read(): Promise<void> {
    const [readback] = this.buffers;
    await this.device.map(readback);
    const nanoseconds = new BigInt64Array(readback.getMappedRange());
    // A counter that was reset in between gives a negative time.
    this.names.forEach((name, i) =>
      this.profile.add(name, Math.max(0, Number(nanoseconds[2 * i + 1] - nanoseconds[2 * i])) / 1e9),
    );
  }

  dispose(): void {
    for (const resource of [...this.sets, ...this.buffers]) resource.destroy();
  }
}
