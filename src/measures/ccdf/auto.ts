import type { Link } from '../../blocks/link.ts';
import type { Signal } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { LEAST_EXCEEDANCES } from './distribution.ts';
import { DEFAULT_MAX_SYMBOLS } from './precision.ts';

/** The probabilities under which importance sampling, and splitting, are quicker than Monte Carlo. */
const [IMPORTANCE_UNDER, SPLITTING_UNDER] = [1e-4, 1e-5];
const MOST_ENUMERATED = 2 ** 20;
const TRIED_BITS = 4;
/** Where one data bit changes more than this share of a symbol's points, splitting has no small move. */
const MOST_CHANGED = 0.2;

export type Method = 'monte-carlo' | 'importance' | 'splitting' | 'exhaustive';

/** Whether one data bit changes few points, as without a code or with a feedforward convolutional one. */
function hasSmallMoves(link: Link): boolean {
  if (!link.code.facts) return true;
  const [transmitter, frame] = [link.transmitter(1), { seed: 0, index: 0 }];
  const { data, points } = transmitter.twin(frame).at;
  const differing = (row: Signal, i: number): number =>
    row.filter(({ re, im }, k) => re !== points()[i][k].re || im !== points()[i][k].im).length / row.length;
  const changed = range(TRIED_BITS).map((trial) => {
    const flipped = data().map((row) => row.slice());
    flipped[0][Math.floor(((trial + 0.5) * flipped[0].length) / TRIED_BITS)] ^= 1;
    return Math.max(...transmitter.twin(frame, { data: flipped }).at.points().map(differing));
  });
  return sum(changed) / TRIED_BITS <= MOST_CHANGED;
}

/** What decides the method. */
interface Case {
  readonly link: Link;
  /** The least probability that is asked for. */
  readonly probability: number;
  /** The number of words, if the link can be enumerated. */
  readonly words?: number;
  readonly covers: Readonly<Record<'importance' | 'splitting', boolean>>;
}

/** The quickest method that reaches a probability on a link. The sample size plays no part, so a longer run keeps its method. */
export function chosenMethod({ link, probability, words = Infinity, covers }: Case): Method {
  if (words <= MOST_ENUMERATED) return 'exhaustive';
  if (covers.importance && probability < IMPORTANCE_UNDER) return 'importance';
  if (!covers.splitting || probability >= SPLITTING_UNDER) return 'monte-carlo';
  return LEAST_EXCEEDANCES / probability > DEFAULT_MAX_SYMBOLS || hasSmallMoves(link) ? 'splitting' : 'monte-carlo';
}
