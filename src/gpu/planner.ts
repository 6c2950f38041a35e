import type { Device } from './device.ts';
import { Executable } from './executable.ts';
import { Pace, type Collect } from './pace.ts';
import type { Plan, Program } from './program.ts';

/** Where the plans that won their trials are kept between runs. A store that fails loses only the trial's time. */
export interface PlanStore {
  get(key: string): Promise<Plan | undefined>;
  set(key: string, plan: Plan): Promise<void>;
}

export interface Planning {
  /** Describes the job under a plan. Choices that the plan does not name take their defaults. */
  readonly describe: (plan: Plan) => Program;
  readonly frames: number;
  readonly costPerFrame: number;
  readonly parameter?: number;
  readonly store: PlanStore;
  readonly signal?: AbortSignal;
}

/** A job of fewer operations is short on any adapter, and is not even timed. */
const LEAST_COST = 1e10;
const LEAST_SECONDS = 30;
/** Trials may take this share of the job's expected time. */
const TRIAL_SHARE = 0.1;
const TRIAL_SECONDS = 0.2;
/** Batches need these to grow, where a frame is long. */
const LEAST_TRIAL_BATCHES = 4;
/** An alternative must be this much faster, so that noise in the timing does not unseat the default. */
const MARGIN = 1.1;

/** Compiles a program and runs one frame, since some drivers put off their work until the first dispatch. */
export async function warmUp(
  device: Device,
  program: Program,
  parameter?: number,
  mostFrames?: number,
): Promise<Executable> {
  const executable = await Executable.compile(device, program, mostFrames);
  try {
    const places = new Set(program.representatives());
    await executable.run({ seed: 0, firstFrame: 0, frames: 1, parameter }, (place) => places.has(place));
    return executable;
  } catch (error) {
    executable.dispose();
    throw error;
  }
}

async function framesPerSecond(
  device: Device,
  program: Program,
  { costPerFrame, parameter }: Planning,
): Promise<number> {
  const executable = await warmUp(device, program, parameter);
  const pace = new Pace(costPerFrame);
  try {
    const queue: Collect<Float64Array>[] = [];
    for (let done = 0; pace.seconds < TRIAL_SECONDS || done < LEAST_TRIAL_BATCHES; done++) {
      const span = { seed: 0, firstFrame: 0, frames: pace.frames, parameter };
      while (queue.length < pace.inFlight) queue.push(pace.start(span.frames, () => executable.run(span)));
      await queue.shift()?.();
    }
    // What is still in flight would slow the next trial.
    for (const collect of queue) await collect();
    return pace.rate;
  } finally {
    executable.dispose();
  }
}

/** Times the alternatives of each choice in turn, keeping the best so far for the others, until the time is up. */
async function holdTrials(device: Device, start: Program, rate: number, planning: Planning): Promise<Program> {
  const deadline = performance.now() + (1000 * TRIAL_SHARE * planning.frames) / rate;
  let best = { program: start, rate };
  const settled = new Set<string>();
  for (;;) {
    const open = [...best.program.alternatives].find(([choice]) => !settled.has(choice));
    if (!open) return best.program;
    const [choice, alternatives] = open;
    settled.add(choice);
    for (const alternative of alternatives) {
      if (performance.now() > deadline || planning.signal?.aborted) return best.program;
      try {
        const program = planning.describe({ ...best.program.plan, [choice]: alternative });
        const alternativeRate = await framesPerSecond(device, program, planning);
        if (alternativeRate > MARGIN * best.rate) best = { program, rate: alternativeRate };
      } catch (error) {
        // An alternative that this driver cannot compile or run has lost its trial.
        if (await device.isLost()) throw error;
      }
    }
  }
}

/** FNV-1a of the default kernels, so that a remembered plan lapses when they change. */
function fingerprint(program: Program): string {
  let hash = 0x811c9dc5;
  for (const { code } of program.kernels) {
    for (let i = 0; i < code.length; i++) hash = Math.imul(hash ^ code.charCodeAt(i), 0x01000193);
  }
  return (hash >>> 0).toString(16);
}

function keyOf(device: Device, program: Program): string {
  return `${device.name} ${fingerprint(program)}`;
}

/** The winner of earlier trials, if there were any. */
export async function rememberedProgram(device: Device, { describe, store }: Planning): Promise<Program | undefined> {
  const plan = await store.get(keyOf(device, describe({}))).catch(() => undefined);
  return plan && describe(plan);
}

/** The remembered winner; or else the winner of new trials, if the job is long enough to repay them; or the default. */
export async function planProgram(device: Device, planning: Planning): Promise<Program> {
  const remembered = await rememberedProgram(device, planning);
  if (remembered) return remembered;
  const program = planning.describe({});
  if (planning.frames * planning.costPerFrame < LEAST_COST || [...program.alternatives.values()].flat().length === 0)
    return program;

  const rate = await framesPerSecond(device, program, planning);
  if (planning.frames / rate < LEAST_SECONDS) return program;
  const winner = await holdTrials(device, program, rate, planning);
  if (!planning.signal?.aborted) await planning.store.set(keyOf(device, program), winner.plan).catch(() => undefined);
  return winner;
}
