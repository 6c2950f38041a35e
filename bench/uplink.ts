import type { Experiment } from '../src/experiment/format.ts';
import { prepare } from '../src/experiment/prepare.ts';
import { runPrepared } from '../src/run/run.ts';
import type { Contest } from './contest.ts';

// Whole searches for a handset's maximum power reduction, with the amplifier's calibration and without the compiling.

function contest(job: string, allocation: object, allocations: number, more: object = {}): Contest {
  const experiment: Experiment = {
    link: { preset: 'nr-uplink', allocation, amplifier: 'rapp' },
    measure: { type: 'backoff', ...more },
  };
  return {
    job,
    unit: 'allocations',
    crestlab: {
      name: 'Crestlab',
      async lap(backend) {
        const [{ seconds, samples }] = (await runPrepared(prepare(experiment), backend, { plan: {} })).curves;
        return { rate: allocations / seconds, check: samples };
      },
    },
    peers: [],
    agree: (a, b) => a === b,
  };
}

export const uplinkContests = [
  contest('MPR of 8 inner blocks in 20 MHz', { firstBlock: 21, blocks: 8 }, 1),
  contest('MPR of 50 blocks in 20 MHz', { blocks: 50 }, 1),
  contest('MPR of 270 blocks in 100 MHz', { channelMhz: 100 }, 1),
  contest('MPR map of 5 MHz', { channelMhz: 5 }, 60, { map: true }),
];
