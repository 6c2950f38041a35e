import type { ReceiverMetric } from '../../blocks/round-trip.ts';
import type { Figure, Series } from '../../presentation/figure.ts';
import { ABSENT, dbWithInterval, grouped, rateWithInterval, scientific } from '../../presentation/numbers.ts';
import type { Sheet, Table } from '../../presentation/report.ts';
import type { Interval } from '../../theory/intervals.ts';
import { range } from '../../theory/integers.ts';
import type { Estimated } from '../facts.ts';
import { effortCells, effortColumns, type Measured, type MeasuredCurve, type View } from '../view.ts';
import type { BerOutcome } from './outcome.ts';
import type { BerPoint, Snr } from './points.ts';

type Ber = Measured<BerOutcome>;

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
type Column = (typeof COLUMNS)[number];
const METRIC_TITLES: Readonly<Record<ReceiverMetric, string>> = {
  channelMse: "Channel estimate's MSE",
  sideInformationErrorRate: 'Side information error rate',
};
const RATES = {
  ber: { name: 'BER', title: 'Bit error rate', low: 'low', high: 'high' },
  fer: { name: 'FER', title: 'Frame error rate', low: 'ferLow', high: 'ferHigh' },
} as const;

export function axisName({ experiment }: Measured<unknown>): string {
  return experiment.measure.axis === 'esn0' ? 'Es/N0' : 'Eb/N0';
}

export function errorFigure(result: Ber, rate: keyof typeof RATES): Figure {
  const { name, title, low, high } = RATES[rate];
  const seriesOf = ({ label, points, closedForm }: MeasuredCurve<BerOutcome>, curve: number): Series[] => {
    // A point without errors is only a bound, which the table gives.
    const column = (key: Column): (number | null)[] => points.map((point) => (point.bitErrors > 0 ? point[key] : null));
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

/** The receiver metrics that any curve has. */
function metricsOf({ curves }: Ber): ReceiverMetric[] {
  const names = Object.keys(METRIC_TITLES) as ReceiverMetric[];
  return names.filter((name) => curves.some(({ points }) => points.some((point) => point[name])));
}

/** What the receiver got wrong before its demapper, where it estimates the channel or detects side information. */
export function receiverTables(result: Ber): Table[] {
  const names = metricsOf(result);
  const cells = (point: BerPoint): string[] =>
    names.map((name) => point[name]).map((metric) => (metric ? rateWithInterval(metric.value, metric) : ABSENT));
  const rows = result.curves.flatMap(({ label, points }) =>
    points
      .filter((point) => names.some((name) => point[name]))
      .map((point, i) => [i === 0 ? label : '', point.snrDb.toFixed(2), ...cells(point)]),
  );
  const columns = ['Curve', `${axisName(result)} (dB)`, ...names.map((name) => METRIC_TITLES[name])];
  return names.length > 0 ? [{ title: 'The receiver, with 95% intervals', columns, rows }] : [];
}

function metricFigure(result: Ber, name: ReceiverMetric): Figure {
  const series = result.curves.flatMap(({ label, points }, curve): Series[] => {
    const column = (key: keyof Estimated): (number | null)[] =>
      points.map((point) => point[name]).map((metric) => (metric && metric.value > 0 ? metric[key] : null));
    const [x, band] = [points.map(({ snrDb }) => snrDb), { low: column('low'), high: column('high') }];
    return points.some((point) => point[name]) ? [{ label, curve, x, y: column('value'), band, markers: true }] : [];
  });
  const title = METRIC_TITLES[name];
  return { title, x: { title: `${axisName(result)} (dB)` }, y: { title, log: true }, series };
}

/** The BERs and BLERs that a result's measure asks for, each with its heading and its SNR on a curve. */
export function wantedTargets({
  experiment,
}: Measured<unknown>): { heading: string; on: (curve: BerOutcome) => (Snr & Interval) | undefined }[] {
  const [bers, blers] = [experiment.measure.targetBer, experiment.measure.targetBler].map(
    (given) => [given ?? []].flat() as number[],
  );
  return [
    ...bers.map((ber) => ({
      heading: scientific(ber),
      on: ({ targets }: BerOutcome) => targets.find((own) => own.ber === ber),
    })),
    ...blers.map((bler) => ({
      heading: `BLER ${bler}`,
      on: ({ blerTargets }: BerOutcome) => blerTargets?.find((own) => own.bler === bler),
    })),
  ];
}

function targetTable(result: Ber): Table {
  const wanted = wantedTargets(result);
  const cells = (curve: BerOutcome): string[] =>
    wanted.map(({ on }) => on(curve)).map((target) => (target ? dbWithInterval(target.snrDb, target) : ABSENT));
  return {
    title: `${axisName(result)} in dB at each ${result.experiment.measure.targetBler ? 'target' : 'BER'}, with its 95% interval`,
    columns: ['Curve', ...wanted.map(({ heading }) => heading), ...effortColumns('frames')],
    rows: result.curves.map((curve) => [curve.label, ...cells(curve), ...effortCells(curve)]),
  };
}

/** The BER of each layer or user, where any curve has several. */
function layerTables(result: Ber): Table[] {
  const count = Math.max(0, ...result.curves.map(({ layers = [] }) => layers.length));
  const rows = result.curves.flatMap(({ label, points, layers }) =>
    layers
      ? points.map(({ snrDb }, i) => [
          i === 0 ? label : '',
          snrDb.toFixed(2),
          ...range(count)
            .map((layer) => layers.at(layer)?.[i])
            .map((point) => (point ? rateWithInterval(point.ber, point) : ABSENT)),
        ])
      : [],
  );
  const columns = ['Curve', `${axisName(result)} (dB)`, ...range(count).map((layer) => `Layer ${layer + 1}`)];
  return count > 0 ? [{ title: 'The BER of each layer or user, with its 95% interval', columns, rows }] : [];
}

/** A single SNR has no targets to interpolate. */
function isOnePoint({ experiment: { measure } }: Ber): boolean {
  return !measure.autoSnr && [measure.snrDb].flat().length === 1;
}

function lacksTargets(result: Ber): boolean {
  return !isOnePoint(result) && result.curves.some((curve) => wantedTargets(result).some(({ on }) => !on(curve)));
}

export function berNotes(result: Ber): string[] {
  const { experiment } = result;
  return [
    'Eb/N0 is for each information bit, with tail bits charged and prefix and padding not; Es/N0 is for each subcarrier.',
    ...(lacksTargets(result)
      ? [
          `${ABSENT} marks a target that does not lie between two points that have errors and are close enough to interpolate: ${experiment.measure.autoSnr ? 'raise maxFrames, unless the curve has a floor above it' : 'let autoSnr position the points, or raise maxFrames'}.`,
        ]
      : []),
  ];
}

function sheet(result: Ber): Sheet {
  const metrics = metricsOf(result);
  const cell = (point: BerPoint, key: Column): number | undefined =>
    key in RATES && point[key] === 0 ? undefined : point[key];
  return {
    columns: ['label', ...COLUMNS, ...metrics],
    rows: result.curves.flatMap(({ label, points }) =>
      points.map((point) => [
        label,
        ...COLUMNS.map((key) => cell(point, key)),
        ...metrics.map((name) => point[name]?.value),
      ]),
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

/** After each curve, one for each of its layers or users. */
function withLayers(result: Measured<BerOutcome>): Measured<BerOutcome> {
  const curves = result.curves.flatMap((curve) => [
    curve,
    ...(curve.layers ?? []).map((points, i) => ({
      ...curve,
      points,
      label: `${curve.label}, layer ${i + 1}`,
      iterations: undefined,
    })),
  ]);
  return { ...result, curves };
}

export const berView: View<BerOutcome> = (result) => {
  const expanded = byIteration(result);
  return {
    figures: [
      errorFigure(expanded, 'ber'),
      errorFigure(expanded, 'fer'),
      ...metricsOf(result).map((name) => metricFigure(result, name)),
    ],
    tables: [
      pointTable(expanded),
      ...layerTables(result),
      ...receiverTables(result),
      ...(isOnePoint(result) ? [] : [targetTable(result)]),
    ],
    notes: berNotes(result),
    sheet: sheet(byIteration(withLayers(result))),
    offers:
      lacksTargets(result) && result.complete && !result.experiment.measure.autoSnr
        ? [{ label: 'Find the SNR of the target', measure: { autoSnr: true } }]
        : [],
  };
};
