import { host } from '#host';
import { adapterName, Device } from '../gpu/device.ts';
import { refuse } from '../options/errors.ts';
import { choice, flag, parseFields, text } from '../options/fields.ts';
import { bareName, listed, quote } from '../options/phrases.ts';
import type { Backend } from './backend.ts';
import { cpuBackend } from './cpu.ts';
import { webgpuBackend } from './webgpu.ts';

export interface BackendOptions {
  /** By default WebGPU if there is an adapter, and otherwise the CPU, with a notice in the result's environment. */
  readonly backend?: 'auto' | 'webgpu' | 'cpu';
  /** Part of the name of the adapter to use, such as `swiftshader`. */
  readonly adapter?: string;
  /** Keep to WebGPU's default limits, with no optional feature. */
  readonly baseline?: boolean;
}

const backendFields = {
  backend: choice('auto', 'webgpu', 'cpu').default('auto'),
  adapter: text().optional(),
  baseline: flag().default(false),
};

/** Devices stay open between runs, and keep their compiled kernels. */
const devices = new Map<string, Promise<Device | undefined>>();

async function findDevice(wanted: string | undefined, baseline: boolean): Promise<Device | undefined> {
  const names = new Set<string>();
  for await (const adapter of host.adapters()) {
    const name = adapterName(adapter.info);
    if (bareName(name).includes(bareName(wanted ?? ''))) return Device.open(adapter, { baseline, wait: host.wait });
    names.add(JSON.stringify(name));
  }
  if (!wanted) return undefined;
  const found = names.size > 0 ? `Use part of ${listed([...names], 'or')}.` : `There is none here. ${host.advice}`;
  return refuse('adapter', `no adapter has ${quote(wanted)} in its name. ${found}`);
}

export async function openDevice({
  adapter = host.wantedAdapter(),
  baseline = false,
}: BackendOptions): Promise<Device | undefined> {
  const key = JSON.stringify([adapter, baseline]);
  const known = devices.get(key);
  const device = await known?.catch(() => undefined);
  if (device && !device.lost) return device;
  if (devices.get(key) === known) devices.set(key, findDevice(adapter, baseline));
  return devices.get(key);
}

export async function selectBackend({ backend, adapter, baseline }: BackendOptions): Promise<Backend> {
  const options = parseFields(backendFields, { backend, adapter, baseline });
  if (options.backend === 'cpu') return cpuBackend();
  const device = await openDevice(options);
  if (device) {
    const notice = `This adapter is software: it runs WebGPU on the CPU. ${host.advice}`;
    const devices = async (): Promise<Device> => {
      const current = await openDevice(options);
      if (current?.name !== device.name) throw new Error(`The GPU was lost, and "${device.name}" did not come back.`);
      return current;
    };
    return webgpuBackend(device, devices, host.plans, device.target.software ? notice : undefined);
  }
  if (options.backend === 'webgpu') throw new Error(`No WebGPU adapter was found. ${host.advice}`);
  return cpuBackend(`No WebGPU adapter was found, so this runs on the far slower cpu backend. ${host.advice}`);
}
