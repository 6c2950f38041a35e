import type { Experiment } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import type { Plan } from '../gpu/program.ts';
import { sum } from '../theory/integers.ts';
import type { Backend } from './backend.ts';
import { runTwin } from './cpu.ts';

export interface Check {
  readonly name: string;
  readonly plan: Plan;
  readonly passed: boolean;
  readonly detail: string;
}

interface Probe {
  readonly name: string;
  readonly frames: number;
  readonly experiment: Experiment;
}

const PROBES: readonly Probe[] = [
  { name: 'QPSK, N = 64', frames: 500, experiment: { link: { waveform: { subcarriers: 64 } } } },
  { name: '8-PSK, N = 256', frames: 200, experiment: { link: { modulation: '8psk', waveform: { subcarriers: 256 } } } },
  {
    name: '64-QAM, 300 of 420, DC null',
    frames: 100,
    experiment: { link: { modulation: '64qam', waveform: { subcarriers: 300, fftSize: 420, dcNull: true } } },
  },
  { name: 'QPSK, N = 8192', frames: 20, experiment: { link: { waveform: { subcarriers: 8192 } } } },
];

/** Rounding may move a frame on a boundary to the next counter, which f32 does to about one in a thousand. */
function allowance(counted: number): number {
  return 1 + Math.floor(counted / 100);
}

/** How many counts must move by one place to turn one tally into the other. A count lost or gained weighs heavily. */
function displacement(a: Float64Array, b: Float64Array): number {
  let carried = 0;
  return sum(a.map((count, i) => Math.abs((carried += count - b[i]))));
}

/** Runs a few small jobs on a backend and on the twins, from the same random bits, and compares their tallies. */
export async function* selfTest(backend: Backend): AsyncGenerator<Check> {
  for (const { name, frames, experiment } of PROBES) {
    const [{ measurement }] = prepare(experiment).curves;
    const span = { seed: 1, firstFrame: 0, frames, parameter: measurement.parts[0].parameter };
    const runner = await backend.load(measurement, { plan: {} });
    const tally = await runner.run(span).finally(() => runner.dispose());
    const moved = displacement(tally, runTwin(measurement, span));
    const detail = `${frames} ${measurement.unit}, ${moved} counted otherwise than by the twin`;
    yield { name, plan: runner.plan, passed: moved <= allowance(frames), detail };
  }
}
