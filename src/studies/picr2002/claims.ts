import type { ListedWord } from '../../measures/measure.ts';
import { sum } from '../../theory/integers.ts';
import { exactly } from '../findings.ts';
import type { Caveat, Claim, Exhibit, Lookup } from '../study.ts';
import { fig1, fig2, fig3, ranking, table1 } from './exhibits.ts';

// Expected values are from an independent enumeration in float64.

/** Half of the last printed digit, or of a histogram's bin. */
const [HUNDREDTH, TENTH, WHOLE] = [0.0051, 0.05, 0.5];

const plotted = (expected: number): Caveat => ({ kind: 'underspecified', why: 'The paper only plots this.', expected });

/** Words with the same row, and that row: the PICR at ε = 0.05 and 0.1, and the PAR. */
const TABLE_I: readonly [string, number, number, number][] = [
  ['0101 1010', -28.06, -21.87, 6.02],
  ['0011 0110 1001 1100', -20.97, -14.76, 3.73],
  ['0000 1111', -18.56, -12.49, 6.02],
  ['0001 0010 0100 0111 1000 1011 1101 1110', -18.56, -12.49, 2.32],
];

async function wordsOf(curve: Lookup, exhibit: Exhibit<'codebook'>): Promise<readonly ListedWord[]> {
  return (await curve(exhibit, 'All words')).codebook?.words ?? [];
}

function claim(
  where: string,
  what: string,
  stated: Pick<Claim, 'paper' | 'tolerance' | 'caveat'>,
  value: (curve: Lookup) => Promise<number | undefined>,
): Claim {
  return { where, what, ...stated, find: async (curve) => exactly(await value(curve)) };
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
        async (curve) => (await wordsOf(curve, table1[offset])).find((listed) => listed.word === word)?.[key],
      ),
    ),
  ),
);

/** The most by which a word that is better at ε = 0.1 is worse than another at 0.05. */
function largestSwap(exhibits: typeof ranking): (curve: Lookup) => Promise<number> {
  return async (curve) => {
    const [first, second] = [await wordsOf(curve, exhibits[0.1]), await wordsOf(curve, exhibits[0.05])];
    const pairs = first.map(({ picrDb }, i) => [Math.round(picrDb * 1e6), second[i].picrDb]);
    let [highest, swap] = [-Infinity, 0];
    for (const [, db] of pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
      highest = Math.max(highest, db);
      swap = Math.max(swap, highest - db);
    }
    return swap;
  };
}

const CRITERIA = { PAR: fig2, PICR: fig3 } as const;
type Criterion = keyof typeof CRITERIA;

async function largest(curve: Lookup, criterion: Criterion, label: string): Promise<number> {
  return (await curve<'ccdf' | 'picr'>(CRITERIA[criterion], label)).largestDb ?? NaN;
}

function reduction(criterion: Criterion, label: string, reference = 'Uncoded'): (curve: Lookup) => Promise<number> {
  return async (curve) => (await largest(curve, criterion, reference)) - (await largest(curve, criterion, label));
}

/** The largest PAR and PICR of each code, and their means in dB. */
const CODES: Readonly<Record<string, readonly number[]>> = {
  Uncoded: [12.0412, -7.0567, 5.4686, -10.3641],
  Repetition: [12.0412, -13.8045, 6.7856, -15.0839],
  Golay: [3.001, -8.4029, 2.8467, -10.0293],
  'Golay repetition': [6.0206, -14.1749, 5.5598, -14.8046],
};

const figureClaims = (['PAR', 'PICR'] as const).flatMap((criterion, i) =>
  Object.entries(CODES).flatMap(([label, expected]) => [
    claim(
      `Fig. ${2 + i}`,
      `Largest ${criterion}: ${label} (dB)`,
      { tolerance: HUNDREDTH, caveat: plotted(expected[i]) },
      (curve) => largest(curve, criterion, label),
    ),
    claim(
      `Fig. ${2 + i}`,
      `Mean ${criterion}: ${label} (dB)`,
      { tolerance: HUNDREDTH, caveat: plotted(expected[2 + i]) },
      async (curve) => {
        const { firstDb, stepDb, counts } = (await curve<'ccdf' | 'picr'>(CRITERIA[criterion], label)).histogram;
        return firstDb + (stepDb * sum(counts.map((count, bin) => count * bin))) / sum(counts);
      },
    ),
  ]),
);

function sameAs(label: string, reference: string, expected: number): Claim {
  const caveat = {
    kind: 'erratum',
    why: 'The text calls them the same. They are close, not equal.',
    expected,
  } as const;
  return claim(
    'Text',
    `Largest PICR: ${reference} less ${label} (dB)`,
    { paper: 0, tolerance: 2 * HUNDREDTH, caveat },
    reduction('PICR', label, reference),
  );
}

const bestOfFour = (key: 'parDb' | 'picrDb') => async (curve: Lookup) => {
  const words = await wordsOf(curve, table1[0.1]);
  return Math.max(...words.map((listed) => listed[key])) - (words.find(({ word }) => word === '0011')?.[key] ?? NaN);
};
const wordsIn = (label: string) => async (curve: Lookup) => (await curve(fig2, label)).samples;
const rateOf = (label: string) => async (curve: Lookup) => Math.log2(await wordsIn(label)(curve)) / 16;
const THRESHOLD_CODE = 'Under 4 and −12 dB';

export const claims: Claim[] = [
  ...tableClaims,
  claim(
    'Fig. 1',
    'Rate under 4 and −12 dB',
    { paper: 0.5, tolerance: TENTH },
    async (curve) => (await curve(fig1, 'BPSK')).rate,
  ),
  claim(
    'Fig. 1',
    'Words under 4 and −12 dB',
    { tolerance: 0, caveat: plotted(320) },
    async (curve) => (await curve(fig1, 'BPSK')).count,
  ),
  claim('Fig. 1', 'The same, read from the surface', { tolerance: 0, caveat: plotted(320) }, async (curve) => {
    const { surface } = await curve(fig1, 'BPSK');
    return surface?.counts[surface.picrDb.indexOf(-12)][surface.parDb.indexOf(4)];
  }),
  ...figureClaims,
  claim('Text', 'PAR saved by the best 4 words of N = 4 (dB)', { paper: 2.3, tolerance: TENTH }, bestOfFour('parDb')),
  claim('Text', 'PICR saved by the same (dB)', { paper: 2.3, tolerance: TENTH }, bestOfFour('picrDb')),
  claim('Text', 'PAR saved at rate 1/2, N = 16 (dB)', { paper: 8, tolerance: WHOLE }, reduction('PAR', THRESHOLD_CODE)),
  claim('Text', 'PICR saved by the same (dB)', { paper: 5, tolerance: WHOLE }, reduction('PICR', THRESHOLD_CODE)),
  claim(
    'Text',
    'Largest swap in the order by PICR from ε = 0.1 to 0.05, N = 4 (dB)',
    { paper: 0, tolerance: 1e-6 },
    largestSwap(table1),
  ),
  claim(
    'Text',
    'The same at N = 16 (dB)',
    {
      paper: 0,
      tolerance: 0.001,
      caveat: { kind: 'erratum', why: 'The order does depend on ε, a little.', expected: 0.231874 },
    },
    largestSwap(ranking),
  ),
  claim('Text', 'Golay words of length 16, by eq. 9', { paper: 384, tolerance: 0 }, wordsIn('Golay')),
  claim('Text', 'Rate of repetition', { paper: 0.5, tolerance: 0 }, rateOf('Repetition')),
  claim('Text', 'Rate of Golay repetition', { paper: 0.35, tolerance: HUNDREDTH }, rateOf('Golay repetition')),
  claim('Text', 'Largest PAR of Golay words (dB)', { paper: 3, tolerance: TENTH }, (curve) =>
    largest(curve, 'PAR', 'Golay'),
  ),
  claim('Text', 'Largest PAR of Golay repetition (dB)', { paper: 6, tolerance: TENTH }, (curve) =>
    largest(curve, 'PAR', 'Golay repetition'),
  ),
  sameAs('Golay repetition', 'Repetition', 0.3704),
  sameAs('Golay', 'Uncoded', 1.3462),
];
