import { prepare } from '../src/experiment/prepare.ts';
import { PASSED } from '../src/measures/codebook/sieve.ts';
import { cPeer, crestlabToTheEnd, LIBC, type Contest, type Contestant } from './contest.ts';

const LENGTH = 28;
const MAX_PAR_DB = 4;

/** The last part of the search is the one that is timed. */
function search(job: string, options: object, peers: Contestant[] = []): Contest {
  const link = { modulation: 'bpsk', waveform: { subcarriers: LENGTH } };
  const { parts } = prepare({ link, measure: { type: 'codebook', ...options } }).curves[0].measurement;
  return {
    job: `Search, BPSK, N = ${LENGTH}, ${job}`,
    unit: 'words',
    crestlab: crestlabToTheEnd('Crestlab', parts[parts.length - 1], 2 ** LENGTH, ({ counters }) => counters[PASSED]),
    peers,
    // The peer settles nothing in float64, so a few words at the threshold may fall the other way.
    agree: (a, b) => Math.abs(a / b - 1) < 1e-3,
  };
}

export const searchContests = [
  search(`PAR under ${MAX_PAR_DB} dB`, { maxParDb: MAX_PAR_DB }, [
    cPeer('Gray-code C', 'search', LIBC, [LENGTH, MAX_PAR_DB]),
  ]),
  search('and PICR under −12 dB', { maxParDb: MAX_PAR_DB, maxPicrDb: -12 }),
  search('the whole surface', { surface: true }),
];
