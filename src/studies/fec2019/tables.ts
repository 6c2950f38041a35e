import { buildLink } from '../../blocks/link.ts';
import { weighted } from '../../measures/net-gain.ts';
import { difference, exactly, fromGain, paprOf, snrOf } from '../findings.ts';
import type { Caveat, Claim, Finding, Lookup } from '../study.ts';
import { paperCode, TABLED_CODES, type TabledCode } from './codes.ts';
import { fig10, RATES, table7, UNCODED } from './exhibits.ts';
import { lambdaClaim } from './figures.ts';
import { PAPR_TOLERANCE, SNR_TOLERANCE } from './tolerances.ts';

type Labelling = keyof typeof table7;

/** The weight of PAPR in Γ1, Γ2 and Γ3. */
const WEIGHTS = [0.5, 0.75, 0.25];
const PRINTED_UNCODED = { papr: 11.52, snr: 10.1 };
const GRAY = 'The paper does not name its labelling, and reproduces only with natural labels.';
const NO_DEPTH = 'No traceback depth gives the printed SNR; the other 15 codes agree.';

// By rate and constraint length.
const MISPRINTED: Readonly<Partial<Record<string, { generators: string; freeDistance: number; structure?: number }>>> =
  {
    '8/5': { generators: '27 33 25 25 35 33 25 25', freeDistance: 28, structure: 2 },
    '8/8': { generators: '275 275 253 371 331 235 213 357', freeDistance: 44 },
  };
const INDEPENDENT_SNR: Readonly<Partial<Record<string, number>>> = { '4/3': 6.14, '4/5': 4.97, '4/7': 5.32 };
const MISPRINTED_GAMMA_2 = ['8/3', '8/4'];

const keyOf = ({ outputs, constraintLength }: TabledCode): string => `${outputs}/${constraintLength}`;
const labelOf = ({ constraintLength }: TabledCode): string => `V = ${constraintLength}`;
const nameOf = (code: TabledCode): string => `R = 1/${code.outputs}, ${labelOf(code)}`;
const underspecified = (why: string, expected: number): Caveat => ({ kind: 'underspecified', why, expected });

function tableFive(code: TabledCode): Claim[] {
  const misprint = MISPRINTED[keyOf(code)];
  const fact = (
    what: string,
    name: 'freeDistance' | 'structureNumber',
    generators: string,
    paper: number,
    expected?: number,
  ): Claim => ({
    where: 'Table V',
    what: `${nameOf(code)}: ${what}`,
    paper,
    tolerance: 0,
    caveat:
      expected === undefined
        ? undefined
        : { kind: 'erratum', why: `The generators are misprinted. The code is ${code.generators}.`, expected },
    find: () => Promise.resolve(exactly(buildLink({ code: paperCode(generators) }).code.facts?.()[name])),
  });
  const { freeDistance, structure } = code.printed;
  return [
    ...(misprint
      ? [fact('free distance, as misprinted', 'freeDistance', misprint.generators, freeDistance, misprint.freeDistance)]
      : []),
    fact('free distance', 'freeDistance', code.generators, freeDistance),
    fact('structure number', 'structureNumber', code.generators, structure, misprint?.structure),
  ];
}

async function netGain(
  curve: Lookup,
  code: TabledCode,
  labelling: Labelling,
  weight: number,
): Promise<Finding | undefined> {
  const { papr, snr } = (await curve(table7[labelling][code.outputs], labelOf(code))).gains;
  return fromGain(weighted([papr, snr], [weight, 1 - weight]));
}

/** A gain is the difference of two noisy levels. */
function gainTolerance(weight: number): number {
  return weight * Math.SQRT2 * PAPR_TOLERANCE + (1 - weight) * SNR_TOLERANCE;
}

function netGainClaim(code: TabledCode, weight: number, index: number): Claim {
  const { papr, snr, netGains } = code.printed;
  const independentSnr = INDEPENDENT_SNR[keyOf(code)];
  const expected =
    weight * (PRINTED_UNCODED.papr - papr) + (1 - weight) * (PRINTED_UNCODED.snr - (independentSnr ?? snr));
  const misprinted = index === 1 && MISPRINTED_GAMMA_2.includes(keyOf(code));
  const erratum = {
    kind: 'erratum',
    why: "The cell does not follow from the table's own PAPR and SNR.",
    expected,
  } as const;
  return {
    where: 'Table VII',
    what: `${nameOf(code)}: Γ${index + 1} (dB)`,
    paper: netGains[index],
    tolerance: gainTolerance(weight),
    caveat: misprinted ? erratum : independentSnr === undefined ? undefined : underspecified(NO_DEPTH, expected),
    find: (curve) => netGain(curve, code, 'natural', weight),
  };
}

type Levels = Readonly<Record<'papr' | 'snr', number>>;

/** A link's PAPR and SNR, each with natural labels and then with Gray labels. */
function levelClaims(
  name: string,
  outputs: number,
  label: string,
  printed: Levels,
  gray: Levels,
  snrCaveat?: Caveat,
): Claim[] {
  const quantities = [
    { key: 'papr', what: 'PAPR at 1e-4 (dB)', tolerance: PAPR_TOLERANCE, read: paprOf, caveat: undefined },
    { key: 'snr', what: 'SNR at BER 1e-3 (dB)', tolerance: SNR_TOLERANCE, read: snrOf, caveat: snrCaveat },
  ] as const;
  return quantities.flatMap(({ key, what, tolerance, read, caveat }): Claim[] => {
    const under =
      (labelling: Labelling): Claim['find'] =>
      async (curve) =>
        read(await curve(table7[labelling][outputs], label));
    return [
      { where: 'Table VII', what: `${name}: ${what}`, paper: printed[key], tolerance, caveat, find: under('natural') },
      {
        where: 'Table VII',
        what: '… with Gray labels',
        tolerance,
        caveat: underspecified(GRAY, gray[key]),
        find: under('gray'),
      },
    ];
  });
}

function tableSeven(code: TabledCode): Claim[] {
  const gray = { papr: code.independent.grayPapr, snr: code.independent.graySnr };
  const snr = INDEPENDENT_SNR[keyOf(code)];
  return [
    ...levelClaims(
      nameOf(code),
      code.outputs,
      labelOf(code),
      code.printed,
      gray,
      snr === undefined ? undefined : underspecified(NO_DEPTH, snr),
    ),
    ...WEIGHTS.map((weight, index) => netGainClaim(code, weight, index)),
  ];
}

/** How far the code that the paper finds best is ahead of the best of the others. Below 0, it is not the best. */
function winnerClaims(outputs: number): Claim[] {
  const codes = TABLED_CODES.filter((code) => code.outputs === outputs);
  const winner = codes.reduce((a, b) => (b.printed.netGains[0] > a.printed.netGains[0] ? b : a));
  const others = codes.filter((code) => code !== winner);
  const lead = (gain: (code: TabledCode) => number): number => gain(winner) - Math.max(...others.map(gain));
  const under =
    (labelling: Labelling): Claim['find'] =>
    async (curve) => {
      const gains: (Finding | undefined)[] = [];
      for (const code of others) gains.push(await netGain(curve, code, labelling, 0.5));
      return difference(
        await netGain(curve, winner, labelling, 0.5),
        gains.reduce((a, b) => a && b && (b.value > a.value ? b : a)),
      );
    };
  const shared = { where: 'Fig. 12', tolerance: gainTolerance(0.5) };
  const grayLead = lead(({ independent }) => -(independent.grayPapr + independent.graySnr) / 2);
  return [
    {
      ...shared,
      what: `${nameOf(winner)}: lead in Γ1 (dB)`,
      paper: lead(({ printed }) => printed.netGains[0]),
      find: under('natural'),
    },
    { ...shared, what: '… with Gray labels', caveat: underspecified(GRAY, grayLead), find: under('gray') },
  ];
}

export const tableClaims: readonly Claim[] = [
  ...TABLED_CODES.flatMap(tableFive),
  ...TABLED_CODES.map((code) =>
    lambdaClaim(
      'Table VI',
      fig10[code.outputs],
      labelOf(code),
      code.printed.lambda,
      code.independent.lambdaSigma,
      `R = 1/${code.outputs}, `,
    ),
  ),
  ...levelClaims('Uncoded', RATES[0], UNCODED, PRINTED_UNCODED, { papr: 11.65, snr: 9.8 }),
  ...TABLED_CODES.flatMap(tableSeven),
  ...RATES.flatMap(winnerClaims),
];
