import { host } from '#host';
import { adapterName, Device, isSoftware } from '../gpu/device.ts';
import { refuse } from '../options/errors.ts';
import { choice, flag, parseFields, text } from '../options/fields.ts';
import { bareName, listed, quote } from '../options/phrases.ts';
import type { Backend } from './backend.ts';
import { cpuBackend } from './cpu.ts';
import { webgpuBackend } from './webgpu.ts';

export interface BackendOptions {
  /**
   * By default WebGPU if there is an adapter, and otherwise the CPU, with a notice in the result's environment.
   * `webgpu` takes any adapter, a software one too, and `hardware` only a real GPU.
   */
  readonly backend?: 'auto' | 'webgpu' | 'hardware' | 'cpu';
  /** Part of the name of the adapter to use, such as `swiftshader`. */
  readonly adapter?: string;
  /** Keep to WebGPU's default limits, with no optional feature. */
  readonly baseline?: boolean;
}

const backendFields = {
  backend: choice('auto', 'webgpu', 'hardware', 'cpu').default('auto'),
  adapter: text().optional(),
  baseline: flag().default(false),
};

/** There are adapters, but none gave a device. */
class NoDevice extends Error {}

/** Devices stay open between runs, and keep their compiled kernels. */
const devices = new Map<string, Promise<Device | undefined>>();

/** The first adapter that fits and gives a device. One that refuses is passed over, unless all do. */
async function findDevice({ adapter: wanted, baseline, backend }: BackendOptions): Promise<Device | undefined> {
  const names = new Set<string>();
  const refusals: string[] = [];
  for await (const adapter of host.adapters()) {
    const name = adapterName(adapter.info);
    if (backend === 'hardware' && isSoftware(adapter.info)) continue;
    names.add(JSON.stringify(name));
    if (!bareName(name).includes(bareName(wanted ?? ''))) continue;
    try {
      return await Device.open(adapter, { baseline, wait: host.wait });
    } catch (error) {
      refusals.push(`The adapter "${name}" gave no device (${String(error)}).`);
    }
  }
  if (refusals.length > 0) throw new NoDevice(refusals.join(' '));
  if (!wanted || (backend === 'hardware' && names.size === 0)) return undefined;
  const found = names.size > 0 ? `Use part of ${listed([...names], 'or')}.` : `There is none here. ${host.advice}`;
  return refuse('adapter', `no adapter has ${quote(wanted)} in its name. ${found}`);
}

export async function openDevice({
  adapter = host.wantedAdapter(),
  baseline = false,
  backend,
}: BackendOptions): Promise<Device | undefined> {
  const key = JSON.stringify([adapter, baseline, backend === 'hardware']);
  const known = devices.get(key);
  const device = await known?.catch(() => undefined);
  if (device && !device.lost) return device;
  if (devices.get(key) === known) devices.set(key, findDevice({ adapter, baseline, backend }));
  return devices.get(key);
}

export async function selectBackend({ backend, adapter, baseline }: BackendOptions): Promise<Backend> {
  const options = parseFields(backendFields, { backend, adapter, baseline });
  if (options.backend === 'cpu') return cpuBackend();
  let absence = options.backend === 'hardware' ? 'No hardware GPU was found.' : 'No WebGPU adapter was found.';
  const device = await openDevice(options).catch((error: unknown) => {
    if (!(error instanceof NoDevice)) throw error;
    absence = error.message;
    return undefined;
  });
  if (device) {
    const notice = `This adapter is software: it runs WebGPU on the CPU. ${host.advice}`;
    const devices = async (): Promise<Device> => {
      const current = await openDevice(options);
      if (current?.name !== device.name) throw new Error(`The GPU was lost, and "${device.name}" did not come back.`);
      return current;
    };
    return webgpuBackend(device, devices, host.plans, device.target.software ? notice : host.caveat(device.name));
  }
  if (options.backend !== 'auto') throw new Error(`${absence} ${host.advice}`);
  return cpuBackend(`${absence.slice(0, -1)}, so this runs on the far slower cpu backend. ${host.advice}`);
}
