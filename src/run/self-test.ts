import type { Experiment } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import type { Plan } from '../gpu/program.ts';
import { sum } from '../theory/integers.ts';
import type { Backend } from './backend.ts';
import { runTwin } from './cpu.ts';
import { areAlike, gapBetween } from './likeness.ts';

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
  {
    name: 'Viterbi, 16-QAM in fading',
    frames: 100,
    experiment: {
      link: { code: 'convolutional', modulation: '16qam', waveform: { subcarriers: 32 }, channel: 'rayleigh' },
      measure: { type: 'ber', snrDb: [6] },
    },
  },
  {
    name: 'SS-CARI, 64-QAM',
    frames: 50,
    experiment: {
      link: { modulation: '64qam', waveform: { subcarriers: 24 }, mimo: 'alamouti', reduction: ['ss-cari'] },
    },
  },
  {
    name: 'Turbo, K = 104',
    frames: 50,
    experiment: {
      link: { code: { type: 'turbo', frameBits: 104 }, waveform: 'none' },
      measure: { type: 'ber', snrDb: [0] },
    },
  },
  {
    name: 'LDPC, K = 48',
    frames: 50,
    experiment: {
      link: { code: { type: 'nr-ldpc', frameBits: 48, codedBits: 96, iterations: 4 }, waveform: 'none' },
      measure: { type: 'ber', snrDb: [2] },
    },
  },
  {
    name: 'Polar, a list of 8',
    frames: 30,
    experiment: {
      link: { code: { type: 'nr-polar', frameBits: 40, codedBits: 120 }, waveform: 'none' },
      measure: { type: 'ber', snrDb: [1] },
    },
  },
];

export const SELF_TEST_CHECKS = PROBES.length;

/** Runs a few small jobs on a backend and on the twins, from the same random bits, and compares their tallies. */
export async function* selfTest(backend: Backend, first = 0): AsyncGenerator<Check> {
  for (const { name, frames, experiment } of PROBES.slice(first)) {
    const { parts, unit } = prepare(experiment).curves[0].measurement;
    const { job, parameter } = parts[parts.length - 1];
    const span = { seed: 1, firstFrame: 0, frames, parameter };
    const runner = await backend.load(job, { parts, plan: {} });
    const tally = await runner.run(span).finally(() => runner.dispose());
    const twin = runTwin(job, span);
    const gap = gapBetween(twin, tally);
    const detail = `${frames} ${unit}, tallies ${gap === 0 ? 'identical' : `differ by ${gap} in ${sum(twin)}`}`;
    yield { name, plan: runner.plan, passed: areAlike(twin, tally), detail };
  }
}
