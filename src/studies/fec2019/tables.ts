import { buildLink } from '../../blocks/link.ts';
import { weighted } from '../../measures/compare/net-gain.ts';
import { difference, exactly, fromGain, paprOf, snrOf } from '../measured.ts';
import { HALF_BIN_DB, less, weightedSum } from '../independent.ts';
import type { Claim, MeasuredValue, Independent, Lookup, Note } from '../study.ts';
import { paperCode, TABLED_CODES, type TabledCode } from './codes.ts';
import { fig10, RATES, table7, UNCODED } from './figures.ts';
import { independent, lambdaClaim } from './figure-claims.ts';
import { GRID_DB, PAPR_TOLERANCE, SNR_TOLERANCE } from './tolerances.ts';

type Labelling = keyof typeof table7;

/** The weight of PAPR in Γ1, Γ2 and Γ3. */
const WEIGHTS = [0.5, 0.75, 0.25];
const PRINTED_UNCODED = { papr: 11.52, snr: 10.1 };
const NO_DEPTH: Note = {
  reason: 'not reproduced',
  why: 'No traceback depth gives the printed SNR; the other 15 codes agree.',
};
const MISCALCULATED: Note = { reason: 'erratum', why: "The cell does not follow from the table's own PAPR and SNR." };

// By rate and constraint length.
const MISPRINTED: Readonly<Partial<Record<string, { generators: string; changesStructure?: boolean }>>> = {
  '8/5': { generators: '27 33 25 25 35 33 25 25', changesStructure: true },
  '8/8': { generators: '275 275 253 371 331 235 213 357' },
};
const SNR_NOT_REPRODUCED = ['4/3', '4/5', '4/7'];
const MISPRINTED_GAMMA_2 = ['8/3', '8/4'];

const keyOf = ({ outputs, constraintLength }: TabledCode): string => `${outputs}/${constraintLength}`;
const labelOf = ({ constraintLength }: TabledCode): string => `V = ${constraintLength}`;
const nameOf = (code: TabledCode): string => `R = 1/${code.outputs}, ${labelOf(code)}`;
const snrNote = (code: TabledCode): Note | undefined =>
  SNR_NOT_REPRODUCED.includes(keyOf(code)) ? NO_DEPTH : undefined;

function tableFive(code: TabledCode): Claim[] {
  const misprint = MISPRINTED[keyOf(code)];
  const erratum: Note = { reason: 'erratum', why: `The generators are misprinted. The code is ${code.generators}.` };
  const fact = (
    what: string,
    name: 'freeDistance' | 'structureNumber',
    generators: string,
    paper: number,
    note?: Note,
  ): Claim => ({
    where: 'Table V',
    what: `${nameOf(code)}: ${what}`,
    paper,
    note,
    independent: independent(`${name} ${generators}`),
    find: () => Promise.resolve(exactly(buildLink({ code: paperCode(generators) }).code.facts?.()[name])),
  });
  const { freeDistance, structure } = code.printed;
  return [
    ...(misprint
      ? [fact('free distance, as misprinted', 'freeDistance', misprint.generators, freeDistance, erratum)]
      : []),
    fact('free distance', 'freeDistance', code.generators, freeDistance),
    fact(
      'structure number',
      'structureNumber',
      code.generators,
      structure,
      misprint?.changesStructure ? erratum : undefined,
    ),
  ];
}

/** `link` is a code's generators, or "uncoded", whose SNR is a closed form. */
function independentLevel(quantity: 'papr' | 'snr', labelling: Labelling, link: string): Independent {
  const resolution = quantity === 'papr' ? HALF_BIN_DB : link === 'uncoded' ? GRID_DB : 0;
  return independent(`${quantity} ${labelling} ${link}`, resolution);
}

/** A link's PAPR and SNR, weighted as in a net gain. */
function independentCost(labelling: Labelling, link: string, weight: number): Independent {
  const levels = [independentLevel('papr', labelling, link), independentLevel('snr', labelling, link)];
  return weightedSum(levels, [weight, 1 - weight]);
}

async function netGain(
  curve: Lookup,
  code: TabledCode,
  labelling: Labelling,
  weight: number,
): Promise<MeasuredValue | undefined> {
  const { papr, snr } = (await curve(table7[labelling][code.outputs], labelOf(code))).gains;
  return fromGain(weighted([papr, snr], [weight, 1 - weight]));
}

/** A gain is the difference of two noisy levels. */
function gainTolerance(weight: number): number {
  return weight * Math.SQRT2 * PAPR_TOLERANCE + (1 - weight) * SNR_TOLERANCE;
}

function netGainClaim(code: TabledCode, weight: number, index: number): Claim {
  return {
    where: 'Table VII',
    what: `${nameOf(code)}: Γ${index + 1} (dB)`,
    paper: code.printed.netGains[index],
    tolerance: gainTolerance(weight),
    note: index === 1 && MISPRINTED_GAMMA_2.includes(keyOf(code)) ? MISCALCULATED : snrNote(code),
    independent: less(
      independentCost('natural', 'uncoded', weight),
      independentCost('natural', code.generators, weight),
    ),
    find: (curve) => netGain(curve, code, 'natural', weight),
  };
}

/** The PAPR and SNR of a code, or of no code, each with natural labels and then with Gray labels. */
function levelClaims(code?: TabledCode): Claim[] {
  const [name, label, outputs] = code ? [nameOf(code), labelOf(code), code.outputs] : ['Uncoded', UNCODED, RATES[0]];
  const quantities = [
    { key: 'papr', what: 'PAPR at 1e-4', tolerance: PAPR_TOLERANCE, read: paprOf, note: undefined },
    { key: 'snr', what: 'SNR at BER 1e-3', tolerance: SNR_TOLERANCE, read: snrOf, note: code && snrNote(code) },
  ] as const;
  return quantities.flatMap(({ key, what, tolerance, read, note }): Claim[] => {
    const under = (labelling: Labelling): Omit<Claim, 'what'> => ({
      where: 'Table VII',
      independent: independentLevel(key, labelling, code?.generators ?? 'uncoded'),
      find: async (curve) => read(await curve(table7[labelling][outputs], label)),
    });
    const paper = (code?.printed ?? PRINTED_UNCODED)[key];
    return [
      { what: `${name}: ${what} (dB)`, paper, tolerance, note, ...under('natural') },
      { what: `${name}: ${what}, Gray labels (dB)`, ...under('gray') },
    ];
  });
}

/** How far the code that the paper finds best is ahead of the best of the others. Below 0, it is not the best. */
function winnerClaims(outputs: number): Claim[] {
  const codes = TABLED_CODES.filter((code) => code.outputs === outputs);
  const winner = codes.reduce((a, b) => (b.printed.netGains[0] > a.printed.netGains[0] ? b : a));
  const others = codes.filter((code) => code !== winner);
  const under = (labelling: Labelling): Omit<Claim, 'what'> => {
    const cost = ({ generators }: TabledCode): Independent => independentCost(labelling, generators, 0.5);
    return {
      where: 'Fig. 12',
      independent: less(
        others.map(cost).reduce((a, b) => (b.value < a.value ? b : a)),
        cost(winner),
      ),
      async find(curve) {
        const gains: (MeasuredValue | undefined)[] = [];
        for (const code of others) gains.push(await netGain(curve, code, labelling, 0.5));
        return difference(
          await netGain(curve, winner, labelling, 0.5),
          gains.reduce((a, b) => a && b && (b.value > a.value ? b : a)),
        );
      },
    };
  };
  return [
    { what: `${nameOf(winner)}: lead in Γ1 (dB)`, paper: 0, bound: 'at least', ...under('natural') },
    { what: `${nameOf(winner)}: lead in Γ1, Gray labels (dB)`, ...under('gray') },
  ];
}

export const tableClaims: readonly Claim[] = [
  ...TABLED_CODES.flatMap(tableFive),
  ...TABLED_CODES.map((code) =>
    lambdaClaim(
      'Table VI',
      fig10[code.outputs],
      labelOf(code),
      code.generators,
      code.printed.lambda,
      `R = 1/${code.outputs}, `,
    ),
  ),
  ...levelClaims(),
  ...TABLED_CODES.flatMap((code) => [
    ...levelClaims(code),
    ...WEIGHTS.map((weight, index) => netGainClaim(code, weight, index)),
  ]),
  ...RATES.flatMap(winnerClaims),
];
