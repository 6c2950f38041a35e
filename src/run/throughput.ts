import type { Experiment } from '../experiment/format.ts';
import { prepare } from '../experiment/prepare.ts';
import { Pace } from '../gpu/pace.ts';
import { KernelProfile, type KernelTime } from '../gpu/profile.ts';
import type { Plan } from '../gpu/program.ts';
import type { Backend } from './backend.ts';
import { batches } from './batches.ts';

export interface Workload {
  readonly name: string;
  readonly unit: string;
  /** Units in one of a result's samples. */
  readonly perSample?: number;
  /** Of a plain CCDF. */
  readonly subcarriers?: number;
  readonly experiment: Experiment;
}

export interface Throughput {
  /** Units a second. */
  readonly rate: number;
  readonly plan: Plan;
  /** Where the device gives timestamps. */
  readonly kernels?: readonly KernelTime[];
  readonly busyShare?: number;
}

const FRAME_BITS = 1024;

function decoding(name: string, type: 'convolutional' | 'turbo'): Workload {
  const link = { code: { type, frameBits: FRAME_BITS }, modulation: 'bpsk', waveform: 'none' } as const;
  return { name, unit: 'bits', perSample: FRAME_BITS, experiment: { link, measure: { type: 'ber', snrDb: [1] } } };
}

export const WORKLOADS: readonly Workload[] = [
  ...[64, 256, 1024, 4096, 32768].map((subcarriers) => ({
    name: `CCDF, N = ${subcarriers}`,
    unit: 'symbols',
    subcarriers,
    experiment: { link: { waveform: { subcarriers } } },
  })),
  {
    name: 'SS-CARI, N = 128, M = 16',
    unit: 'pairs',
    experiment: {
      link: { waveform: { subcarriers: 128 }, mimo: 'alamouti', reduction: [{ type: 'ss-cari', subblocks: 16 }] },
    },
  },
  {
    name: 'Search, BPSK, N = 40',
    unit: 'words',
    experiment: {
      link: { modulation: 'bpsk', waveform: { subcarriers: 40 } },
      measure: { type: 'codebook', maxParDb: 4 },
    },
  },
  decoding('Viterbi, 64 states, whole chain', 'convolutional'),
  decoding('Turbo, 6 iterations, whole chain', 'turbo'),
];

/** Runs a workload under the default plan for a while, and yields its rate after each batch. Compiling is left out. */
export async function* throughput(
  { experiment, perSample = 1 }: Workload,
  backend: Backend,
  seconds: number,
): AsyncGenerator<Throughput> {
  const { parts } = prepare(experiment).curves[0].measurement;
  const { job, frames, parameter } = parts[parts.length - 1];
  const part = { job, parameter, frames: job.verifier ? frames : Infinity };
  const runner = await backend.load(job, { parts: [part], plan: {} });
  const pace = new Pace(job.costPerFrame, runner.queued);
  const profile = backend.timesKernels ? new KernelProfile() : undefined;
  try {
    // The first batch makes tables and warms caches.
    let warm: { frames: number; seconds: number } | undefined;
    for await (const { frames } of batches(runner, part, 1, pace, { profile })) {
      warm ??= { frames, seconds: pace.seconds };
      if (frames === warm.frames) continue;
      const elapsed = pace.seconds - warm.seconds;
      const rate = ((frames - warm.frames) * job.samplesPerFrame * perSample) / elapsed;
      yield { rate, plan: runner.plan, ...profile?.over(pace.seconds) };
      if (elapsed >= seconds) return;
    }
  } finally {
    runner.dispose();
  }
}
