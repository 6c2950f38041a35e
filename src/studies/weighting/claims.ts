import type { Curve } from '../../experiment/format.ts';
import { difference, exactly, paprOf } from '../findings.ts';
import type { Claim, Finding, Lookup } from '../study.ts';
import { CODES, exhibitOf, labelOf, SIZES, WEIGHTINGS, type Code, type Weighting } from './exhibits.ts';
import { EXACT, ONE_RUN, SOUND } from './expected.ts';
import { PRINTED } from './printed.ts';

const NUMERALS = 'I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX XXI'.split(' ');
/** QPSK and 4-QAM are one signal. */
const COLUMNS = { BPSK: 'bpsk', QPSK: 'qpsk', '4-QAM': 'qpsk', '16-QAM': '16qam' };
/** The paper reads its cells off plots. */
const READING_DB = 0.25;
/** A difference of two levels, each to the nearest 0.01 dB. */
const BINS_DB = 0.011;
/** About 2σ of the other run's gain. */
const OTHER_RUN_DB = 1.3;
/** 1.96σ of Gumbel's law, in units of its scale. */
const GUMBEL_MARGIN = (1.96 * Math.PI) / Math.sqrt(6);

/** The largest PAPR. Drawn at random it follows Gumbel's law, whose scale is the dB in which the CCDF falls by 1/e. */
function largestOf(curve: Curve<'ccdf'>): Finding | undefined {
  const { largestDb, exact, levels } = curve;
  if (exact || largestDb === undefined) return exactly(largestDb);
  const margin = (GUMBEL_MARGIN * (levels[1].db - levels[0].db)) / Math.LN10;
  return { value: largestDb, low: largestDb - margin, high: largestDb + margin };
}

function gain(
  modulation: string,
  subcarriers: number,
  code: Code,
  weighting: string,
  statistic: (curve: Curve<'ccdf'>) => Finding | undefined,
): Claim['find'] {
  const of = async (curve: Lookup, ...link: [Code, string]): Promise<Finding | undefined> =>
    statistic(await curve(exhibitOf(modulation, subcarriers, link[0]), labelOf(...link)));
  return async (curve) => difference(await of(curve, 'none', 'none'), await of(curve, code, weighting));
}

function at1e3(curve: Curve<'ccdf'>): Finding | undefined {
  return curve.exact ? exactly(paprOf(curve, 1e-3)?.value) : paprOf(curve, 1e-3);
}

function cell(
  modulation: string,
  subcarriers: number,
  code: Code,
  weighting: Weighting,
  paper: number,
): Omit<Claim, 'where' | 'what'> {
  const key = `${modulation} ${subcarriers}`;
  const column = WEIGHTINGS.indexOf(weighting);
  const beside = { what: 'Gain at 1e-3', find: gain(modulation, subcarriers, code, weighting, at1e3) };
  const largest = EXACT[key];
  if (!largest) {
    const why = 'The largest of 50,000 is mostly noise. The expected value is that of another such run.';
    const caveat = { kind: 'underspecified', why, expected: ONE_RUN[key][CODES.indexOf(code)][column] } as const;
    return {
      paper,
      tolerance: OTHER_RUN_DB,
      caveat,
      beside,
      find: gain(modulation, subcarriers, code, weighting, largestOf),
    };
  }

  // Product parity has the word of all zeros, whose peak no word passes, so its largest is that without a code.
  const enumerated = code === 'product' ? 'none' : code;
  const expected = largest[0][0] - largest[CODES.indexOf(enumerated)][column];
  const find = gain(modulation, subcarriers, enumerated, weighting, largestOf);
  if (Math.abs(paper - expected) <= READING_DB) return { paper, tolerance: READING_DB + BINS_DB, beside, find };
  const caveat =
    code === 'none' && weighting !== 'gaussian' && weighting !== 'chebyshev'
      ? ({ kind: 'erratum', why: 'The paper defines this cell fully, and every word was taken.', expected } as const)
      : ({
          kind: 'underspecified',
          why: 'The paper does not give the layout of its parities, or the width or slope of its weights.',
          expected,
        } as const);
  return { paper, tolerance: BINS_DB, caveat, beside, find };
}

const tableClaims = PRINTED.flatMap((table, t) => {
  const [code, weighting] = [CODES[1 + Math.floor(t / 7)], WEIGHTINGS[1 + (t % 7)]];
  const kinds = { WW: ['none', weighting], WC: [code, 'none'], WCW: [code, weighting] } as const;
  return Object.entries(COLUMNS).flatMap(([name, modulation], line) =>
    SIZES.flatMap((subcarriers, size) =>
      Object.entries(kinds).map(([kind, link], i): Claim => ({
        where: `Table ${NUMERALS[t]}`,
        what: `${name}, N = ${subcarriers}, ${kind}: ${labelOf(link[0], link[1]).toLowerCase()} (dB)`,
        ...cell(modulation, subcarriers, link[0], link[1], table[line][3 * size + i]),
      })),
    ),
  );
});

const soundClaims = SOUND.map(([modulation, subcarriers, code, weighting, expected, tolerance]): Claim => ({
  where: 'Gains at 1e-3',
  what: `${modulation.toUpperCase()}, N = ${subcarriers}: ${labelOf(code, weighting).toLowerCase()} (dB)`,
  tolerance,
  caveat: { kind: 'underspecified', why: 'The paper gives only the largest PAPR.', expected },
  find: gain(modulation, subcarriers, code as Code, weighting, at1e3),
}));

function largestClaim(
  where: string,
  code: Code,
  weighting: Weighting,
  stated: Pick<Claim, 'paper' | 'tolerance' | 'caveat'>,
): Claim {
  const label = labelOf(code, weighting);
  const find: Claim['find'] = async (curve) => largestOf(await curve(exhibitOf('bpsk', 8, code), label));
  return { where, what: `Largest PAPR of BPSK, N = 8: ${label.toLowerCase()} (dB)`, ...stated, find };
}

export const claims: Claim[] = [
  largestClaim('Fig. 9', 'none', 'none', { paper: 9, tolerance: READING_DB }),
  largestClaim('Fig. 9', 'odd', 'none', { paper: 5, tolerance: 0.5 }),
  largestClaim('Fig. 9', 'none', 'bartlett', {
    ...{ paper: 7, tolerance: BINS_DB },
    caveat: { kind: 'erratum', why: 'Equal points give (Σw)²/Σw².', expected: 7.694 },
  }),
  largestClaim('Fig. 11', 'even', 'none', { paper: 9, tolerance: READING_DB }),
  ...tableClaims,
  ...soundClaims,
];
