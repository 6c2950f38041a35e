import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { planFiles } from './cache.ts';
import { findChromium, SWIFTSHADER_MANIFEST } from './chromium.ts';
import { dawnFault, loadDawn } from './dawn.ts';
import type { Host } from './host.ts';
import { napUntil } from './nap.ts';
import { openFile } from './open-file.ts';
import { quietly } from './quiet.ts';

const RTLD_NODELETE = 0x1000;
/** Dawn otherwise rounds them to 66 µs, as a browser must. */
const EXACT_TIMESTAMPS = 'disable-dawn-features=timestamp_quantization';

/** A Dawn instance lives only as long as it is referenced, and its devices with it. */
const instances = new Map<string, GPU>();

async function dawnAdapter(name: string, flags: string[] = []): Promise<GPUAdapter | null> {
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  const dawn = await loadDawn();
  if (typeof dawn === 'string') return null;
  Object.assign(globalThis, dawn.globals);
  const instance = instances.get(name) ?? dawn.create([...flags, EXACT_TIMESTAMPS]);
  instances.set(name, instance);
  return quietly(() => instance.requestAdapter({ powerPreference: 'high-performance' }));
}

/** Dawn names the system's adapters only in its refusal of a name that none has. */
async function systemAdapterNames(): Promise<string[]> {
  const refusal = await dawnAdapter('listing', ['adapter=?']).then(() => '', String);
  return [...new Set([...refusal.matchAll(/name: '(.+)'/g)].map(([, name]) => name))];
}

function orWarning(search: Promise<GPUAdapter | null>): Promise<GPUAdapter | null> {
  return search.catch((error: unknown) => {
    process.emitWarning(`WebGPU could not start: ${String(error)}`);
    return null;
  });
}

/** Of the system's adapters Dawn prefers hardware, and then a software one such as lavapipe. */
async function* searches(): AsyncGenerator<GPUAdapter | null> {
  yield await orWarning(dawnAdapter('system'));
  const names = await systemAdapterNames();
  for (const name of names.length > 1 ? names : []) yield await orWarning(dawnAdapter(name, [`adapter=${name}`]));
  yield await orWarning(chromiumAdapter());
}

/** Puts a Vulkan loader where Dawn will find it by name, for a system that has none. */
function preload(library: string): void {
  try {
    process.dlopen({ exports: {} }, library, constants.dlopen.RTLD_LAZY | RTLD_NODELETE);
  } catch {
    // Node objects that the library is no addon, but it stays loaded.
  }
}

async function chromiumAdapter(): Promise<GPUAdapter | null> {
  const chromium = process.platform === 'linux' ? findChromium() : undefined;
  if (!chromium) return null;
  const loader = join(dirname(chromium), 'libvulkan.so.1');
  if (existsSync(loader)) preload(loader);

  const { VK_DRIVER_FILES, VK_ICD_FILENAMES } = process.env;
  process.env.VK_DRIVER_FILES = process.env.VK_ICD_FILENAMES = join(dirname(chromium), SWIFTSHADER_MANIFEST);
  try {
    return await dawnAdapter('chromium');
  } finally {
    for (const [name, value] of Object.entries({ VK_DRIVER_FILES, VK_ICD_FILENAMES })) {
      if (value === undefined) Reflect.deleteProperty(process.env, name);
      else process.env[name] = value;
    }
  }
}

const DRIVER_ADVICE =
  "For the GPU, install its maker's driver, which on Linux must offer Vulkan. Without one, the fastest " +
  'software adapter is lavapipe, in mesa-vulkan-drivers 25 or later. `crestlab doctor` shows what is found.';
/** Known once adapters have been looked for. */
let loadFailure: string | undefined;

export const host: Host = {
  async *adapters() {
    loadFailure = await dawnFault();
    for await (const adapter of searches()) if (adapter) yield adapter;
  },
  wait: napUntil,
  plans: planFiles,
  openFile,
  fileAdvice: 'Give its path, from the folder in which Crestlab runs.',
  sha256: () => createHash('sha256'),
  wantedAdapter: () => process.env.CRESTLAB_ADAPTER,
  caveat: () =>
    process.env.CUDA_VISIBLE_DEVICES === undefined
      ? undefined
      : 'CUDA_VISIBLE_DEVICES is set, but Vulkan ignores it. Unless Slurm has ConstrainDevices=yes, all tasks on a node share its first GPU.',
  get advice() {
    return loadFailure ?? DRIVER_ADVICE;
  },
};
