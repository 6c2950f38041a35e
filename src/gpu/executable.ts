import { d, type TgpuBuffer, type UniformFlag } from 'typegpu';
import { clamp, splitWords, sum } from '../theory/integers.ts';
import { OutOfMemory, type Device } from './device.ts';
import { Batch } from './link.ts';
import type { Program } from './program.ts';
import type { Storage } from './wgsl.ts';

const MAX_WORKGROUPS = 65535;
const MAX_INVOCATIONS = 2 ** 30;
const MAX_WORKGROUP_SIZE = 256;
/** Scratch memory for all frames in flight. A CPU gains nothing from more than its cache holds. */
const SCRATCH_BYTES = { hardware: 256 * 2 ** 20, software: 32 * 2 ** 20 };

/** A run of consecutive frames. */
export interface Span {
  readonly seed: number;
  readonly firstFrame: number;
  readonly frames: number;
  readonly parameter?: number;
  /** The contents of the program's guide. */
  readonly guide?: readonly number[];
}

function bytes({ element, length }: Storage): number {
  return d.sizeOf(element) * length;
}

function storageOf(program: Program): Storage[] {
  return [...new Set([program.tally, ...program.kernels.flatMap((kernel) => [...kernel.storage.values()])])];
}

/** How many frames go through the kernels together. */
function capacityOf(program: Program, limits: GPUSupportedLimits): number {
  const scratch = storageOf(program).filter(({ role }) => role === 'scratch');
  const sizes = scratch.map(bytes);
  const budget = SCRATCH_BYTES[program.target.software ? 'software' : 'hardware'];
  const workgroups = Math.max(...program.kernels.map((kernel) => kernel.workgroupsPerFrame));
  const bindable = Math.floor(limits.maxStorageBufferBindingSize / Math.max(1, ...sizes));
  if (bindable < 1) throw new Error(`One frame needs a buffer of ${Math.max(...sizes)} bytes, past the GPU's limit.`);
  const indexable = MAX_INVOCATIONS / Math.max(64, workgroups * MAX_WORKGROUP_SIZE);
  return Math.floor(clamp(Math.min(budget / sum(sizes), indexable), 1, bindable));
}

/** A program compiled for a device, with its buffers. Their size does not depend on the number of frames run. */
export class Executable {
  private readonly batch: TgpuBuffer<typeof Batch> & UniformFlag;
  private readonly buffers: Map<Storage, GPUBuffer>;
  private readonly readback: GPUBuffer;
  private readonly bindGroups: GPUBindGroup[];

  private constructor(
    private readonly device: Device,
    readonly program: Program,
    private readonly pipelines: readonly GPUComputePipeline[],
    /** The frames that the buffers hold. */
    readonly capacity: number,
  ) {
    const { root, handle } = device;

    this.batch = root.createBuffer(Batch).$usage('uniform');
    this.buffers = new Map(storageOf(program).map((storage) => [storage, this.allocate(storage)]));
    this.readback = handle.createBuffer({
      size: bytes(program.tally),
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    this.bindGroups = program.kernels.map(({ layout, storage }) => {
      const arrays = Object.fromEntries([...storage].map(([name, array]) => [name, this.buffer(array)]));
      return root.unwrap(root.createBindGroup(layout, { batch: root.unwrap(this.batch), ...arrays }));
    });
  }

  /** Where memory runs out, it holds half as many frames at once. */
  static async compile(device: Device, program: Program, mostFrames = Infinity): Promise<Executable> {
    const pipelines = await Promise.all(program.kernels.map((kernel) => device.pipeline(kernel)));
    for (
      let capacity = Math.min(mostFrames, capacityOf(program, device.handle.limits));
      ;
      capacity = Math.ceil(capacity / 2)
    ) {
      let made: Executable | undefined;
      try {
        return await device.checked(() => (made = new Executable(device, program, pipelines, capacity)));
      } catch (error) {
        made?.dispose();
        if (!(error instanceof OutOfMemory) || capacity === 1) throw error;
      }
    }
  }

  /** Runs the frames and returns their tally. To time a later part alone, `firstKernel` leaves the buffers as they are. */
  async run(span: Span, firstKernel = 0): Promise<Float64Array> {
    const tally = this.buffer(this.program.tally);
    await this.device.checked(() => {
      for (const [{ role }, buffer] of this.buffers) {
        if (role === 'guide' && span.guide)
          this.device.handle.queue.writeBuffer(buffer, 0, Float32Array.from(span.guide));
      }
      this.submit((encoder) => encoder.clearBuffer(tally));
      for (let done = 0; done < span.frames; done += this.capacity) {
        const frames = Math.min(this.capacity, span.frames - done);
        this.dispatch({ ...span, firstFrame: span.firstFrame + done, frames }, firstKernel);
      }
      this.submit((encoder) => encoder.copyBufferToBuffer(tally, 0, this.readback, 0, tally.size));
    });
    await this.device.wait(this.readback.mapAsync(GPUMapMode.READ)).catch((cause: unknown) => {
      throw new Error(`The GPU stopped answering: ${this.device.lost ?? String(cause)}`, { cause });
    });
    const words = new Uint32Array(this.readback.getMappedRange());
    const counters = new Float64Array(this.program.counters);
    for (let copy = 0; copy < words.length; copy += 2 * counters.length) {
      for (let i = 0; i < counters.length; i++) counters[i] += words[copy + 2 * i] + words[copy + 2 * i + 1] * 2 ** 32;
    }
    this.readback.unmap();
    return counters;
  }

  dispose(): void {
    for (const buffer of [this.batch, this.readback, ...this.buffers.values()]) buffer.destroy();
  }

  private buffer(storage: Storage): GPUBuffer {
    const buffer = this.buffers.get(storage);
    if (!buffer) throw new Error('No kernel of the program uses that storage.');
    return buffer;
  }

  private allocate(storage: Storage): GPUBuffer {
    const buffer = this.device.handle.createBuffer({
      size: bytes(storage) * (storage.role === 'scratch' ? this.capacity : 1),
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
    });
    if (storage.contents) this.device.handle.queue.writeBuffer(buffer, 0, storage.contents);
    return buffer;
  }

  private dispatch({ seed, firstFrame, frames, parameter = 0 }: Span, firstKernel: number): void {
    this.batch.write({
      seed: d.vec2u(...splitWords(seed)),
      firstFrame: d.vec2u(...splitWords(firstFrame)),
      frames,
      parameter,
    });
    this.submit((encoder) => {
      const pass = encoder.beginComputePass();
      this.program.kernels.forEach((kernel, index) => {
        if (index < firstKernel) return;
        const workgroups = Math.ceil(frames * kernel.workgroupsPerFrame);
        const height = Math.ceil(workgroups / MAX_WORKGROUPS);
        pass.setPipeline(this.pipelines[index]);
        pass.setBindGroup(0, this.bindGroups[index]);
        pass.dispatchWorkgroups(Math.ceil(workgroups / height), height);
      });
      pass.end();
    });
  }

  private submit(record: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.device.handle.createCommandEncoder();
    record(encoder);
    this.device.handle.queue.submit([encoder.finish()]);
  }
}
