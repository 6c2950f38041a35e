import type { Link } from '../../blocks/link.ts';
import { refuse } from '../../options/errors.ts';
import { choice, flag, integer, real, type Parsed } from '../../options/fields.ts';
import { prominence } from '../../options/prominence.ts';
import { greedySubcode, leastDistance } from '../../theory/words/distance.ts';
import { limitOf } from '../../theory/words/projections.ts';
import { compareWords, digitsOf, wordCount, wordOf } from '../../theory/words/space.ts';
import { together, tallied } from '../compose.ts';
import { measureFamily, type ListedWord, type Measurement, type Tally } from '../measure.ts';
import { checkedOffset, frequencyOffsetOption } from '../picr/index.ts';
import { cellsOf, FIRST_CELL, histogramPart } from './histogram.ts';
import type { HeldCode, CodebookOutcome } from './outcome.ts';
import { listWord, problemOf, type Problem } from './problem.ts';
import { rateOf, surfaceOf, thresholdsFor } from './surface.ts';
import { bestPart, countPart, MOST_HELD } from './threshold-count.ts';
import { codebookView } from './view.ts';
import { PASSED, SEARCHED } from './walk.ts';

const options = {
  maxParDb: real(-10, 100).optional().describe('Keep the words whose PAR is under this'),
  maxPicrDb: real(-200, 100).optional().describe('Keep the words whose PICR is under this'),
  frequencyOffset: frequencyOffsetOption,
  best: integer(0, 10000).default(0).describe('List this many of the lowest words under the thresholds'),
  rankBy: choice('par', 'picr').default('par').describe('Rank the best words by PAR, or by PICR'),
  surface: flag().default(false).describe('Give the rate under every pair of thresholds, and the Pareto front'),
  stepDb: real(0.05, 3)
    .default(0.1)
    .describe('The step between the thresholds of the surface')
    .register(prominence, { applies: ({ surface, wantedRate }) => surface === true || wantedRate !== undefined }),
  wantedRate: real(0, 1).optional().describe('Give the lowest thresholds that reach this rate, with the surface'),
  list: flag().default(false).describe(`Give the words and their least distances, if they are at most ${MOST_HELD}`),
  minDistance: real(0, 64).optional().describe('Give a subcode with this least distance, with the list'),
  method: choice('auto', 'tree')
    .default('auto')
    .describe(
      'Search order: pairs of even and odd halves where those are faster, or always the tree of digits. Both find the same words',
    ),
  metric: choice('hamming', 'euclidean')
    .default('hamming')
    .describe("The subcode's kind of distance")
    .register(prominence, { applies: ({ minDistance }) => minDistance !== undefined }),
};
type Options = Parsed<typeof options>;

function heldCode(problem: Problem, digits: readonly (readonly number[])[]): HeldCode {
  const { alphabet } = problem;
  const words = digits.map((word) => listWord(problem, wordOf(word, alphabet)));
  const largest = (key: 'parDb' | 'picrDb'): number =>
    words.reduce((most, word) => Math.max(most, word[key]), -Infinity);
  return {
    count: words.length,
    rate: rateOf(words.length, problem),
    ...(words.length > 0 && { parDb: largest('parDb'), picrDb: largest('picrDb') }),
    ...(words.length > 1 && {
      hammingDistance: leastDistance(digits, alphabet, 'hamming'),
      euclideanDistance: leastDistance(digits, alphabet, 'euclidean'),
    }),
    words,
  };
}

function heldCodes(
  problem: Problem,
  kept: readonly bigint[],
  { minDistance, metric }: Options,
): Partial<CodebookOutcome> {
  const digits = kept.toSorted(compareWords).map((word) => digitsOf(word, problem));
  const subcode = minDistance === undefined ? undefined : greedySubcode(digits, problem.alphabet, metric, minDistance);
  return { codebook: heldCode(problem, digits), subcode: subcode && heldCode(problem, subcode) };
}

function measureCodebook(given: Options, link: Link): Measurement<CodebookOutcome> {
  const { best, rankBy, wantedRate } = given;
  const problem = problemOf(link, checkedOffset(given.frequencyOffset));
  const limits = { par: limitOf(given.maxParDb), picr: limitOf(given.maxPicrDb), method: given.method };
  const hold = given.list || given.minDistance !== undefined;
  if (hold && limits.par === Infinity && limits.picr === Infinity && wordCount(problem) > MOST_HELD)
    refuse(
      'list',
      `without a threshold there are ${wordCount(problem)} words, and a list holds ${MOST_HELD}. Set maxParDb or maxPicrDb.`,
    );
  const cells = given.surface || wantedRate !== undefined ? cellsOf(problem, given.stepDb) : undefined;
  const counting = countPart(problem, limits, hold);
  const listed = ({ kept = [] }: Tally): ListedWord[] => kept.map((word) => listWord(problem, word));

  return {
    unit: 'words',
    unused: {
      rankBy: best === 0 && 'best is 0',
      stepDb: !cells && 'there is no surface',
      metric: given.minDistance === undefined && 'there is no minDistance',
    },
    size: `${problem.alphabet}^${problem.length} = ${BigInt(wordCount(problem)).toLocaleString('en-US')} words`,
    ...together(
      {
        count: tallied(counting),
        ranking: best > 0 ? tallied(bestPart(problem, limits, best, rankBy)) : undefined,
        histogram: cells && tallied(histogramPart(problem, cells)),
      },
      ({ count: { frames, counters, kept }, ranking, histogram }) => {
        const surface = cells && histogram && surfaceOf(histogram.counters.subarray(FIRST_CELL), cells);
        return {
          samples: counters[SEARCHED],
          total: wordCount(problem),
          count: counters[PASSED],
          rate: rateOf(counters[PASSED], problem),
          ...(ranking && { best: listed(ranking) }),
          ...(surface && { surface, pareto: listed(histogram) }),
          ...(surface && wantedRate !== undefined && { thresholds: thresholdsFor(wantedRate, surface, problem) }),
          ...(kept && frames === counting.frames && heldCodes(problem, kept, given)),
        };
      },
    ),
  };
}

export const codebook = measureFamily<CodebookOutcome>()({
  type: 'codebook',
  view: codebookView,
  help: 'Search every word of BPSK, QPSK or 8-PSK for those of low PAR and low interference (PICR)',
  options,
  build: measureCodebook,
});
