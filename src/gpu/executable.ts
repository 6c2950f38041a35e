import { d, type TgpuBuffer, type UniformFlag } from 'typegpu';
import { clamp, range, splitWords } from '../theory/integers.ts';
import { OutOfMemory, type Device } from './device.ts';
import { Batch, Launch, MAX_CUTS } from './linker/link.ts';
import { Timestamps, type KernelProfile } from './profile.ts';
import { bytesOf, capacityOf, scratchBuffers, workgroupsOf } from './scheduler/memory.ts';
import type { Kernel, Schedule } from './scheduler/schedule.ts';
import { framesOf, type Transfers, type TransferSource } from './transfer.ts';
import type { UniformBuffer, Uniforms, UniformValues } from './uniforms.ts';
import type { Storage } from './wgsl.ts';

const MAX_WORKGROUPS = 65535;
/** A frame with members takes thousands of dispatches. A watchdog times each submission, so they go in several. */
const DISPATCHES_A_SUBMISSION = 64;
const NO_CUT = 2 ** 32 - 1;
/** Scratch memory grows with the batches, this far ahead of them, so that a short job takes little. */
const HEADROOM = 4;
/** Dawn reuses its staging memory for uploads of under 4 MiB, and allocates anew for each larger one. */
const WORDS_AN_UPLOAD = 2 ** 18;
/** The uploads that may wait in staging memory. */
const UPLOADS_IN_FLIGHT = 3;

/** A run of consecutive frames. */
export interface Span {
  readonly seed: number;
  readonly firstFrame: number;
  readonly frames: number;
  /** The frames, counted within the span, at which a new tally begins, for a program that keeps several. */
  readonly cuts?: readonly number[];
  readonly parameter?: number;
  readonly uniforms?: UniformValues;
  /** What is uploaded for these frames, and the arrays that take what is read back. */
  readonly transfers?: Transfers;
  /** Gives the uploads a dispatch at a time, in place of `transfers`, while the tally stays on the device. */
  readonly source?: TransferSource;
  /** Takes the time of each dispatch. */
  readonly profile?: KernelProfile;
}

/** Scratch memory for some frames, and the bind group of each kernel. */
interface Scratch {
  readonly frames: number;
  readonly buffers: GPUBuffer[];
  /** The buffer that each array lies in. */
  readonly homes: ReadonlyMap<Storage, GPUBuffer>;
  readonly bindGroups: ReadonlyMap<Kernel, GPUBindGroup>;
}

/** A span in flight, and the buffers that it is read back through. */
interface Run {
  readonly span: Span;
  readonly takes: (index: number) => boolean;
  readonly readback: GPUBuffer;
  readonly downloads: readonly { readonly storage: Storage; readonly buffer: GPUBuffer }[];
  readonly timestamps?: Timestamps;
}

const NO_SCRATCH: Scratch = { frames: 0, buffers: [], homes: new Map(), bindGroups: new Map() };

function launchOf({ rowsPerFrame = 1, round = 0 }: Kernel): string {
  return `${rowsPerFrame} ${round}`;
}

/** A schedule compiled for a device, with its buffers. Their size has a bound that does not depend on the frames run. */
export class Executable {
  private readonly batch: TgpuBuffer<typeof Batch> & UniformFlag;
  /** One for each number of rows in a frame, and each round, that a kernel has. */
  private readonly launches: Map<string, TgpuBuffer<typeof Launch> & UniformFlag>;
  private readonly uniforms: Map<Uniforms, UniformBuffer>;
  /** The tally and the tables. */
  private readonly fixed: Map<Storage, GPUBuffer>;
  /** Each batch in flight has a buffer to be read back through. These are not in use. */
  private readonly readbacks: GPUBuffer[] = [];
  private scratch = NO_SCRATCH;
  /** Resolves once the latest span has been submitted whole. */
  private submitting: Promise<unknown> = Promise.resolve();
  /** For each of the latest uploads, the end of the work before it. */
  private readonly earlierWork: Promise<unknown>[] = [];
  private disposed = false;

  private constructor(
    private readonly device: Device,
    readonly schedule: Schedule,
    private readonly pipelines: readonly GPUComputePipeline[],
    /** The most frames in a dispatch. It is halved when memory runs out. */
    public capacity: number,
  ) {
    this.batch = device.root.createBuffer(Batch).$usage('uniform');
    const distinct = new Map(schedule.kernels.map((kernel) => [launchOf(kernel), kernel]));
    this.launches = new Map(
      [...distinct].map(([key, { rowsPerFrame = 1, round = 0 }]) => [
        key,
        device.root.createBuffer(Launch, { rowsPerFrame, round }).$usage('uniform'),
      ]),
    );
    const owned = new Set(schedule.kernels.flatMap(({ uniforms }) => [...uniforms.keys()]));
    this.uniforms = new Map([...owned].map((own) => [own, own.createBuffer(device.root)]));
    const arrays = new Set([schedule.tally, ...schedule.kernels.flatMap((kernel) => [...kernel.storage.values()])]);
    const fixed = [...arrays].filter(({ role }) => role !== 'scratch');
    this.fixed = new Map(fixed.map((array) => [array, this.allocate(bytesOf(array), array.contents)]));
  }

  static async compile(device: Device, schedule: Schedule, mostFrames = Infinity): Promise<Executable> {
    const pipelines = await Promise.all(schedule.kernels.map((kernel) => device.pipeline(kernel)));
    return device.checked(
      () => new Executable(device, schedule, pipelines, Math.min(mostFrames, capacityOf(schedule))),
    );
  }

  /**
   * Runs the frames and returns their tally. Several runs may be in flight.
   * `takes` picks the kernels to dispatch by their position. The others leave their buffers as they are.
   */
  async run(span: Span, takes: (index: number) => boolean = () => true): Promise<Float64Array> {
    const { handle } = this.device;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const readback =
      this.readbacks.pop() ?? handle.createBuffer({ size: this.bufferOf(this.schedule.tally).size, usage });
    const downloads = [...(span.transfers ?? [])]
      .filter(([{ transfer }]) => transfer === 'download')
      .map(([storage, array]) => ({ storage, array, buffer: handle.createBuffer({ size: array.byteLength, usage }) }));
    const timestamps = span.profile && new Timestamps(this.device, span.profile);
    // Spans share the tally, so each is submitted whole before the next.
    const submitted = this.submitting.then(() => this.submit({ span, takes, readback, downloads, timestamps }));
    this.submitting = submitted.catch(() => undefined);

    try {
      // The error scopes and the readbacks are waited for together, since each takes a round trip to the device.
      const checks = Promise.all(await submitted);
      const read = [readback, ...downloads.map(({ buffer }) => buffer)];
      const mapped = Promise.all([...read.map((one) => this.device.map(one)), timestamps?.read()]);
      const [errors, mapping] = await Promise.allSettled([checks, mapped]);
      if (errors.status === 'rejected') throw errors.reason;
      if (mapping.status === 'rejected') {
        const cause: unknown = mapping.reason;
        throw new Error(`The GPU stopped answering: ${this.device.lost ?? String(cause)}`, { cause });
      }
      for (const { array, buffer } of downloads)
        new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(new Uint8Array(buffer.getMappedRange()));
      return this.countersIn(new Uint32Array(readback.getMappedRange()));
    } finally {
      for (const { buffer } of downloads) buffer.destroy();
      timestamps?.dispose();
      readback.unmap();
      if (this.disposed) readback.destroy();
      else this.readbacks.push(readback);
    }
  }

  /** Frees the scratch memory, which the next run allocates again. */
  release(): void {
    if (this.scratch.buffers.length === 0) return;
    for (const buffer of this.scratch.buffers) buffer.destroy();
    this.scratch = NO_SCRATCH;
  }

  /** Work that is in flight still finishes. */
  dispose(): void {
    this.disposed = true;
    const uniforms = [this.batch, ...this.launches.values(), ...this.uniforms.values()];
    for (const buffer of [...uniforms, ...this.readbacks, ...this.fixed.values(), ...this.scratch.buffers])
      buffer.destroy();
  }

  /** Submits a span, in as many pieces as its source must be read in. It gives each piece's check for errors. */
  private async submit(run: Run): Promise<Promise<void>[]> {
    const { source, firstFrame, frames, transfers = new Map() } = run.span;
    while (!this.disposed && this.scratch.frames < Math.min(frames, this.capacity)) await this.grow(HEADROOM * frames);

    const checks: Promise<void>[] = [];
    const step = source ? this.scratch.frames : frames;
    for (let from = 0; from < frames; from += step) {
      const count = Math.min(step, frames - from);
      if (source) await this.makeRoomForUpload();
      // The source may by now be serving another device.
      if (this.device.lost) throw new Error(`The GPU stopped answering: ${this.device.lost}`);
      const uploads = (await source?.(firstFrame + from, count)) ?? transfers;
      if (this.disposed) throw new Error('The program has been disposed of.');
      const check = this.device.checked(() => this.submitPiece(run, from, count, uploads));
      check.catch(() => undefined);
      checks.push(check);
    }
    return checks;
  }

  /** An upload waits in staging memory until the device takes it, so the host must not read far ahead. */
  private async makeRoomForUpload(): Promise<void> {
    this.earlierWork.push(this.device.finished().catch(() => undefined));
    if (this.earlierWork.length >= UPLOADS_IN_FLIGHT) await this.earlierWork.shift();
  }

  /** Submits `count` frames of a span, after `from` others, in as many stretches as the scratch memory needs. */
  private submitPiece(run: Run, from: number, count: number, uploads: Transfers): void {
    const { span, downloads, timestamps } = run;
    const { handle } = this.device;
    const tally = this.bufferOf(this.schedule.tally);
    for (const [own, buffer] of this.uniforms) if (span.uniforms?.has(own)) buffer.write(own.get(span.uniforms));
    for (let done = from; done < from + count; done += this.scratch.frames) {
      const frames = Math.min(this.scratch.frames, from + count - done);
      let encoder = handle.createCommandEncoder();
      if (done === 0) encoder.clearBuffer(tally);
      this.upload(framesOf(uploads, done - from, frames));
      encoder = this.dispatch(encoder, run, done, frames);
      for (const { storage, buffer } of downloads) {
        const bytes = bytesOf(storage);
        encoder.copyBufferToBuffer(this.bufferOf(storage), 0, buffer, done * bytes, frames * bytes);
      }
      if (done + frames === span.frames) {
        encoder.copyBufferToBuffer(tally, 0, run.readback, 0, tally.size);
        timestamps?.resolve(encoder);
      }
      handle.queue.submit([encoder.finish()]);
    }
  }

  /** Adds up the copies of the tally, whose counters are two words each. */
  private countersIn(words: Uint32Array): Float64Array {
    const counters = new Float64Array(this.schedule.counters);
    for (let copy = 0; copy < words.length; copy += 2 * counters.length) {
      for (let i = 0; i < counters.length; i++) counters[i] += words[copy + 2 * i] + words[copy + 2 * i + 1] * 2 ** 32;
    }
    return counters;
  }

  private upload(transfers: Transfers): void {
    for (const [storage, array] of transfers) {
      if (storage.transfer !== 'upload') continue;
      for (let at = 0; at < array.length; at += WORDS_AN_UPLOAD)
        this.device.handle.queue.writeBuffer(this.bufferOf(storage), 4 * at, array.subarray(at, at + WORDS_AN_UPLOAD));
    }
  }

  private bufferOf(array: Storage, homes = this.scratch.homes): GPUBuffer {
    const buffer = homes.get(array) ?? this.fixed.get(array);
    if (!buffer) throw new Error('No kernel of the program uses that storage.');
    return buffer;
  }

  private allocate(size: number, contents?: Storage['contents']): GPUBuffer {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = this.device.handle.createBuffer({ size, usage });
    if (contents) this.device.handle.queue.writeBuffer(buffer, 0, contents);
    return buffer;
  }

  /** Replaces the scratch memory by one for more frames. Where memory runs out, it halves the capacity instead. */
  private async grow(wanted: number): Promise<void> {
    const frames = Math.min(wanted, this.capacity);
    for (const buffer of this.scratch.buffers) buffer.destroy();
    try {
      await this.device.checked(() => (this.scratch = this.scratchFor(frames)));
    } catch (error) {
      this.scratch = { ...this.scratch, frames: 0 };
      if (!(error instanceof OutOfMemory) || frames === 1) throw error;
      this.capacity = Math.ceil(frames / 2);
    }
  }

  private scratchFor(frames: number): Scratch {
    const { root } = this.device;
    const { kernels, members } = this.schedule;
    const shared = scratchBuffers(kernels);
    const buffers = shared.map(({ bytesPerFrame }) => this.allocate(frames * members * bytesPerFrame));
    const homes = new Map(shared.flatMap(({ arrays }, i) => arrays.map((array) => [array, buffers[i]] as const)));
    const bindGroupOf = (kernel: Kernel): GPUBindGroup => {
      const { layout, storage, uniforms } = kernel;
      const resources = {
        batch: this.batch,
        launch: this.launches.get(launchOf(kernel)),
        ...Object.fromEntries([...uniforms].map(([own, name]) => [name, this.uniforms.get(own)])),
        ...Object.fromEntries([...storage].map(([name, array]) => [name, this.bufferOf(array, homes)])),
      };
      return root.unwrap(root.createBindGroup(layout, resources as Parameters<typeof root.createBindGroup>[1]));
    };
    const bindGroups = new Map([...new Set(kernels)].map((kernel) => [kernel, bindGroupOf(kernel)]));
    return { frames: shared.length > 0 ? frames : this.capacity, buffers, homes, bindGroups };
  }

  /** Records the kernels for some frames of a span, after `done` others. It returns the encoder that is yet to be submitted. */
  private dispatch(
    first: GPUCommandEncoder,
    { span, takes, timestamps }: Run,
    done: number,
    frames: number,
  ): GPUCommandEncoder {
    const { seed, firstFrame, cuts = [], parameter = 0 } = span;
    const { kernels, members } = this.schedule;
    const cutAt = (i: number): number => clamp((cuts.at(i) ?? Infinity) - done, 0, NO_CUT);
    this.batch.write({
      seed: d.vec2u(...splitWords(seed)),
      firstFrame: d.vec2u(...splitWords((firstFrame + done) * members)),
      frames: frames * members,
      parameter,
      cuts: range(MAX_CUTS / 4).map((i) => d.vec4u(cutAt(4 * i), cutAt(4 * i + 1), cutAt(4 * i + 2), cutAt(4 * i + 3))),
    });
    const { handle } = this.device;
    let encoder = first;
    let pass: GPUComputePassEncoder | undefined;
    for (const [index, kernel] of kernels.entries()) {
      if (!takes(index)) continue;
      const submits = members > 1 && index % DISPATCHES_A_SUBMISSION === DISPATCHES_A_SUBMISSION - 1;
      if (!pass || submits || timestamps) {
        pass?.end();
        if (submits) {
          handle.queue.submit([encoder.finish()]);
          encoder = handle.createCommandEncoder();
        }
        pass = encoder.beginComputePass({ timestampWrites: timestamps?.writesFor(kernel.name) });
      }
      const workgroups = workgroupsOf(kernel, frames * members);
      const height = Math.ceil(workgroups / MAX_WORKGROUPS);
      pass.setPipeline(this.pipelines[index]);
      pass.setBindGroup(0, this.scratch.bindGroups.get(kernel));
      pass.dispatchWorkgroups(Math.ceil(workgroups / height), height);
    }
    pass?.end();
    return encoder;
  }
}
