import { ccdfOf, FFTW, sameMedian } from './ccdf.ts';
import { cPeer, type Contest } from './contest.ts';

export const reductionContests: Contest[] = [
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
