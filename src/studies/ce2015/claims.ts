import type { Curve } from '../../experiment/format.ts';
import { toDb } from '../../theory/complex.ts';
import { difference, exactly, paprOf, snrOf } from '../findings.ts';
import type { Caveat, Claim, Exhibit, Finding, Lookup } from '../study.ts';
import {
  awgn,
  coded,
  codedLinear,
  CONSTANT,
  DEVIATIONS,
  fading,
  floors,
  iterations,
  labelOf,
  linearAwgn,
  linearMultipath,
  peaks,
  spectra,
  type Constant,
} from './exhibits.ts';
import { AWGN, BANDWIDTHS, CODED, FADING, FLOORS, GAINS, REQUIRED } from './expected.ts';

const because =
  (why: string, kind: Caveat['kind'] = 'underspecified') =>
  (expected: number): Caveat => ({ kind, why, expected });
const plotted = because('The thesis only plots this.');
const twoSymbols = because('The thesis compares two single symbols, of which that of OFDM is among the highest 2%.');
const undersampled = because(
  'At 512 points, steps of phase above π set in earlier. The thesis may have sampled faster.',
);
const lowerBound = because(
  'The thesis says "more than 10 dB". That holds on an axis of SNR, and past an index of 0.2 only without unwrapping.',
);

/** Eb/N0 at which 16-QAM has a BER of 1e-4, by its closed form. */
const LINEAR_DB = 12.2047;
const RATE_DB = toDb(3084 / 1024);

/** The SNR at the target BER; or, where too few errors were seen for that, the two points that it lies between. */
function required(curve: Curve<'ber'>): Finding | undefined {
  const after = curve.points.findIndex(({ ber }) => ber <= 1e-4);
  if (after < 1) return undefined;
  const [low, high] = [after - 1, after].map((i) => curve.points[i].snrDb);
  return snrOf(curve) ?? { value: (low + high) / 2, low, high };
}

function requiredBy(exhibit: Exhibit<'ber'>, label: string): Claim['find'] {
  return async (curve) => required(await curve(exhibit, label));
}

function berClaim(
  where: string,
  exhibit: Exhibit<'ber'>,
  label: string,
  snrDb: number,
  expected: number,
  tolerance: number,
): Claim {
  const find: Claim['find'] = async (curve) => {
    const point = (await curve(exhibit, label)).points.find((candidate) => candidate.snrDb === snrDb);
    return point && { value: point.ber, low: point.low, high: point.high };
  };
  return {
    where,
    what: `BER ${snrDb > 100 ? 'without noise' : `at ${snrDb} dB`}: ${label}`,
    tolerance,
    isRate: true,
    caveat: plotted(expected),
    find,
  };
}

function snrClaim(where: string, exhibit: Exhibit<'ber'>, label: string, expected: number, tolerance: number): Claim {
  return {
    where,
    what: `Eb/N0 at 1e-4: ${label} (dB)`,
    tolerance,
    caveat: plotted(expected),
    find: requiredBy(exhibit, label),
  };
}

const figureOf = (type: Constant, ...figures: string[]): string => `Fig. ${figures[CONSTANT.indexOf(type)]}`;

/** The index that needs the least SNR. Its interval spans all that the sample cannot tell from it. */
async function bestIndex(curve: Lookup, type: Constant): Promise<Finding | undefined> {
  const needs: { index: number; snr: Finding }[] = [];
  for (const rms of DEVIATIONS) {
    const snr = await requiredBy(awgn[type], labelOf(type, rms))(curve);
    if (snr) needs.push({ index: rms / Math.SQRT2, snr });
  }
  const best = needs.toSorted((a, b) => a.snr.value - b.snr.value).at(0);
  const rivals = needs.filter(({ snr }) => best && snr.low <= best.snr.high).map(({ index }) => index);
  return best && { value: best.index, low: Math.min(...rivals), high: Math.max(...rivals) };
}

const PEAKS = {
  OFDM: [7.334, 10.63],
  localized: [5.833, 8.431],
  distributed: [5.833, 8.431],
  interleaved: [2.553, 3.66],
};

const chapter2: Claim[] = [
  ...Object.entries(PEAKS).flatMap(([label, levels]) =>
    [0.5, 1e-3].map((probability, i): Claim => ({
      where: 'Fig. 2.13',
      what: `PAPR at ${probability}: ${label} (dB)`,
      tolerance: [0.03, 0.2][i],
      caveat: because('The thesis shows single symbols only.')(levels[i]),
      find: async (curve) => paprOf(await curve(peaks, label), probability),
    })),
  ),
  {
    where: 'Fig. 2.13',
    what: 'PAPR at 1e-3: OFDM less localized SC-FDMA (dB)',
    ...{ paper: 4, tolerance: 0.25, caveat: twoSymbols(2.199) },
    find: async (curve) =>
      difference(paprOf(await curve(peaks, 'OFDM'), 1e-3), paprOf(await curve(peaks, 'localized'), 1e-3)),
  },
  ...['OFDM', 'SC-FDMA'].map((label) => snrClaim('Fig. 2.8', linearAwgn, label, LINEAR_DB, 0.05)),
  ...FADING.filter(([channel, , rms]) => channel === 'multipath' && rms === 0).map(
    ([, type, , snrDb, ber, tolerance]) => berClaim('Fig. 2.10', linearMultipath, labelOf(type), snrDb, ber, tolerance),
  ),
];

const chapter3: Claim[] = [
  ...AWGN.map(([type, rms, snrDb, ber, tolerance]) =>
    berClaim(figureOf(type, '3.4', '3.7'), awgn[type], labelOf(type, rms), snrDb, ber, tolerance),
  ),
  ...FLOORS.map(([type, rms, ber, tolerance]) =>
    berClaim(figureOf(type, '3.4', '3.7'), floors, labelOf(type, rms), 200, ber, tolerance),
  ),
  ...CONSTANT.map((type, i): Claim => ({
    where: figureOf(type, '3.4', '3.7'),
    what: `The best index at a BER of 1e-4: ${labelOf(type)}`,
    ...{ paper: [1.5, 2][i], tolerance: 0.15, caveat: undersampled([0.778, 0.884][i]) },
    find: (curve) => bestIndex(curve, type),
  })),
  ...FADING.filter(([channel, , rms]) => channel === 'flat' || rms > 0).map(
    ([channel, type, rms, snrDb, ber, tolerance]) => {
      const claim = berClaim(
        type.endsWith('ofdm') ? 'Fig. 3.5' : 'Fig. 3.8',
        fading[channel],
        labelOf(type, rms),
        snrDb,
        ber,
        tolerance,
      );
      return { ...claim, what: `${claim.what}, ${channel}` };
    },
  ),
  ...REQUIRED.map(([type, rms, db, tolerance]) =>
    snrClaim(figureOf(type, '3.9', '3.11'), awgn[type], labelOf(type, rms), db, tolerance),
  ),
  ...CONSTANT.map((type): Claim => ({
    where: figureOf(type, '3.9', '3.11'),
    what: `The index at which the closed form of ${labelOf(type)} is the linear one`,
    ...{ paper: 0.7, tolerance: 0.05 },
    async find(curve) {
      const [parent] = (await curve(awgn[type], labelOf(type.slice(3)))).closedForm?.ber ?? [];
      const gaps = [];
      for (const rms of DEVIATIONS)
        gaps.push(Math.abs(((await curve(awgn[type], labelOf(type, rms))).closedForm?.ber[0] ?? 1) - parent));
      return exactly(DEVIATIONS[gaps.indexOf(Math.min(...gaps))] / Math.SQRT2);
    },
  })),
  ...BANDWIDTHS.map(([type, rms, width, tolerance]): Claim => ({
    where: figureOf(type, '3.10', '3.12'),
    what: `99% bandwidth over 2N: ${labelOf(type, rms)}`,
    ...{ tolerance, caveat: plotted(width) },
    async find(curve) {
      const { bandwidth99: found } = await curve(spectra, labelOf(type, rms));
      return found && { value: found.value / 128, low: found.low / 128, high: found.high / 128 };
    },
  })),
];

const chapters4And5: Claim[] = [
  snrClaim('Fig. 4.7', iterations, 'Turbo', 1.323, 0.14),
  snrClaim('Fig. 5.4', codedLinear, 'OFDM', 3.134, 0.14),
  ...CODED.map(([type, rms, unwrap, db, tolerance]) =>
    snrClaim(figureOf(type, '5.4', '5.5'), coded[type], labelOf(type, rms, unwrap), db, tolerance),
  ),
  ...GAINS.map(([type, rms, unwrap, db, tolerance]): Claim => ({
    where: figureOf(type, '5.4', '5.5'),
    what: `Coding gain in SNR at 1e-4: ${labelOf(type, rms, unwrap)} (dB)`,
    ...{ paper: 10, tolerance, caveat: lowerBound(db) },
    async find(curve) {
      const plain = await requiredBy(awgn[type], labelOf(type, rms))(curve);
      return difference(
        difference(plain, await requiredBy(coded[type], labelOf(type, rms, unwrap))(curve)),
        exactly(-RATE_DB),
      );
    },
  })),
];

export const claims = [...chapter2, ...chapter3, ...chapters4And5];
