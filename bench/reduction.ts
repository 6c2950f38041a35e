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

function ssCari(subcarriers: number, subblocks: number): Contest {
  const link = { waveform: { subcarriers }, mimo: 'alamouti', reduction: [{ type: 'ss-cari', subblocks }] } as const;
  return {
    job: `SS-CARI, N = ${subcarriers}, M = ${subblocks}`,
    unit: 'pairs',
    crestlab: ccdfOf('Crestlab', link),
    peers: [cPeer('C, FFTW on each candidate', 'ss-cari', FFTW, [subcarriers, 4 * subcarriers, subblocks])],
    agree: sameMedian,
  };
}

export const reductionContests: Contest[] = [
  ...METHODS.flatMap((type) => [256, 2048].map((subcarriers) => method(type, subcarriers))),
  ssCari(128, 16),
  ssCari(512, 16),
  ssCari(2048, 4),
];
