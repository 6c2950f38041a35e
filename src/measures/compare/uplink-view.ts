import type { Series } from '../../presentation/figure.ts';
import { ABSENT, dbWithInterval } from '../../presentation/numbers.ts';
import { axisName, berNotes, errorFigure, wantedTargets } from '../ber/view.ts';
import { ccdfFigure, ccdfNotes } from '../ccdf/view.ts';
import { mprTables, mprNotes } from '../mpr/view.ts';
import type { MeasuredCurve, View } from '../view.ts';
import { costsOf, type Gain } from './net-gain.ts';
import type { CompareOutcome } from './outcome.ts';

type Compared = MeasuredCurve<CompareOutcome>;

/** A point for each curve that has both of its coordinates. */
export function scatter(
  curves: readonly Compared[],
  position: (curve: Compared, index: number) => (number | undefined)[],
): Series[] {
  return curves.flatMap((compared, curve) => {
    const [x, y] = position(compared, curve);
    return x === undefined || y === undefined ? [] : { label: compared.label, curve, x: [x], y: [y], markers: true };
  });
}

const QUANTITIES = ['mprDb', 'snrDb', 'powerGainDb', 'snrLossDb', 'netGainDb'];

function quantities(curve: Compared): (Gain | undefined)[] {
  const { db, low = 0, high = 0 } = curve.mpr ?? {};
  return [
    db === undefined ? undefined : { db, low, high },
    costsOf(curve)[1],
    curve.gains.power,
    curve.gains.snrLoss,
    curve.gains.net,
  ];
}

/** Whether the intervals of two links' net gains overlap. */
function hasDoubtfulRanks(curves: readonly Compared[]): boolean {
  const gains = curves.flatMap(({ gains: { net } }) => net ?? []);
  return gains.some((a, i) => gains.slice(0, i).some((b) => a.low <= b.high && b.low <= a.high));
}

/** The comparison by 3GPP's net gain. */
export const uplinkView: View<CompareOutcome> = (result) => {
  const {
    curves,
    experiment: { measure },
  } = result;
  const reference = (measure.reference as string | undefined) ?? curves.at(0)?.label ?? 'the reference';
  const cell = (gain?: Gain): string => (gain ? dbWithInterval(gain.db, gain) : ABSENT);
  return {
    figures: [
      {
        title: 'What each link gains and loses against the reference',
        x: { title: 'Power gain (dB)' },
        y: { title: 'SNR loss (dB)' },
        series: [
          ...scatter(curves, ({ gains }) => [gains.power?.db, gains.snrLoss?.db]),
          { label: 'No net gain', curve: 7, x: [-100, 100], y: [-100, 100], theory: true },
        ],
      },
      errorFigure(result, measure.targetBler ? 'fer' : 'ber'),
      ccdfFigure(result),
    ],
    tables: [
      {
        title: `Net gain over ${reference}, in dB, with 95% intervals`,
        columns: [
          'Curve',
          'MPR',
          `${axisName(result)} at ${wantedTargets(result)[0].heading}`,
          'Power gain',
          'SNR loss',
          'Net gain',
          'Rank',
        ],
        rows: curves.map((curve) => [curve.label, ...quantities(curve).map(cell), String(curve.rank ?? ABSENT)]),
      },
      ...mprTables(curves),
    ],
    notes: [
      "Net gain = power gain − SNR loss. Each link's errors are counted through its amplifier at its own highest power.",
      ...(hasDoubtfulRanks(curves)
        ? [
            'Some net gains have intervals that overlap, so their ranks are in doubt. Raise frameErrors for the SNR loss, and symbols for the power gain.',
          ]
        : []),
      ...mprNotes(curves),
      ...ccdfNotes(result),
      ...berNotes(result),
    ],
    sheet: {
      columns: ['label', ...QUANTITIES.flatMap((name) => [name, `${name}Low`, `${name}High`]), 'rank', 'limitedBy'],
      rows: curves.map((curve) => [
        curve.label,
        ...quantities(curve).flatMap((gain) => [gain?.db, gain?.low, gain?.high]),
        curve.rank,
        curve.mpr?.limitedBy,
      ]),
    },
  };
};
