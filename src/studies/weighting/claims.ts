import type { Curve } from '../../experiment/format.ts';
import { difference, exactly, meanOf, paprOf } from '../measured.ts';
import { HALF_BIN_DB, less, readerOf } from '../independent.ts';
import type { Claim, MeasuredValue, Independent, Lookup, Note, Printed } from '../study.ts';
import { CODES, ENUMERATED, figureOf, labelOf, SIZES, WEIGHTINGS, type Code, type Weighting } from './figures.ts';
import values from './independent.json';
import { PRINTED } from './printed.ts';

type Link = readonly [modulation: string, subcarriers: number, Code, Weighting];
type Reading = (curve: Curve<'ccdf'>) => MeasuredValue | undefined;

const NUMERALS = 'I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX XXI'.split(' ');
/** QPSK and 4-QAM are one signal. */
const COLUMNS = { BPSK: 'bpsk', QPSK: 'qpsk', '4-QAM': 'qpsk', '16-QAM': '16qam' };
/** The paper reads its cells off plots. */
const READING_DB = 0.25;
/** 1.96σ of the difference of two draws from Gumbel's law, in units of its scale. */
const GUMBEL_MARGIN = (1.96 * Math.PI) / Math.sqrt(3);

const read = readerOf(values);
const independent = (statistic: string, link: Link): Independent => read([statistic, ...link].join(' '), HALF_BIN_DB);
const plain = ([modulation, subcarriers]: Link): Link => [modulation, subcarriers, 'none', 'none'];
const independentGain = (statistic: string, link: Link): Independent =>
  less(independent(statistic, plain(link)), independent(statistic, link));

/**
 * The largest PAPR. Drawn at random it follows Gumbel's law, whose scale is the dB in which the CCDF falls by 1/e. Its
 * interval is then where the largest of another such run, as the paper's is, would fall.
 */
function largestOf(curve: Curve<'ccdf'>): MeasuredValue | undefined {
  const { largestDb, exact, levels } = curve;
  if (exact || largestDb === undefined) return exactly(largestDb);
  if (levels.length < 2) return undefined;
  const margin = (GUMBEL_MARGIN * (levels[1].db - levels[0].db)) / Math.LN10;
  return { value: largestDb, low: largestDb - margin, high: largestDb + margin };
}

function at1e3(curve: Curve<'ccdf'>): MeasuredValue | undefined {
  return curve.exact ? exactly(paprOf(curve, 1e-3)?.value) : paprOf(curve, 1e-3);
}

function curveOf(curve: Lookup, [modulation, subcarriers, code, weighting]: Link): Promise<Curve<'ccdf'>> {
  return curve(figureOf(modulation, subcarriers, code), labelOf(code, weighting));
}

function gain(link: Link, reading: Reading): Claim['find'] {
  return async (curve) => difference(reading(await curveOf(curve, plain(link))), reading(await curveOf(curve, link)));
}

function nameOf([modulation, subcarriers, code, weighting]: Link): string {
  return `${modulation.toUpperCase()}, N = ${subcarriers}: ${labelOf(code, weighting).toLowerCase()}`;
}

const DEFINED: Note = { reason: 'erratum', why: 'The paper defines this cell fully, and every word was taken.' };
const INFERRED: Note = {
  reason: 'unstated convention',
  why: 'The paper does not give the layout of its parities, or the width or slope of its weights.',
};
const NOISY: Note = {
  reason: 'not reproduced',
  why: 'The cell lies outside the spread of the largest of 50,000. The tables suggest that far fewer symbols were drawn.',
};

/** The reason for a difference in a cell, unless enumeration shows the cell to be right. */
function noteOn(link: Link, paper: number): Note | undefined {
  const [modulation, subcarriers, code, weighting] = link;
  if (!ENUMERATED.includes(`${modulation} ${subcarriers}`)) return NOISY;
  if (code === 'product') return INFERRED;
  if (Math.abs(paper - independentGain('largest', link).value) <= READING_DB) return undefined;
  return code === 'none' && weighting !== 'gaussian' && weighting !== 'chebyshev' ? DEFINED : INFERRED;
}

/** The largest of 50,000 PAPRs has a σ of 0.2 to 0.7 dB, which hides most gains. Their mean has one of 0.005 dB. */
function cell(link: Link, paper: number): Omit<Claim, 'where' | 'what'> {
  return {
    paper,
    tolerance: READING_DB + 2 * HALF_BIN_DB,
    note: noteOn(link, paper),
    find: gain(link, largestOf),
    independent: independentGain('mean', link),
    sharper: { what: 'Gain in mean PAPR', find: gain(link, meanOf) },
    beside: { what: 'Gain at 1e-3', find: gain(link, at1e3) },
  };
}

const tableClaims = PRINTED.flatMap((table, t) => {
  const [code, weighting] = [CODES[1 + Math.floor(t / 7)], WEIGHTINGS[1 + (t % 7)]];
  const kinds = { WW: ['none', weighting], WC: [code, 'none'], WCW: [code, weighting] } as const;
  return Object.entries(COLUMNS).flatMap(([name, modulation], line) =>
    SIZES.flatMap((subcarriers, size) =>
      Object.entries(kinds).map(([kind, [ownCode, ownWeighting]], i): Claim => ({
        where: `Table ${NUMERALS[t]}`,
        what: `${name}, N = ${subcarriers}, ${kind}: ${labelOf(ownCode, ownWeighting).toLowerCase()} (dB)`,
        ...cell([modulation, subcarriers, ownCode, ownWeighting], table[line][3 * size + i]),
      })),
    ),
  );
});

/** The gains that the text gives for Figs. 9 to 14. */
const TEXT: readonly (readonly [Link, number, Printed['bound']?])[] = [
  [['qpsk', 8, 'odd', 'none'], 0.5, 'at most'],
  [['qpsk', 8, 'none', 'gaussian'], 3.25],
  [['qpsk', 8, 'odd', 'gaussian'], 3.25],
  [['qpsk', 8, 'odd', 'trapezoid'], 1],
  [['16qam', 8, 'odd', 'chebyshev'], 1],
  [['qpsk', 64, 'odd', 'none'], -1, 'at least'],
  [['bpsk', 16, 'even', 'none'], 1],
  [['bpsk', 8, 'even', 'gaussian'], 3.75],
  [['qpsk', 16, 'none', 'gaussian'], 1.5],
  [['qpsk', 16, 'product', 'gaussian'], 1.25],
  [['bpsk', 8, 'none', 'gaussian'], 4],
  [['qpsk', 16, 'none', 'raised-cosine'], 1.75],
  [['16qam', 8, 'product', 'gaussian'], 3],
  [['16qam', 8, 'even', 'gaussian'], 2.3],
];

const textClaims = TEXT.map(([link, paper, bound]): Claim => ({
  where: 'Text',
  what: `${nameOf(link)} (dB)`,
  ...cell(link, paper),
  ...(bound && { bound, tolerance: 0, note: undefined }),
}));

// Shorter BPSK words have so few PAPRs that the level at 1e-3 jumps by most of a dB between samples.
// prettier-ignore
const TAIL_SIZES = [['bpsk', 128], ['qpsk', 16], ['qpsk', 64], ['16qam', 8], ['16qam', 64]] as const;
// prettier-ignore
const TAIL_SCHEMES = [['none', 'gaussian'], ['none', 'bartlett'], ['odd', 'none'], ['odd', 'chebyshev'], ['product', 'none']] as const;

const tailClaims = TAIL_SIZES.flatMap((size) => TAIL_SCHEMES.map((scheme): Link => [...size, ...scheme])).map(
  (link): Claim => ({
    where: 'Gains at 1e-3',
    what: `${nameOf(link)} (dB)`,
    independent: independentGain('1e-3', link),
    find: gain(link, at1e3),
  }),
);

function largestClaim(where: string, link: Link, printed: Printed = {}): Claim {
  return {
    where,
    what: `Largest PAPR of ${nameOf(link)} (dB)`,
    ...printed,
    independent: independent('largest', link),
    find: async (curve) => largestOf(await curveOf(curve, link)),
  };
}

const enumeratedClaims = ENUMERATED.map((key) => key.split(' ')).flatMap(([modulation, subcarriers]) =>
  CODES.filter((code) => code !== 'product').flatMap((code) =>
    WEIGHTINGS.map((weighting) => largestClaim('Every word', [modulation, Number(subcarriers), code, weighting])),
  ),
);

export const claims: Claim[] = [
  largestClaim('Fig. 9', ['bpsk', 8, 'none', 'none'], { paper: 9, tolerance: READING_DB }),
  largestClaim('Fig. 9', ['bpsk', 8, 'odd', 'none'], { paper: 5, tolerance: 0.5 }),
  largestClaim('Fig. 9', ['bpsk', 8, 'none', 'bartlett'], {
    paper: 7,
    bound: 'at most',
    note: { reason: 'erratum', why: 'Equal points give (Σw)²/Σw².' },
  }),
  largestClaim('Fig. 9', ['bpsk', 8, 'odd', 'bartlett'], { paper: 6, tolerance: 0.5 }),
  largestClaim('Fig. 11', ['bpsk', 8, 'even', 'none'], { paper: 9, tolerance: READING_DB }),
  ...textClaims,
  ...tableClaims,
  ...tailClaims,
  ...enumeratedClaims,
];
