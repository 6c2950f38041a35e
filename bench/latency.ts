import { setTimeout } from 'node:timers/promises';
import type { Experiment, Result } from '../src/experiment/format.ts';
import { prepare } from '../src/experiment/prepare.ts';
import { restoreTally } from '../src/experiment/tallies.ts';
import type { Job } from '../src/measures/measure.ts';
import type { Backend, Runner } from '../src/run/backend.ts';
import { runPrepared } from '../src/run/run.ts';
import { sum } from '../src/theory/integers.ts';
import type { Contest, Contestant } from './contest.ts';

// How well the host keeps a device fed. These run whole experiments, with progress and summaries, as a user's do.

const LATENCY_SECONDS = 0.01;

interface Fed {
  readonly name: string;
  readonly unit: string;
  /** It takes a second or two on a CPU. */
  readonly experiment: Experiment;
}

const JOBS: readonly Fed[] = [
  {
    name: 'CCDF, N = 256',
    unit: 'symbols',
    experiment: { measure: { type: 'ccdf', symbols: 3e6 } },
  },
  {
    name: 'BER of Viterbi at four SNRs, stopped by errors',
    unit: 'frames',
    experiment: {
      link: { code: { type: 'convolutional', frameBits: 1024 }, modulation: 'bpsk', waveform: 'none' },
      measure: { type: 'ber', snrDb: [2, 2.5, 3, 3.5], frameErrors: 1000, maxFrames: 1e12 },
    },
  },
  {
    name: 'Search, BPSK, PAR under 3 dB',
    unit: 'words',
    experiment: {
      link: { modulation: 'bpsk', waveform: { subcarriers: 32 } },
      measure: { type: 'codebook', maxParDb: 3 },
    },
  },
];

function withRunners(backend: Backend, wrap: (runner: Runner, job: Job) => Runner | Promise<Runner>): Backend {
  return { ...backend, load: async (job, options) => wrap(await backend.load(job, options), job) };
}

function runOn(backend: Backend, experiment: Experiment): Promise<Result> {
  return runPrepared(prepare(experiment), backend, { plan: {}, onProgress: () => undefined });
}

function contestant(name: string, { experiment }: Fed, latency: number): Contestant {
  const delayed = (runner: Runner): Runner => ({
    ...runner,
    run: (span) => runner.run(span).finally(() => setTimeout(1000 * latency)),
  });
  return {
    name,
    async lap(backend) {
      const [curve] = (await runOn(latency > 0 ? withRunners(backend, delayed) : backend, experiment)).curves;
      const { parts } = prepare(experiment).curves[0].measurement;
      const counts = (curve.tallies ?? []).map((tally, i) => sum(restoreTally(tally, parts[i]).counters));
      return { rate: curve.samples / curve.seconds, check: sum(counts) };
    },
  };
}

export const latencyContests = JOBS.map((fed): Contest => ({
  job: `${fed.name}, with 10 ms added to every readback`,
  unit: fed.unit,
  crestlab: contestant('Crestlab', fed, LATENCY_SECONDS),
  peers: [contestant('Crestlab, with none added', fed, 0)],
  agree: (a, b) => a === b,
}));
