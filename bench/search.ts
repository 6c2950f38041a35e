import { prepare } from '../src/experiment/prepare.ts';
import { PASSED } from '../src/measures/codebook/walk.ts';
import { cPeer, crestlabToTheEnd, LIBC, type Contest, type Contestant } from './contest.ts';

/** The last part of the search is the one that is timed. */
function search(length: number, job: string, options: object, peers: Contestant[] = []): Contest {
  const link = { modulation: 'bpsk', waveform: { subcarriers: length } };
  const { parts } = prepare({ link, measure: { type: 'codebook', ...options } }).curves[0].measurement;
  return {
    job: `Search, BPSK, N = ${length}, ${job}`,
    unit: 'words',
    crestlab: crestlabToTheEnd('Crestlab', parts[parts.length - 1], 2 ** length, ({ counters }) => counters[PASSED]),
    peers,
    // The peer settles nothing in float64, so a few words at the threshold may fall the other way.
    agree: (a, b) => Math.abs(a / b - 1) < 1e-3,
  };
}

export const searchContests = [
  search(28, 'PAR under 4 dB', { maxParDb: 4 }, [
    cPeer('C, by pairs of halves', 'search-halves', LIBC, [28, 4]),
    cPeer('Gray-code C', 'search', LIBC, [28, 4]),
  ]),
  search(28, 'PAR under 4 dB and PICR under −12 dB', { maxParDb: 4, maxPicrDb: -12 }),
  search(28, 'the whole surface', { surface: true }),
  search(36, 'PAR under 3 dB', { maxParDb: 3 }, [cPeer('C, by pairs of halves', 'search-halves', LIBC, [36, 3])]),
  search(36, 'PAR under 3 dB and PICR under −12 dB', { maxParDb: 3, maxPicrDb: -12 }),
];
