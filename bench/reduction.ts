import { ccdfOf, FFTW, sameMedian } from './ccdf.ts';
import { cPeer, type Contest } from './contest.ts';

/** In the order of the peer's numbers for them. */
const METHODS = ['slm', 'pts', 'clip'] as const;

function method(type: (typeof METHODS)[number], subcarriers: number): Contest {
  return {
    job: `CCDF with ${type}, N = ${subcarriers}`,
    unit: 'symbols',
    crestlab: ccdfOf('Crestlab', { waveform: { subcarriers }, reduction: [type] }),
    peers: [cPeer('C with FFTW', 'methods', FFTW, [METHODS.indexOf(type), subcarriers])],
    agree: sameMedian,
  };
}

export const reductionContests: Contest[] = [
  ...METHODS.flatMap((type) => [256, 2048].map((subcarriers) => method(type, subcarriers))),
  {
    job: 'SS-CARI, N = 128, M = 16',
    unit: 'pairs',
    crestlab: ccdfOf('Crestlab', {
      waveform: { subcarriers: 128 },
      mimo: 'alamouti',
      reduction: [{ type: 'ss-cari', subblocks: 16 }],
    }),
    peers: [cPeer('C, FFTW on each candidate', 'ss-cari', FFTW, [128, 512, 16])],
    agree: sameMedian,
  },
];
