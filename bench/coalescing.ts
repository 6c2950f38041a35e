// usage: npm run bench:coalescing. Runs a real GPU's kernels on any adapter, and notes the addresses that one wave uses.
import tgpu, { d, type TgpuLayoutEntry } from 'typegpu';
import { prepare } from '../src/experiment/prepare.ts';
import { Executable } from '../src/gpu/executable.ts';
import { rewriteIndices } from '../src/gpu/linker/pack.ts';
import { Program } from '../src/gpu/program.ts';
import { scheduleOf, type Kernel } from '../src/gpu/scheduler/schedule.ts';
import { BASELINE_GPU } from '../src/gpu/target.ts';
import type { Storage } from '../src/gpu/wgsl.ts';
import { batchCounters } from '../src/measures/verification.ts';
import { openDevice } from '../src/run/select.ts';
import { WORKLOADS, type Workload } from '../src/run/throughput.ts';
import { range, sum } from '../src/theory/integers.ts';

const WAVE = 32;
/** The least that a GPU moves to or from its memory. */
const SECTOR_BYTES = 32;
const MOST_SITES = 2048;
const FRAMES = 64;

/** A place in a kernel's text that indexes a buffer. */
interface Site {
  readonly kernel: string;
  readonly storage: Storage;
}

/** Each site gets a counter for each lane of the first wave: how often it ran, and in the high word its first index. */
function traced(kernel: Kernel, tally: Storage, firstCounter: number, sites: Site[]): Kernel {
  const storage = new Map([...kernel.storage].filter(([, array]) => array.role === 'scratch'));
  if (storage.size === 0) return kernel;
  let { code, layout } = kernel;
  for (const [name, array] of storage) {
    code = rewriteIndices(code, name, (index) => {
      const site = sites.push({ kernel: kernel.name, storage: array }) - 1;
      return `${name}[trace(${firstCounter + WAVE * site}u, ${index})]`;
    });
  }
  const [bound] = [...kernel.storage].find(([, array]) => array === tally) ?? [];
  const counters = bound ?? 'traces';
  if (!bound) {
    const binding = Object.keys(layout.entries).length;
    code += `\n@group(0) @binding(${binding}) var<storage, read_write> traces: array<atomic<u32>>;`;
    const traces: TgpuLayoutEntry = { storage: d.arrayOf(tally.element), access: 'mutable', visibility: ['compute'] };
    layout = tgpu.bindGroupLayout({ ...layout.entries, traces }).$idx(0);
  }
  code = `${code.replace('progress = f32', `tracer = select(${WAVE}u, local, workgroup == 0u);\n  $&`)}
    var<private> tracer: u32;
    fn trace(first: u32, index: u32) -> u32 {
      let low = 2u * (first + tracer);
      if (tracer < ${WAVE}u && atomicAdd(&${counters}[low], 1u) == 0u) {
        atomicStore(&${counters}[low + 1u], index);
      }
      return index;
    }`;
  return { ...kernel, code, layout, storage: new Map([...kernel.storage, [counters, tally]]) };
}

/** The sectors that would hold what a site's lanes ask for, and those that they touch, over all its runs. */
function traffic({ storage }: Site, counters: Float64Array): { needed: number; touched: number } {
  const lanes = [...counters].filter((counter) => counter > 0);
  const runs = Math.max(0, ...lanes.map((counter) => counter % 2 ** 32));
  const bytes = d.sizeOf(storage.element);
  const offsets = new Set(lanes.map((counter) => bytes * Math.floor(counter / 2 ** 32)));
  const sectors = new Set([...offsets].map((offset) => Math.floor(offset / SECTOR_BYTES)));
  return { needed: runs * Math.ceil((offsets.size * bytes) / SECTOR_BYTES), touched: runs * sectors.size };
}

async function report({ name, experiment }: Workload): Promise<void> {
  const device = await openDevice({ baseline: true });
  if (!device) throw new Error('No WebGPU adapter was found.');
  const { parts } = prepare(experiment).curves[0].measurement;
  const { job, parameter } = parts[parts.length - 1];
  const firstCounter = batchCounters(job);
  const program = new Program(BASELINE_GPU, firstCounter + WAVE * MOST_SITES);
  job.gpu(program);

  const sites: Site[] = [];
  const schedule = scheduleOf(program);
  const kernels = schedule.kernels.map((kernel, i, all) =>
    all.findLastIndex(({ layout }) => layout === kernel.layout) === i
      ? traced(kernel, program.tally, firstCounter, sites)
      : kernel,
  );
  const executable = await Executable.compile(device, { ...schedule, kernels }, FRAMES);
  const counters = await executable.run({ seed: 1, firstFrame: 0, frames: executable.capacity, parameter });
  executable.dispose();

  const found = range(sites.length).map((i) => ({
    ...sites[i],
    ...traffic(sites[i], counters.subarray(firstCounter + WAVE * i, firstCounter + WAVE * (i + 1))),
  }));
  const shares = [...new Set(found.map(({ kernel }) => kernel))].map((kernel) => {
    const own = found.filter((site) => site.kernel === kernel);
    return `${kernel} ${Math.round((100 * sum(own.map(({ needed }) => needed))) / sum(own.map(({ touched }) => touched)))}%`;
  });
  console.log(`| ${name} | ${shares.join(', ') || 'no signal in memory'} |`);
}

console.log('| Job | Sectors needed, of those touched |\n| --- | --- |');
for (const workload of WORKLOADS) await report(workload);
