import { buildLink } from '../../blocks/link.ts';
import type { Curve } from '../../experiment/format.ts';
import { fromDb, toDb } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import { paperCode } from '../fec2019/codes.ts';
import { difference, exactly, fromGain, paprOf, snrOf } from '../findings.ts';
import type { Caveat, Claim, Exhibit, Finding } from '../study.ts';
import { CODES, fig10, fig11, fig12, fig13, fig5, fig6, fig7, fig8, fig9, PEAK_RATIOS } from './exhibits.ts';

// Expected values, and their tolerances, are from an independent float64 computation.
// Those of EVM are for symbols that are each brought back to their own power, as `mu-law` does it.

const unclear =
  (why: string) =>
  (expected: number): Caveat => ({ kind: 'underspecified', why, expected });
const plotted = unclear('The paper only plots this.');
const searched = unclear('SS-CARI as described does over 1 dB better than printed.');
const blind = unclear('The paper does not say how the receiver learns A. A blind expander comes nearest.');
const levelless = unclear('The paper names no probability for this.');
const overdriven = unclear("The paper's κ sends 0.22 dB more power than the reference.");

/** The paper reads differences off plots, and gives these to a whole dB. */
const WHOLE_DB = 0.5;
/** The noise of a difference at 1e-4 between two runs of the paper's 1e5 symbols. */
const AT_1E4 = 0.38;

type Stated = Pick<Claim, 'paper' | 'tolerance' | 'caveat'>;

function paprGap(
  where: string,
  exhibit: Exhibit<'ccdf'>,
  [higher, lower]: readonly string[],
  probability: number,
  stated: Stated,
): Claim {
  const find: Claim['find'] = async (curve) =>
    difference(paprOf(await curve(exhibit, higher), probability), paprOf(await curve(exhibit, lower), probability));
  return { where, what: `PAPR at ${probability.toExponential()}: ${higher} less ${lower} (dB)`, ...stated, find };
}

function snrGap(where: string, exhibit: Exhibit<'ber'>, [higher, lower]: readonly string[], stated: Stated): Claim {
  const find: Claim['find'] = async (curve) =>
    difference(snrOf(await curve(exhibit, higher)), snrOf(await curve(exhibit, lower)));
  return { where, what: `SNR at 1e-3: ${higher} less ${lower} (dB)`, ...stated, find };
}

/** The mean density 80 to 112 subcarriers from the centre over that within 56. The band's edges bound it. */
function shoulderOf({ psd }: Curve<'spectrum'>): Finding {
  const mean = (db: readonly number[], near: number, far: number): number => {
    const within = db.filter((_, i) => Math.abs(psd.frequency[i]) >= near && Math.abs(psd.frequency[i]) <= far);
    return toDb(sum(within.map(fromDb)) / within.length);
  };
  const [value, low, high] = [psd.db, psd.low, psd.high].map((db) => mean(db, 80, 112) - mean(psd.db, 0, 56));
  return { value, low, high };
}

function spectrumClaims(
  where: string,
  exhibit: Exhibit<'spectrum'>,
  label: string,
  shoulder: number,
  evm?: number,
  outside?: number,
): Claim[] {
  const claim = (
    what: string,
    expected: number | undefined,
    tolerance: number,
    read: (curve: Curve<'spectrum'>) => Finding | undefined,
  ): Claim[] =>
    expected === undefined
      ? []
      : [
          {
            where,
            what: `${label}: ${what} (dB)`,
            tolerance,
            caveat: plotted(expected),
            find: async (curve) => read(await curve(exhibit, label)),
          },
        ];
  return [
    ...claim('shoulder', shoulder, outside ? 0.08 : 0.35, shoulderOf),
    ...claim('EVM', evm, 0.05, ({ transmitter }) => transmitter?.evmDb),
    ...claim('out-of-band power', outside, 0.05, ({ transmitter }) => transmitter?.outOfBandDb),
  ];
}

const codes = [3, 4, 5, 6, 7].flatMap((length, i): Claim[] => [
  {
    where: 'Table 1',
    what: `V = ${length}: free distance`,
    paper: [10, 13, 16, 18, 20][i],
    tolerance: 0,
    find: () => Promise.resolve(exactly(buildLink({ code: paperCode(CODES[length]) }).code.facts?.().freeDistance)),
  },
  paprGap('Fig. 5', fig5, [`V = ${length}`, 'Reference'], 1e-3, { paper: [4, 0, 1, 0, 4][i], tolerance: WHOLE_DB }),
]);

const subblocks: Claim[] = [
  paprGap('Fig. 6', fig6, ['Reference', 'M = 4'], 1e-3, { paper: 1.6, tolerance: 0.19, caveat: searched(2.66) }),
  paprGap('Fig. 6', fig6, ['Reference', 'M = 8'], 1e-3, { paper: 1.9, tolerance: 0.18, caveat: searched(3.18) }),
  ...[4, 8, 16].map((count): Claim => ({
    where: 'Fig. 6',
    what: `M = ${count}: side information (bits)`,
    paper: 2 + Math.log2(count),
    tolerance: 0,
    caveat: {
      kind: 'erratum',
      why: 'The search makes 4M trials, but has 4^M outcomes.',
      expected: Math.log2(4 ** count),
    },
    find: async (curve) => exactly((await curve(fig6, `M = ${count}`)).transmitter?.sideInformationBits),
  })),
];

const traded = (peakRatio: number, mu: number): string => `peakRatio = ${peakRatio}, mu = ${mu}`;

const companding: Claim[] = [
  ...[
    [1.2, 10, 4.98],
    [2, 255, 7.95],
  ].map(([peakRatio, mu, expected]): Claim => ({
    where: 'Fig. 7',
    what: `${traded(peakRatio, mu)}: gain at 1e-3 (dB)`,
    tolerance: 0.13,
    caveat: plotted(expected),
    find: async (curve) => fromGain((await curve(fig7, traded(peakRatio, mu))).paprGain),
  })),
  {
    where: 'Fig. 7',
    what: 'The peak ratio of the highest gain at mu = 255',
    paper: 1,
    tolerance: 0,
    async find(curve) {
      const gains: number[] = [];
      for (const ratio of PEAK_RATIOS) gains.push((await curve(fig7, traded(ratio, 255))).paprGain?.db ?? NaN);
      return exactly(PEAK_RATIOS[gains.indexOf(Math.max(...gains))]);
    },
  },
];

const hybrid: Claim[] = [
  paprGap('Fig. 8', fig8, ['Reference', 'SS-CARI'], 1e-4, {
    paper: 2.5,
    tolerance: AT_1E4,
    caveat: { kind: 'erratum', why: "The paper's own CSC figures need the full gain of SS-CARI.", expected: 4.04 },
  }),
  paprGap('Fig. 8', fig8, ['Reference', 'Companding'], 1e-4, { paper: 5.5, tolerance: AT_1E4 }),
  paprGap('Fig. 8', fig8, ['Reference', 'Case 1'], 1e-4, { paper: 7.3, tolerance: AT_1E4 }),
  paprGap('Fig. 8', fig8, ['Reference', 'Case 2'], 1e-4, { paper: 9.5, tolerance: AT_1E4 }),
  ...[
    [2.7, 2.632, 0.01],
    [15.7, 15.29, 0.04],
  ].map(([paper, expected, tolerance], i): Claim => ({
    where: 'Fig. 8',
    what: `Case ${i + 1}: κ`,
    paper,
    tolerance,
    caveat: overdriven(expected),
    find: async (curve) => (await curve(fig8, `Case ${i + 1}`)).transmitter?.readings.kappa,
  })),
  snrGap('Fig. 9', fig9, ['Reference', 'Code'], { paper: 4, tolerance: 0.23 }),
  snrGap('Fig. 9', fig9, ['Case 1', 'Code'], { paper: 0.5, tolerance: 0.32, caveat: blind(1.08) }),
  snrGap('Fig. 9', fig9, ['Case 2', 'Code'], { paper: 2, tolerance: 0.33, caveat: blind(2.94) }),
  snrGap('Fig. 9', fig9, ['Case 1, A known', 'Code'], { tolerance: 0.41, caveat: blind(4.68) }),
  snrGap('Fig. 9', fig9, ['Case 1, no expander', 'Code'], { tolerance: 0.32, caveat: blind(0.49) }),
  snrGap('Fig. 9', fig9, ['Companding', 'Reference'], { tolerance: 0.23, caveat: blind(1.65) }),
  ...spectrumClaims('Fig. 10', fig10, 'Reference', -29.16),
  ...spectrumClaims('Fig. 10', fig10, 'Companding', -18.86, -15.99, -18.2),
  ...spectrumClaims('Fig. 10', fig10, 'Case 1', -18.68, -16.28, -17.97),
  ...spectrumClaims('Fig. 10', fig10, 'Case 2', -14.61, -11.99, -13.25),
];

const filtering: Claim[] = [
  paprGap('Fig. 11', fig11, ['m = 1', 'Case 1'], 1e-3, { paper: 1.8, tolerance: 0.24, caveat: levelless(1.63) }),
  paprGap('Fig. 11', fig11, ['Reference', 'm = 2'], 1e-3, { paper: 6, tolerance: 0.15, caveat: levelless(6.4) }),
  paprGap('Fig. 11', fig11, ['Reference', 'm = 3'], 1e-3, { paper: 7, tolerance: 0.16, caveat: levelless(7.14) }),
  snrGap('Fig. 12', fig12, ['Reference', 'm = 1'], { tolerance: 0.24, caveat: blind(3) }),
  snrGap('Fig. 12', fig12, ['Reference', 'm = 2'], { paper: 2.5, tolerance: 0.23, caveat: blind(2.17) }),
  snrGap('Fig. 12', fig12, ['Reference', 'm = 3'], { paper: 0, tolerance: 0.23, caveat: blind(0.95) }),
  ...spectrumClaims('Fig. 13', fig13, 'm = 1', -29.22, -16.28),
  ...spectrumClaims('Fig. 13', fig13, 'm = 2', -29.26, -11.46),
  ...spectrumClaims('Fig. 13', fig13, 'm = 3', -29.32, -9.09),
];

export const claims: readonly Claim[] = [...codes, ...subblocks, ...companding, ...hybrid, ...filtering];
