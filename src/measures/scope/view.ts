import type { MeasuredCurve, View } from '../view.ts';
import type { ScopeOutcome, Trace } from './outcome.ts';
import type { Figure, Series } from '../../presentation/figure.ts';

const TRACES = { signal: 'The samples', sent: 'The points sent', received: 'The points received' } as const;
type TraceName = keyof typeof TRACES;
const NAMES = Object.keys(TRACES) as TraceName[];

/** A repeated point is drawn once. */
function cloud(label: string, curve: number, { re, im }: Trace): Series {
  const points = [...new Map(re.map((x, i) => [`${x.toFixed(3)} ${im[i].toFixed(3)}`, [x, im[i]]])).values()];
  points.sort((a, b) => a[0] - b[0]);
  return { label, curve, x: points.map(([x]) => x), y: points.map(([, y]) => y), scatter: true };
}

function plane(curves: readonly MeasuredCurve<ScopeOutcome>[], name: TraceName): Figure {
  const series = curves.map((curve, i) => cloud(curve.label, i, curve[name]));
  const reach =
    1.05 *
    series.flatMap(({ x, y }) => [...x, ...y]).reduce<number>((most, part) => Math.max(most, Math.abs(part ?? 0)), 1);
  const range = [-Math.min(reach, 4), Math.min(reach, 4)] as const;
  return {
    title: TRACES[name],
    x: { title: 'In phase', range },
    y: { title: 'Quadrature', range },
    series,
    square: true,
  };
}

function envelope({ label, signal: { re, im }, paprDb }: MeasuredCurve<ScopeOutcome>, curve: number): Series {
  const y = re.map((x, i) => Number((x ** 2 + im[i] ** 2).toFixed(4)));
  return { label, curve, x: re.map((_, i) => (i * paprDb.length) / re.length), y };
}

export const scopeView: View<ScopeOutcome> = ({ curves, experiment }) => ({
  figures: [
    {
      title: 'The envelope',
      x: { title: 'Time (symbols)' },
      y: { title: 'Power over the mean of all symbols' },
      series: curves.map(envelope),
    },
    ...NAMES.map((name) => plane(curves, name)),
  ],
  tables: [
    {
      title: 'PAPR of the symbols shown, in dB',
      columns: ['Curve', 'First', 'Largest'],
      rows: curves.flatMap(({ label, paprDb }) =>
        paprDb.length > 0 ? [[label, ...[paprDb[0], Math.max(...paprDb)].map((db) => Math.abs(db).toFixed(2))]] : [],
      ),
    },
  ],
  notes: [
    `The first antenna, without prefixes. Received points are after the equaliser, at an Es/N0 of ${String(experiment.measure.esn0Db)} dB.`,
  ],
  sheet: {
    columns: ['label', 'trace', 'index', 're', 'im'],
    rows: curves.flatMap((curve) =>
      NAMES.flatMap((name) => curve[name].re.map((re, i) => [curve.label, name, i, re, curve[name].im[i]])),
    ),
  },
});
