import type { CompareOutcome } from '../compare/index.ts';
import type { TradeoffOutcome } from '../tradeoff/index.ts';
import { type Measured, type MeasuredCurve, type View, effortCells, effortColumns } from '../view.ts';
import type { BerOutcome } from './index.ts';
import type { BerPoint } from './points.ts';
import type { Figure, Series } from '../../presentation/figure.ts';
import { ABSENT, dbWithInterval, grouped, rateWithInterval, scientific } from '../../presentation/numbers.ts';
import type { Sheet, Table } from '../../presentation/report.ts';

type Ber = Measured<BerOutcome | CompareOutcome>;

const COLUMNS = [
  'snrDb',
  'ebn0Db',
  'esn0Db',
  'frames',
  'bits',
  'frameErrors',
  'bitErrors',
  'ber',
  'low',
  'high',
  'fer',
  'ferLow',
  'ferHigh',
] as const;
const RATES = {
  ber: { name: 'BER', title: 'Bit error rate', low: 'low', high: 'high' },
  fer: { name: 'FER', title: 'Frame error rate', low: 'ferLow', high: 'ferHigh' },
} as const;

export function axisName({ experiment }: Measured<BerOutcome | CompareOutcome | TradeoffOutcome>): string {
  return experiment.measure.axis === 'esn0' ? 'Es/N0' : 'Eb/N0';
}

export function errorFigure(result: Ber, rate: keyof typeof RATES): Figure {
  const { name, title, low, high } = RATES[rate];
  const seriesOf = ({ label, points, closedForm }: MeasuredCurve<BerOutcome>, curve: number): Series[] => {
    // A point without errors is only a bound, which the table gives.
    const column = (key: keyof BerPoint): (number | null)[] =>
      points.map((point) => (point.bitErrors > 0 ? point[key] : null));
    const x = points.map(({ snrDb }) => snrDb);
    const theory =
      rate === 'ber' && closedForm
        ? [{ label: 'Closed form', curve, x: closedForm.snrDb, y: closedForm.ber, theory: true }]
        : [];
    return [
      { label, curve, x, y: column(rate), band: { low: column(low), high: column(high) }, markers: true },
      ...theory,
    ];
  };
  return {
    title,
    x: { title: `${axisName(result)} (dB)` },
    y: { title: name, log: true },
    series: result.curves.flatMap(seriesOf),
  };
}

function pointTable({ curves }: Ber): Table {
  const row = (label: string, point: BerPoint): string[] => [
    label,
    point.ebn0Db.toFixed(2),
    point.esn0Db.toFixed(2),
    rateWithInterval(point.ber, point),
    rateWithInterval(point.fer, { low: point.ferLow, high: point.ferHigh }),
    grouped(point.frameErrors),
    grouped(point.frames),
  ];
  return {
    title: 'Error rates, with their 95% intervals',
    columns: ['Curve', 'Eb/N0 (dB)', 'Es/N0 (dB)', 'BER', 'FER', 'Wrong frames', 'Frames'],
    rows: curves.flatMap(({ label, points }) => points.map((point, i) => row(i === 0 ? label : '', point))),
  };
}

function targetTable(result: Ber): Table {
  const wanted = result.experiment.measure.targetBer as number[];
  const cell = ({ targets }: MeasuredCurve<BerOutcome>, ber: number): string => {
    const target = targets.find((candidate) => candidate.ber === ber);
    return target ? dbWithInterval(target.snrDb, target) : ABSENT;
  };
  return {
    title: `${axisName(result)} in dB at each BER, with its 95% interval`,
    columns: ['Curve', ...wanted.map(scientific), ...effortColumns('frames')],
    rows: result.curves.map((curve) => [curve.label, ...wanted.map((ber) => cell(curve, ber)), ...effortCells(curve)]),
  };
}

export function berNotes({ curves, experiment }: Ber): string[] {
  const lacking = curves.some(({ targets }) => targets.length < [experiment.measure.targetBer].flat().length);
  return [
    'Eb/N0 is for each information bit, with tail bits charged and prefix and padding not; Es/N0 is for each subcarrier.',
    ...(lacking
      ? [`${ABSENT} marks a BER that does not lie between two points with errors: give more SNRs, or more frames.`]
      : []),
  ];
}

function sheet({ curves }: Ber): Sheet {
  const cell = (point: BerPoint, key: keyof BerPoint): number | undefined =>
    key in RATES && point[key] === 0 ? undefined : point[key];
  return {
    columns: ['label', ...COLUMNS],
    rows: curves.flatMap(({ label, points }) =>
      points.map((point) => [label, ...COLUMNS.map((key) => cell(point, key))]),
    ),
  };
}

/** A curve for each iteration, where the measure has them. */
function byIteration(result: Measured<BerOutcome>): Measured<BerOutcome> {
  const curves = result.curves.flatMap(
    (curve) =>
      curve.iterations?.map((points, i) => ({ ...curve, points, label: `${curve.label}, iteration ${i + 1}` })) ??
      curve,
  );
  return { ...result, curves };
}

export const berView: View<BerOutcome> = (result) => {
  const expanded = byIteration(result);
  return {
    figures: [errorFigure(expanded, 'ber'), errorFigure(expanded, 'fer')],
    tables: [pointTable(expanded), targetTable(result)],
    notes: berNotes(result),
    sheet: sheet(expanded),
  };
};
