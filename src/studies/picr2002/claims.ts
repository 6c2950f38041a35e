import type { ListedWord } from '../../measures/measure.ts';
import { exactly, meanOf } from '../measured.ts';
import { HALF_BIN_DB, less, readerOf } from '../independent.ts';
import type { Claim, PaperFigure, Independent, Lookup, Printed } from '../study.ts';
import { fig1, fig2, fig3, ranking, table1 } from './figures.ts';
import values from './independent.json';

const independent = readerOf(values);

/** Half of the last printed digit. */
const [HUNDREDTH, TENTH, WHOLE] = [0.0051, 0.05, 0.5];
/** The rounding of one word's PAR or PICR in f32. */
const F32_DB = 0.001;

/** Words with the same row, and that row: the PICR at ε = 0.05 and 0.1, and the PAR. */
const TABLE_I: readonly [string, number, number, number][] = [
  ['0101 1010', -28.06, -21.87, 6.02],
  ['0011 0110 1001 1100', -20.97, -14.76, 3.73],
  ['0000 1111', -18.56, -12.49, 6.02],
  ['0001 0010 0100 0111 1000 1011 1101 1110', -18.56, -12.49, 2.32],
];

async function wordsOf(curve: Lookup, figure: PaperFigure<'codebook'>): Promise<readonly ListedWord[]> {
  return (await curve(figure, 'All words')).codebook?.words ?? [];
}

function claim(
  where: string,
  what: string,
  printed: Printed,
  expected: Independent,
  value: (curve: Lookup) => Promise<number | undefined>,
): Claim {
  return { where, what, ...printed, independent: expected, find: async (curve) => exactly(await value(curve)) };
}

const tableClaims = TABLE_I.flatMap(([words, ...printed]) =>
  words.split(' ').flatMap((word) =>
    (
      [
        [0.05, 'picrDb'],
        [0.1, 'picrDb'],
        [0.1, 'parDb'],
      ] as const
    ).map(([offset, key], i) =>
      claim(
        'Table I',
        `${key === 'parDb' ? 'PAR' : `PICR at ε = ${offset}`} of ${word} (dB)`,
        { paper: printed[i], tolerance: HUNDREDTH },
        independent(key === 'parDb' ? `PAR ${word}` : `PICR ${word} ${offset}`, F32_DB),
        async (curve) => (await wordsOf(curve, table1[offset])).find((listed) => listed.word === word)?.[key],
      ),
    ),
  ),
);

/** The most by which a word that is better at ε = 0.1 is worse than another at 0.05. */
function largestSwap(figures: typeof ranking): (curve: Lookup) => Promise<number | undefined> {
  return async (curve) => {
    const [first, second] = [await wordsOf(curve, figures[0.1]), await wordsOf(curve, figures[0.05])];
    const pairs = first.map(({ picrDb }, i) => [Math.round(picrDb * 1e6), second[i].picrDb]);
    let [highest, swap] = [-Infinity, 0];
    for (const [, db] of pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
      highest = Math.max(highest, db);
      swap = Math.max(swap, highest - db);
    }
    return pairs.length > 1 ? swap : undefined;
  };
}

const CRITERIA = { PAR: fig2, PICR: fig3 } as const;
type Criterion = keyof typeof CRITERIA;

const THRESHOLD_CODE = 'Under 4 and −12 dB';

async function largest(curve: Lookup, criterion: Criterion, label: string): Promise<number> {
  return (await curve<'ccdf' | 'picr'>(CRITERIA[criterion], label)).largestDb ?? NaN;
}

const independentLargest = (criterion: Criterion, label: string): Independent =>
  independent(`largest ${criterion} ${label}`, HALF_BIN_DB);

/** The text bounds these by the factors 2 and 4, which it calls 3 and 6 dB. */
const PAR_BOUNDS: Readonly<Partial<Record<string, Printed>>> = {
  Golay: { paper: 3, tolerance: TENTH, bound: 'at most' },
  'Golay repetition': { paper: 6, tolerance: TENTH, bound: 'at most' },
};

const figureClaims = (['PAR', 'PICR'] as const).flatMap((criterion, i) =>
  ['Uncoded', 'Repetition', 'Golay', 'Golay repetition'].flatMap((label) => [
    claim(
      `Fig. ${2 + i}`,
      `Largest ${criterion}: ${label} (dB)`,
      (criterion === 'PAR' ? PAR_BOUNDS[label] : undefined) ?? {},
      independentLargest(criterion, label),
      (curve) => largest(curve, criterion, label),
    ),
    claim(
      `Fig. ${2 + i}`,
      `Mean ${criterion}: ${label} (dB)`,
      {},
      independent(`mean ${criterion} ${label}`, HALF_BIN_DB),
      async (curve) => meanOf(await curve<'ccdf' | 'picr'>(CRITERIA[criterion], label))?.value,
    ),
  ]),
);

function reduction(criterion: Criterion, reference: string, label: string, printed: Printed): Claim {
  return claim(
    'Text',
    `Largest ${criterion}: ${reference} less ${label} (dB)`,
    printed,
    less(independentLargest(criterion, reference), independentLargest(criterion, label)),
    async (curve) => (await largest(curve, criterion, reference)) - (await largest(curve, criterion, label)),
  );
}

const THE_SAME: Printed = {
  paper: 0,
  tolerance: 2 * HUNDREDTH,
  note: { reason: 'erratum', why: 'The text calls them the same. They are close, not equal.' },
};

/** 0011 is one of the four words that the paper keeps, and 0000 one of the worst. */
function bestOfFour(criterion: Criterion): Claim {
  const key = criterion === 'PAR' ? 'parDb' : 'picrDb';
  const of = (word: string): Independent =>
    independent(criterion === 'PAR' ? `PAR ${word}` : `PICR ${word} 0.1`, F32_DB);
  return claim(
    'Text',
    `${criterion} saved by the best 4 words of N = 4 (dB)`,
    { paper: 2.3, tolerance: TENTH },
    less(of('0000'), of('0011')),
    async (curve) => {
      const words = await wordsOf(curve, table1[0.1]);
      return (
        Math.max(...words.map((listed) => listed[key])) - (words.find(({ word }) => word === '0011')?.[key] ?? NaN)
      );
    },
  );
}

function swapClaim(length: number, figures: typeof ranking, printed: Printed): Claim {
  const what = `Largest swap in the order by PICR from ε = 0.1 to 0.05, N = ${length} (dB)`;
  return claim('Text', what, printed, independent(`swap ${length}`, F32_DB), largestSwap(figures));
}

const wordsIn = (label: string) => async (curve: Lookup) => (await curve(fig2, label)).samples;
const rateOf = (label: string) => async (curve: Lookup) => Math.log2(await wordsIn(label)(curve)) / 16;
const independentRate = (label: string): Independent => ({
  value: Math.log2(independent(`words ${label}`).value) / 16,
  standardError: 0,
  resolution: 1e-6,
});

export const claims: Claim[] = [
  ...tableClaims,
  claim(
    'Fig. 1',
    'Rate under 4 and −12 dB',
    { paper: 0.5, tolerance: TENTH },
    independentRate(THRESHOLD_CODE),
    async (curve) => (await curve(fig1, 'BPSK')).rate,
  ),
  claim(
    'Fig. 1',
    'Words under 4 and −12 dB',
    {},
    independent(`words ${THRESHOLD_CODE}`),
    async (curve) => (await curve(fig1, 'BPSK')).count,
  ),
  claim(
    'Fig. 1',
    'Words under 4 and −12 dB, read from the surface',
    {},
    independent(`words ${THRESHOLD_CODE}`),
    async (curve) => {
      const { surface } = await curve(fig1, 'BPSK');
      return surface?.counts[surface.picrDb.indexOf(-12)][surface.parDb.indexOf(4)];
    },
  ),
  ...figureClaims,
  bestOfFour('PAR'),
  bestOfFour('PICR'),
  reduction('PAR', 'Uncoded', THRESHOLD_CODE, { paper: 8, tolerance: WHOLE }),
  reduction('PICR', 'Uncoded', THRESHOLD_CODE, { paper: 5, tolerance: WHOLE }),
  swapClaim(4, table1, { paper: 0, tolerance: 1e-6 }),
  swapClaim(16, ranking, {
    paper: 0,
    tolerance: F32_DB,
    note: { reason: 'erratum', why: 'The order does depend on ε, a little.' },
  }),
  claim('Text', 'Golay words of length 16, by eq. 9', { paper: 384 }, independent('words Golay'), wordsIn('Golay')),
  claim('Text', 'Rate of repetition', { paper: 0.5 }, independentRate('Repetition'), rateOf('Repetition')),
  claim(
    'Text',
    'Rate of Golay repetition',
    { paper: 0.35, tolerance: HUNDREDTH },
    independentRate('Golay repetition'),
    rateOf('Golay repetition'),
  ),
  reduction('PICR', 'Repetition', 'Golay repetition', THE_SAME),
  reduction('PICR', 'Uncoded', 'Golay', THE_SAME),
];
