import type { Settings } from '../../options/component.ts';
import type { Figure } from '../../presentation/figure.ts';
import { ABSENT, dbWithInterval, scientific } from '../../presentation/numbers.ts';
import { answerNotes, answerTable } from '../backoff/view.ts';
import { axisName, berNotes, errorFigure, receiverTables, wantedTargets } from '../ber/view.ts';
import { ccdfFigure, ccdfNotes } from '../ccdf/view.ts';
import type { Measured, MeasuredCurve, View } from '../view.ts';
import type { CompareOutcome } from './outcome.ts';
import { costsOf, type Gain } from './net-gain.ts';
import { mprTables, mprNotes } from '../mpr/view.ts';
import { scatter, uplinkView } from './uplink-view.ts';

type Compared = MeasuredCurve<CompareOutcome>;

const QUANTITIES = ['paprDb', 'snrDb', 'paprGainDb', 'snrGainDb', 'complexityGainDb', 'netGainDb'];

function quantities(curve: Compared): (Gain | undefined)[] {
  const [papr, snr] = costsOf(curve);
  return [papr, snr, curve.gains.papr, curve.gains.snr, curve.gains.complexity, curve.gains.net];
}

function row(curve: Compared, weighsComplexity: boolean): string[] {
  const [papr, snr, ...gains] = quantities(curve);
  const bounded = (gain?: Gain): string => (gain ? dbWithInterval(gain.db, gain) : ABSENT);
  const terms = gains.slice(0, weighsComplexity ? 3 : 2).map((gain) => gain?.db.toFixed(2) ?? ABSENT);
  const costs = [
    curve.transmitter?.evmDb?.value.toFixed(1) ?? 'none',
    curve.aclrDb?.value.toFixed(1) ?? ABSENT,
    ...[curve.rate, curve.rateWithPadding].map((rate) => rate?.toFixed(3) ?? ABSENT),
  ];
  return [
    curve.label,
    bounded(papr),
    bounded(snr),
    ...costs,
    ...terms,
    bounded(curve.gains.net),
    String(curve.rank ?? ABSENT),
  ];
}

function requiredCells({ required }: Compared): (number | undefined)[] {
  return [required?.outputBackoffDb, required?.efficiency?.classA.value, required?.efficiency?.classB.value];
}

function gainFigures({ curves }: Measured<CompareOutcome>): Figure[] {
  return [
    {
      title: 'What each link gains over the reference',
      x: { title: 'PAPR gain (dB)' },
      y: { title: 'SNR gain (dB)' },
      series: scatter(curves, ({ gains }) => [gains.papr?.db, gains.snr?.db]),
    },
    {
      title: 'Net gain',
      x: { title: 'Curve', range: [0, curves.length + 1] },
      y: { title: 'Net gain (dB)' },
      series: scatter(curves, ({ gains }, index) => [index + 1, gains.net?.db]),
    },
  ];
}

const weightedView: View<CompareOutcome> = (result) => {
  const { curves, experiment } = result;
  const {
    probability,
    weights,
    reference = curves.at(0)?.label,
  } = experiment.measure as Settings &
    Partial<{ reference: string }> &
    Record<'probability', number> & { weights: number[] };
  const amplified = curves.flatMap(({ backoffs, limits, ...curve }) =>
    backoffs && limits ? { ...curve, backoffs, limits } : [],
  );
  const weighsComplexity = weights[2] > 0;
  const terms = ['PAPR gain', 'SNR gain', 'Complexity gain'].slice(0, weighsComplexity ? 3 : 2);
  return {
    figures: [
      ccdfFigure(result),
      errorFigure(result, experiment.measure.targetBler ? 'fer' : 'ber'),
      ...gainFigures(result),
    ],
    tables: [
      {
        title: `Net gain over ${reference ?? 'the reference'}, in dB, with 95% intervals`,
        columns: [
          'Curve',
          `PAPR at ${scientific(probability)}`,
          `${axisName(result)} at ${wantedTargets(result)[0].heading}`,
          'EVM',
          'ACLR',
          'Rate',
          'With padding',
          ...terms,
          'Net gain',
          'Rank',
        ],
        rows: curves.map((curve) => row(curve, weighsComplexity)),
      },
      ...receiverTables(result),
      ...mprTables(curves),
      ...(amplified.length > 0 ? [answerTable(amplified, experiment.measure)] : []),
    ],
    notes: [
      `Net gain = ${terms.map((term, i) => `${weights[i]} × ${term}`).join(' + ')}.`,
      ...ccdfNotes(result),
      ...berNotes(result),
      ...mprNotes(curves),
      ...(amplified.length > 0 ? answerNotes(amplified, experiment.measure) : []),
    ],
    sheet: {
      columns: [
        'label',
        ...QUANTITIES.flatMap((name) => [name, `${name}Low`, `${name}High`]),
        'rank',
        'evmDb',
        'aclrDb',
        'rate',
        'rateWithPadding',
        ...(amplified.length > 0 ? ['outputBackoffDb', 'classA', 'classB'] : []),
      ],
      rows: curves.map((curve) => [
        curve.label,
        ...quantities(curve).flatMap((gain) => [gain?.db, gain?.low, gain?.high]),
        curve.rank,
        curve.transmitter?.evmDb?.value,
        curve.aclrDb?.value,
        curve.rate,
        curve.rateWithPadding,
        ...(amplified.length > 0 ? requiredCells(curve) : []),
      ]),
    },
  };
};

export const compareView: View<CompareOutcome> = (result) =>
  (result.experiment.measure.netGain === '3gpp' ? uplinkView : weightedView)(result);
