import type { Settings } from '../../options/component.ts';
import type { Figure, Series } from '../../presentation/figure.ts';
import { ABSENT, dbWithInterval, percent } from '../../presentation/numbers.ts';
import type { Table } from '../../presentation/report.ts';
import { fromDb } from '../../theory/complex.ts';
import { limitsText } from '../spectrum/limits.ts';
import type { Estimated } from '../facts.ts';
import type { MeasuredCurve, View } from '../view.ts';
import { CRITERION_NAMES, leastMargin, marginsOf, type BackoffPoint, type RequiredBackoff } from './required.ts';
import { mprFigures, mprTables, mprNotes, mapSheet, MPR_SHEET } from '../mpr/view.ts';
import type { BackoffOutcome } from './outcome.ts';

type Searched = MeasuredCurve<BackoffOutcome>;
const X_AXIS = { title: 'Output back-off (dB)' };

function seriesOf(
  curves: readonly Searched[],
  of: (point: BackoffPoint) => Estimated | undefined,
  factor = 1,
): Series[] {
  return curves.map(({ label, backoffs }, curve) => {
    const column = (side: keyof Estimated): (number | null)[] =>
      backoffs.map((point) => (of(point) ? factor * Number(of(point)?.[side]) : null));
    const x = backoffs.map(({ outputBackoffDb }) => outputBackoffDb);
    return { label, curve, x, y: column('value'), band: { low: column('low'), high: column('high') }, markers: true };
  });
}

function limitFigure(
  curves: readonly Searched[],
  name: string,
  key: 'evmDb' | 'aclrDb' | 'maskMarginDb',
  limitOf: (curve: Searched) => number | undefined,
): Figure {
  const limits = curves.map(limitOf);
  const shared = new Set(limits).size === 1;
  const lines = limits.flatMap((limit, curve) =>
    limit === undefined || limits.indexOf(limit) < curve
      ? []
      : { label: 'The limit', curve: shared ? 7 : curve, x: [-100, 100], y: [limit, limit], theory: true },
  );
  return {
    title: `${name} against back-off`,
    x: X_AXIS,
    y: { title: `${name} (dB)` },
    series: [...seriesOf(curves, (point) => point[key]), ...lines],
  };
}

/** Each curve's efficiency where it meets the limits. Its first point is the answer. */
export function efficiencyFigure(curves: readonly Searched[]): Figure {
  const series = curves.map(({ label, backoffs, required, limits }, curve) => {
    const passing = backoffs.slice(1 + backoffs.findLastIndex((point) => leastMargin(point, limits) < 0));
    const points = [...(required ? [required] : []), ...passing];
    const y = points.map(({ efficiency }) => (efficiency ? 100 * efficiency.classB.value : null));
    return { label, curve, x: points.map(({ outputBackoffDb }) => outputBackoffDb), y, markers: true };
  });
  return { title: 'Efficiency within the limits', x: X_AXIS, y: { title: 'Mean efficiency of class B (%)' }, series };
}

function powerCells({ outputPowerDbm, efficiency }: Partial<RequiredBackoff | BackoffPoint>): string[] {
  if (outputPowerDbm === undefined) return [ABSENT, ABSENT];
  const watts = fromDb(outputPowerDbm) / 1000;
  return [
    `${outputPowerDbm.toFixed(2)} dBm, ${watts.toPrecision(3)} W`,
    efficiency ? `${(watts / efficiency.classB.value).toPrecision(3)} W` : ABSENT,
  ];
}

/** `listed` says that the user chose the back-offs, so that an answer beyond them is only bounded. */
function answerOf(
  { backoffs, required, limits }: Searched,
  listed: boolean,
): {
  point?: RequiredBackoff | BackoffPoint;
  backoff: string;
  limitedBy: string;
} {
  if (required)
    return {
      point: required,
      backoff: dbWithInterval(required.outputBackoffDb, required),
      limitedBy: CRITERION_NAMES[required.limitedBy],
    };
  const last = backoffs.at(-1);
  if (!last) return { backoff: ABSENT, limitedBy: ABSENT };
  const margins = marginsOf(last, limits);
  if (Math.min(...margins) >= 0) {
    const point = backoffs.reduce((best, own) => (own.outputBackoffDb < best.outputBackoffDb ? own : best));
    return { point, backoff: `≤ ${point.outputBackoffDb.toFixed(2)}`, limitedBy: listed ? 'backoffsDb' : 'Saturation' };
  }
  const limitedBy = Object.values(CRITERION_NAMES)[margins.indexOf(Math.min(...margins))];
  return { backoff: listed ? `> ${last.outputBackoffDb.toFixed(2)}` : 'never met', limitedBy };
}

/** The highest output power within the limits, and the efficiency there. */
export function answerTable(curves: readonly Searched[], { backoffsDb }: Settings): Table {
  const texts = curves.map(({ limits }) => limitsText(limits));
  const shared = new Set(texts).size === 1;
  const inWatts = curves.some(({ backoffs }) => backoffs.at(0)?.outputPowerDbm !== undefined);
  const rows = curves.map((curve, i) => {
    const { point, backoff, limitedBy } = answerOf(curve, backoffsDb !== undefined);
    return [
      ...[curve.label, backoff, point?.inputBackoffDb.toFixed(2) ?? ABSENT, limitedBy],
      ...[point?.efficiency?.classA, point?.efficiency?.classB].map((share) => percent(share?.value)),
      ...(inWatts ? powerCells(point ?? {}) : []),
      ...(shared ? [] : [texts[i]]),
    ];
  });
  return {
    title: `Back-offs in dB and efficiency for ${shared ? texts[0] : "each link's limits"}`,
    columns: [
      'Curve',
      'Output back-off',
      'Input back-off',
      'Limited by',
      'Class A',
      'Class B',
      ...(inWatts ? ['Output power', 'Class B supply'] : []),
      ...(shared ? [] : ['Limits']),
    ],
    rows,
  };
}

export function answerNotes(curves: readonly Searched[], { backoffsDb }: Settings): string[] {
  const listed = backoffsDb !== undefined;
  const unmet = curves.filter((curve) => curve.backoffs.length > 0 && !answerOf(curve, listed).point);
  return [
    'The output back-off is how far the highest mean power within the limits lies under saturation. Efficiencies are those of ideal amplifiers.',
    ...(unmet.length > 0
      ? [
          listed
            ? 'A link with > fails the limits at all of backoffsDb. Without that option, the search finds its own range.'
            : 'A link that never meets the limits fails them however far it is backed off, so the cause is not compression.',
        ]
      : []),
    ...(unmet.some(({ link }) => !link.waveform.window && !link.source?.file)
      ? [
          'Without a waveform.window, the edges of the symbols alone limit the ACLR, most of all with few subcarriers and no guard band.',
        ]
      : []),
  ];
}

export const backoffView: View<BackoffOutcome> = ({ curves, experiment: { measure } }) => {
  const estimates = (point: BackoffPoint): Record<string, Estimated | undefined> => {
    const { evmDb, aclrDb, maskMarginDb, efficiency } = point;
    const { inBandMarginDb, occupiedMarginDb, flatnessMarginDb } = point;
    const ofAllocation = { inBandMarginDb, occupiedMarginDb, flatnessMarginDb };
    return { evmDb, aclrDb, maskMarginDb, classA: efficiency?.classA, classB: efficiency?.classB, ...ofAllocation };
  };
  const names = ['evmDb', 'aclrDb', 'maskMarginDb', 'classA', 'classB'];
  const hasMpr = curves.some(({ mpr }) => mpr);
  if (hasMpr) names.push('inBandMarginDb', 'occupiedMarginDb', 'flatnessMarginDb');
  const maps = mprFigures(curves);
  const againstBackoff = [
    limitFigure(curves, 'EVM', 'evmDb', ({ limits }) => limits.maxEvmDb),
    limitFigure(curves, 'ACLR', 'aclrDb', ({ limits }) => limits.minAclrDb),
    ...(curves.some(({ limits }) => limits.mask) ? [limitFigure(curves, 'Mask margin', 'maskMarginDb', () => 0)] : []),
    efficiencyFigure(curves),
  ];
  return {
    figures: maps.length > 0 ? maps : againstBackoff,
    tables: [...mprTables(curves), answerTable(curves, measure)],
    notes: [...mprNotes(curves), ...answerNotes(curves, measure)],
    sheet: mapSheet(curves) ?? {
      columns: [
        'label',
        'inputBackoffDb',
        'outputBackoffDb',
        ...names.flatMap((name) => [name, `${name}Low`, `${name}High`]),
        ...(hasMpr ? ['outputPowerDbm', ...MPR_SHEET.columns] : []),
      ],
      rows: curves.flatMap((curve) =>
        curve.backoffs.map((point) => [
          curve.label,
          point.inputBackoffDb,
          point.outputBackoffDb,
          ...names
            .map((name) => estimates(point)[name])
            .flatMap((estimate) => [estimate?.value, estimate?.low, estimate?.high]),
          ...(hasMpr ? [point.outputPowerDbm, ...MPR_SHEET.cells(curve)] : []),
        ]),
      ),
    },
  };
};
