import { expect } from 'vitest';
import { Executable } from '../../src/gpu/executable.ts';
import { snapshot } from '../../src/gpu/graph/values.ts';
import { Program } from '../../src/gpu/program.ts';
import { BASELINE_GPU, USUAL_GPU } from '../../src/gpu/target.ts';
import { scheduleOf } from '../../src/gpu/scheduler/schedule.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { openDevice } from '../../src/run/select.ts';
import { webgpuBackend } from '../../src/run/webgpu.ts';
import { range } from '../../src/theory/integers.ts';

/** A missing adapter fails the suite. */
export async function device({ baseline = false } = {}) {
  const found = await openDevice({ baseline });
  if (!found) throw new Error('No WebGPU adapter was found, and these tests need one.');
  return found;
}

export { BASELINE_GPU };

/** `hardware` is false for this adapter's own plans, true for a real GPU's under the default limits, or 'usual' for a usual GPU's. */
export async function setUp(hardware) {
  const gpu = await device({ baseline: hardware === true });
  const { bindingBytes, workgroupSize, adjacentLanes } = gpu.target;
  const usual = { ...USUAL_GPU, bindingBytes, workgroupSize, adjacentLanes };
  return { gpu, target: hardware === 'usual' ? usual : hardware ? BASELINE_GPU : gpu.target };
}

/** Runs the kernels that `add` describes, by default under a real GPU's plans, and gives the tally. */
export async function runKernels(counters, add, { hardware = true, plan = {}, mostFrames, ...span } = {}) {
  const { gpu, target } = await setUp(hardware);
  const program = new Program(target, counters, plan);
  add(program);
  const schedule = scheduleOf(program);
  expect(schedule.plan).toMatchObject(plan);
  const executable = await Executable.compile(gpu, schedule, mostFrames);
  try {
    return await executable.run({ seed: 1, firstFrame: 0, frames: 1, ...span });
  } finally {
    executable.dispose();
  }
}

/** Every plan for the first choice that `add` meets; or with `practical`, those that the planner may choose. */
export async function plansOf(add, { hardware = true, practical = false } = {}) {
  const program = new Program((await setUp(hardware)).target, 1);
  const made = add(program);
  if (made?.kind === 'signal') snapshot(program, made);
  const [[choice, names]] = scheduleOf(program).choices;
  return (practical ? [names[0], ...program.alternatives.get(choice)] : names).map((name) => ({ [choice]: name }));
}

const EXPORT = `
fn consume(row: u32, index: u32, value: vec2f, summary: vec2f) -> vec2f {
  atomicStore(&tally[4u * (row * LENGTH + index)], bitcast<u32>(value.x));
  atomicStore(&tally[4u * (row * LENGTH + index) + 2u], bitcast<u32>(value.y));
  return summary;
}`;

/** Brings the rows of complex values or samples that `make` describes back to the host. */
export async function readRows(make, options = {}) {
  const { rows, length } = make(new Program(BASELINE_GPU, 1, options.plan));
  const rowCount = rows * (options.frames ?? 1);
  const tally = await runKernels(
    2 * rowCount * length,
    (program) => {
      const made = make(program);
      const binding = { kind: 'binding', storage: program.tally, writable: true };
      const sink = { consume: wgsl(EXPORT, { tally: binding, LENGTH: length }).get('consume') };
      program.drain(made, sink);
    },
    options,
  );
  const floats = new Float32Array(Uint32Array.from(tally).buffer);
  const at = (index) => ({ re: floats[2 * index], im: floats[2 * index + 1] });
  return range(rowCount).map((row) => range(length).map((index) => at(row * length + index)));
}

/** The rows that `make` gives for each of the same frames. */
export function twinRows(make, { seed = 1, firstFrame = 0, frames = 1 } = {}) {
  return range(frames).flatMap((i) => make({ seed, index: firstFrame + i }));
}

export function expectRowsClose(actual, expected, tolerance, message) {
  expect(actual.map((row) => row.length)).toEqual(expected.map((row) => row.length));
  let worst = 0;
  actual.forEach((row, r) =>
    row.forEach(
      ({ re, im }, i) => (worst = Math.max(worst, Math.hypot(re - expected[r][i].re, im - expected[r][i].im))),
    ),
  );
  expect(worst, message).toBeLessThan(tolerance);
}

/** A backend that runs a real GPU's plans on this adapter, within WebGPU's default limits. */
export async function hardwareBackend() {
  const gpu = Object.assign(Object.create(await device({ baseline: true })), { target: BASELINE_GPU });
  return webgpuBackend(gpu, async () => gpu, { get: async () => undefined, set: async () => undefined });
}
