import { difference, exactly, lambdaOf, paprOf, snrOf } from '../findings.ts';
import type { Claim, Exhibit } from '../study.ts';
import { fig2, fig4, fig5, fig6, fig7, fig8, UNCODED } from './exhibits.ts';
import { LAMBDA_SIGMAS, PAPR_TOLERANCE } from './tolerances.ts';

const PLOT_ONLY = 'The paper only plots this.';

/** `sigma` is that of one symbol's Λ, from an independent float64 computation. */
export function lambdaClaim(
  where: string,
  exhibit: Exhibit<'autocorrelation'>,
  label: string,
  paper: number,
  sigma: number,
  prefix = '',
): Claim {
  const find: Claim['find'] = async (curve) => lambdaOf(await curve(exhibit, label));
  return { where, what: `${prefix}${label}: Λ (dB)`, paper, tolerance: LAMBDA_SIGMAS * sigma, find };
}

function paprClaim(where: string, exhibit: Exhibit<'compare'>, label: string, paper: number): Claim {
  const find: Claim['find'] = async (curve) => paprOf(await curve(exhibit, label));
  // These are printed to one decimal.
  return { where, what: `${label}: PAPR at 1e-4 (dB)`, paper, tolerance: PAPR_TOLERANCE + 0.05, find };
}

function plottedPapr(where: string, exhibit: Exhibit<'compare'>, label: string, expected: number): Claim {
  const caveat = { kind: 'underspecified', why: PLOT_ONLY, expected } as const;
  const find: Claim['find'] = async (curve) => paprOf(await curve(exhibit, label));
  return { where, what: `${label}: PAPR at 1e-3 (dB)`, tolerance: 0.3, caveat, find };
}

const blockCodes: Claim[] = [
  ...[4, 8].map((repetitions): Claim => ({
    where: 'Fig. 2',
    what: `Repetition ×${repetitions}: ρ[1] by eq. 15`,
    tolerance: 1e-9,
    caveat: { kind: 'underspecified', why: PLOT_ONLY, expected: repetitions - 1 },
    async find(curve) {
      const { exact } = await curve(fig2, `RC, R = 1/${repetitions}`);
      return exactly(exact && exact.wordLength * exact.re[1]);
    },
  })),
  {
    where: 'Fig. 2',
    what: 'Hamming (7, 4) is white: largest |ρ| past lag 0',
    paper: 0,
    tolerance: 1e-9,
    find: async (curve) =>
      exactly((await curve(fig2, 'Hamming')).exact?.magnitude.slice(1).reduce((a, b) => Math.max(a, b))),
  },
  lambdaClaim('Fig. 4', fig4.lambda, 'RC, R = 1/2', 15.4629, 0.3),
  lambdaClaim('Fig. 4', fig4.lambda, 'RC, R = 1/4', 16.8448, 0.43),
  lambdaClaim('Fig. 4', fig4.lambda, 'RC, R = 1/8', 17.457, 0.58),
  plottedPapr('Fig. 4', fig4.links, 'RC, R = 1/2', 13.58),
  plottedPapr('Fig. 4', fig4.links, 'RC, R = 1/8', 19.3),
  plottedPapr('Fig. 5', fig5.links, 'RC, QPSK', 24.3),
  plottedPapr('Fig. 5', fig5.links, 'MCR+Int, BPSK', 10.97),
  plottedPapr('Fig. 5', fig5.links, `${UNCODED}, BPSK`, 11.18),
  {
    where: 'Fig. 5',
    what: 'RC+Int, BPSK: SNR gain at BER 1e-3 (dB)',
    tolerance: 0.02,
    caveat: {
      kind: 'underspecified',
      why: 'The paper names no decoder for it. Adding LLRs gains 10·log 4.',
      expected: 6.02,
    },
    find: async (curve) =>
      difference(snrOf(await curve(fig5.links, `${UNCODED}, BPSK`)), snrOf(await curve(fig5.links, 'RC+Int, BPSK'))),
  },
  plottedPapr('Fig. 6', fig6.links, 'RC+Int, QPSK', 19.3),
  plottedPapr('Fig. 6', fig6.links, 'MCR+Int, BPSK', 17.4),
];

// Λ and one symbol's σ for BPSK and for QPSK.
// prettier-ignore
const TABLE_II = [
  [4, 'RC',      16.5170, 0.43, 24.0986, 0.03],
  [4, 'RC+Int',  15.8130, 0.47, 16.4278, 0.33],
  [4, 'MCR+Int', 13.9808, 0.39, 15.7127, 0.26],
  [8, 'RC',      17.0850, 0.58, 24.0916, 0.06],
  [8, 'RC+Int',  17.4964, 0.66, 18.1708, 0.47],
  [8, 'MCR+Int', 14.8961, 0.63, 16.8202, 0.43],
] as const;

const tableTwo = TABLE_II.flatMap(([repetitions, scheme, ...values]) =>
  ['BPSK', 'QPSK'].map((modulation, i) => {
    const { lambda } = repetitions === 4 ? fig5 : fig6;
    return lambdaClaim(
      'Table II',
      lambda,
      `${scheme}, ${modulation}`,
      values[2 * i],
      values[2 * i + 1],
      `R = 1/${repetitions}, `,
    );
  }),
);

const rateAndStructure: Claim[] = [
  paprClaim('Fig. 7', fig7.links, '[1 3 7 3]', 14.7),
  paprClaim('Fig. 7', fig7.links, '[1 5 7 3 1 5 3 7]', 16.6),
  lambdaClaim('Fig. 7', fig7.lambda, '[5 7]', 12.7012, 0.19),
  lambdaClaim('Fig. 7', fig7.lambda, '[1 3 7 3]', 13.8997, 0.33),
  lambdaClaim('Fig. 7', fig7.lambda, '[1 5 7 3 1 5 3 7]', 15.5053, 0.55),
  paprClaim('Fig. 8', fig8.links, '[1 3 5 7]', 14),
  paprClaim('Fig. 8', fig8.links, '[5 5 7 7]', 21.3),
  paprClaim('Fig. 8', fig8.links, '[5 7 7 7]', 17.8),
  paprClaim('Fig. 8', fig8.links, '[7 7 7 7]', 21.5),
  lambdaClaim('Fig. 8', fig8.lambda, '[1 3 5 7]', 14.3922, 0.3),
  lambdaClaim('Fig. 8', fig8.lambda, '[5 5 7 7]', 21.1666, 0.03),
  lambdaClaim('Fig. 8', fig8.lambda, '[5 7 7 7]', 16.3114, 0.25),
  lambdaClaim('Fig. 8', fig8.lambda, '[7 7 7 7]', 21.1875, 0.06),
];

export const figureClaims: readonly Claim[] = [...blockCodes, ...tableTwo, ...rateAndStructure];
