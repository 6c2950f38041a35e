import tgpu, { type TgpuRoot } from 'typegpu';
import type { Kernel } from './scheduler/schedule.ts';
import { fillsSubgroupsInOrder } from './subgroups.ts';
import { targetOf, wantedLimits, type Target } from './target.ts';

const CACHED_PIPELINES = 256;

const OPTIONAL_FEATURES = ['subgroups', 'timestamp-query'] as const;

const LOSS_MILLISECONDS = 200;

export class OutOfMemory extends Error {}

export type Wait = <Value>(pending: Promise<Value>, queue: GPUQueue) => Promise<Value>;

export interface DeviceOptions {
  /** Keep to WebGPU's default limits with no optional feature, as the weakest device does. */
  readonly baseline?: boolean;
  /** Wraps every long wait for the device. */
  readonly wait?: Wait;
}

export function isSoftware({ vendor, architecture, description, isFallbackAdapter }: GPUAdapterInfo): boolean {
  const name = `${vendor} ${architecture} ${description}`;
  return isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|warp|basic render/i.test(name);
}

export function adapterName({ vendor, architecture, device, description }: GPUAdapterInfo): string {
  // Dawn's description is of the driver, which several cards may share, and its device names the card.
  const card = description && !/llvmpipe|swiftshader/i.test(device) ? [device, description] : [description];
  const name = (description ? card : [vendor, architecture, device]).filter(Boolean).join(' ') || 'unnamed adapter';
  // Mesa's Vulkan driver reports the name of its rasteriser.
  return name.replace(/^llvmpipe/, 'lavapipe (llvmpipe)');
}

/** A WebGPU device, with what is known of its adapter and the pipelines compiled on it. */
export class Device {
  readonly handle: GPUDevice;
  /** Why the device was lost, once it is. */
  lost?: string;
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();

  private constructor(
    readonly root: TgpuRoot,
    readonly name: string,
    readonly target: Target,
    private readonly wait: Wait,
  ) {
    this.handle = root.device;
    void this.handle.lost.then(({ message, reason }) => (this.lost = message || reason));
  }

  static async open(
    adapter: GPUAdapter,
    { baseline = false, wait = (pending) => pending }: DeviceOptions = {},
  ): Promise<Device> {
    const { info, limits, features } = adapter;
    const software = isSoftware(info);
    const handle = await adapter.requestDevice({
      requiredFeatures: baseline ? [] : OPTIONAL_FEATURES.filter((feature) => features.has(feature)),
      requiredLimits: baseline ? {} : wantedLimits(limits),
    });
    const root = tgpu.initFromDevice({ device: handle });
    const inOrder =
      handle.features.has('subgroups') && (await wait(fillsSubgroupsInOrder(root), handle.queue).catch(() => false));
    const target = {
      ...targetOf(handle.limits, software),
      vendor: info.vendor,
      adjacentLanes: inOrder ? info.subgroupMinSize : undefined,
      subgroupSize: inOrder && info.subgroupMinSize === info.subgroupMaxSize ? info.subgroupMinSize : undefined,
    };
    return new Device(root, adapterName(info), target, wait);
  }

  get hasTimestamps(): boolean {
    return this.handle.features.has('timestamp-query');
  }

  /** Compiles a kernel, unless the same text was compiled lately. */
  pipeline(kernel: Kernel): Promise<GPUComputePipeline> {
    const pipeline = this.pipelines.get(kernel.code) ?? this.compile(kernel);
    // A failure may be transient, as a lack of memory is.
    pipeline.catch(() => this.pipelines.delete(kernel.code));
    this.pipelines.delete(kernel.code);
    this.pipelines.set(kernel.code, pipeline);
    const [oldest] = this.pipelines.keys();
    if (this.pipelines.size > CACHED_PIPELINES) this.pipelines.delete(oldest);
    return pipeline;
  }

  /** Runs `record`, and throws any error that the device raises in it. WebGPU would otherwise carry on with zeros. */
  async checked<Value>(record: () => Value): Promise<Value> {
    const filters = ['validation', 'out-of-memory', 'internal'] as const;
    for (const filter of filters) this.handle.pushErrorScope(filter);
    let errors: Promise<(GPUError | null)[]>;
    let value: Value;
    try {
      value = record();
    } finally {
      errors = Promise.all(filters.map(() => this.handle.popErrorScope()));
    }
    // What could not be allocated makes validation errors too, and is their cause.
    const found = (await errors).filter((error) => error !== null);
    const error = found.find((one) => one instanceof GPUOutOfMemoryError) ?? found.at(0);
    if (error)
      throw new (error instanceof GPUOutOfMemoryError ? OutOfMemory : Error)(
        `The GPU reported an error: ${error.message}`,
      );
    return value;
  }

  /** Resolves once all that was submitted has run, and the buffer can be read. */
  map(buffer: GPUBuffer): Promise<undefined> {
    return this.wait(buffer.mapAsync(GPUMapMode.READ), this.handle.queue);
  }

  /** Resolves once all that has been submitted so far has run. */
  finished(): Promise<undefined> {
    return this.wait(this.handle.queue.onSubmittedWorkDone(), this.handle.queue);
  }

  /** Whether a failure came from a lost device. The loss may be reported a little after the failure. */
  async isLost(): Promise<boolean> {
    await Promise.race([this.handle.lost, new Promise((resolve) => setTimeout(resolve, LOSS_MILLISECONDS))]);
    return this.lost !== undefined;
  }

  private async compile({ name, code, layout }: Kernel): Promise<GPUComputePipeline> {
    const descriptor = await this.checked(() => ({
      label: name,
      layout: this.handle.createPipelineLayout({ bindGroupLayouts: [this.root.unwrap(layout)] }),
      compute: { module: this.handle.createShaderModule({ label: name, code }) },
    }));
    return this.wait(this.handle.createComputePipelineAsync(descriptor), this.handle.queue);
  }
}
