import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { Pace } from '../src/gpu/pace.ts';
import type { Measurement, Part, Tally } from '../src/measures/measure.ts';
import type { Backend } from '../src/run/backend.ts';
import { openDevice } from '../src/run/select.ts';
import { batches, emptyTally } from '../src/run/batches.ts';
import { talliesOf } from '../src/run/curve.ts';

/** Each contestant runs this long in each round. Compiling and planning are left out, for peers too. */
export const SECONDS = 1;

export interface Lap {
  readonly rate: number;
  /** A figure that shows that the job was done, such as the median PAPR. */
  readonly check: number;
}

export interface Contestant {
  readonly name: string;
  lap(backend: Backend): Lap | Promise<Lap>;
}

export interface Contest {
  readonly job: string;
  /** What the rate counts in a second. */
  readonly unit: string;
  readonly crestlab: Contestant;
  readonly peers: readonly Contestant[];
  /** Whether a peer's check shows that it did the same job as Crestlab. */
  agree(crestlab: number, peer: number): boolean;
}

/** Crestlab under its default plan, through the same batches as any run. */
export function crestlab<Outcome>(
  name: string,
  measurement: Measurement<Outcome>,
  check: (outcome: Outcome) => number,
  unitsPerFrame = 1,
): Contestant {
  return {
    name,
    async lap(backend) {
      // The short passes that set a transmitter up and describe it are not timed.
      const { job, parameter, uniforms } = measurement.parts[measurement.parts.length - 1];
      const before = measurement.parts.slice(0, -1);
      const earlier = uniforms ? await talliesOf(before, backend) : before.map(emptyTally);
      const part = { job, parameter, uniforms, frames: Infinity };
      const runner = await backend.load(job, { parts: [part], plan: {} });
      const pace = new Pace(job.costPerFrame);
      let tally: Tally = { frames: 0, counters: new Float64Array() };
      for await (tally of batches(runner, part, 1, pace, { earlier })) if (pace.seconds >= SECONDS) break;
      runner.dispose();
      return {
        rate: (tally.frames * unitsPerFrame) / pace.seconds,
        check: check(measurement.summarise([...earlier, tally])),
      };
    },
  };
}

function execute(command: string, words: readonly (string | number)[], needs: string): string {
  try {
    return execFileSync(command, words.map(String), { encoding: 'utf8' });
  } catch (cause) {
    throw new Error(`A peer did not run. On Debian it needs: apt-get install ${needs}`, { cause });
  }
}

/** Crestlab through the whole of one part, as often as fits the time, for a job whose frames differ in cost. */
export function crestlabToTheEnd(name: string, part: Part, units: number, check: (tally: Tally) => number): Contestant {
  return {
    name,
    async lap(backend) {
      const runner = await backend.load(part.job, { parts: [part], plan: {} });
      const pace = new Pace(part.job.costPerFrame);
      let [tally, passes] = [emptyTally(part), 0];
      for (; pace.seconds < SECONDS; passes++) for await (tally of batches(runner, part, 1, pace));
      runner.dispose();
      return { rate: (passes * units) / pace.seconds, check: check(tally) };
    },
  };
}

/** For a peer that needs no library of its own. */
export const LIBC = { link: 'm', debian: 'libc6-dev' };

export function cPeer(
  name: string,
  source: string,
  library: { link: string; debian: string },
  words: readonly (number | string)[],
): Contestant {
  const program = `dist/bench/${source}`;
  const [compiler, extension] = existsSync(`bench/peers/${source}.c`) ? ['gcc', 'c'] : ['g++', 'cpp'];
  const needs = `${compiler} ${library.debian}`;
  const flags = ['-O3', '-march=native', '-ffast-math', '-pthread', `-l${library.link}`, '-lm'];
  return {
    name,
    lap() {
      if (!existsSync(program))
        execute(compiler, [`bench/peers/${source}.${extension}`, '-o', program, ...flags], needs);
      return JSON.parse(execute(program, [...words, SECONDS], needs)) as Lap;
    },
  };
}

export function pythonPeer(name: string, source: string, words: readonly (number | string)[]): Contestant {
  const python = process.env.PYTHON ?? '/usr/bin/python3';
  return {
    name,
    lap: () => JSON.parse(execute(python, [`bench/peers/${source}.py`, ...words, SECONDS], 'python3-scipy')) as Lap,
  };
}

/** Closes the device, so that the next job compiles its kernels anew. */
export async function forgetKernels(): Promise<void> {
  const device = await openDevice({});
  await device?.handle.queue.onSubmittedWorkDone();
  device?.handle.destroy();
  await device?.handle.lost;
}

/** A contestant whose rate counts jobs of that many samples each. */
export function inUnitsOf(samples: () => number, contestant: Contestant): Contestant {
  return {
    name: contestant.name,
    async lap(backend) {
      const { rate, check } = await contestant.lap(backend);
      return { rate: rate / samples(), check };
    },
  };
}
