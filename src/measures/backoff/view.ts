import type { Figure } from '../../presentation/figure.ts';
import { ABSENT, dbWithInterval } from '../../presentation/numbers.ts';
import type { MeasuredCurve, View } from '../view.ts';
import type { BackoffOutcome } from './index.ts';

function figure(
  curves: readonly MeasuredCurve<BackoffOutcome>[],
  key: 'evmDb' | 'aclrDb',
  name: string,
  limit: number,
): Figure {
  const series = curves.map(({ label, backoffs }, curve) => {
    const column = (side: 'value' | 'low' | 'high'): (number | null)[] =>
      backoffs.map((point) => point[key]?.[side] ?? null);
    const x = backoffs.map(({ outputBackoffDb }) => outputBackoffDb);
    return { label, curve, x, y: column('value'), band: { low: column('low'), high: column('high') }, markers: true };
  });
  const line = { label: 'The limit', curve: 7, x: [-100, 100], y: [limit, limit], theory: true };
  return {
    title: `${name} against back-off`,
    x: { title: 'Output back-off (dB)' },
    y: { title: `${name} (dB)` },
    series: [...series, line],
  };
}

export const backoffView: View<BackoffOutcome> = ({ curves, experiment: { measure } }) => ({
  figures: [
    figure(curves, 'evmDb', 'EVM', Number(measure.maxEvmDb)),
    figure(curves, 'aclrDb', 'ACLR', Number(measure.minAclrDb)),
  ],
  tables: [
    {
      title: `Back-off in dB for an EVM of ${String(measure.maxEvmDb)} dB and an ACLR of ${String(measure.minAclrDb)} dB`,
      columns: ['Curve', 'Output', 'Input', 'Limited by'],
      rows: curves.map(({ label, required }) =>
        required
          ? [
              label,
              dbWithInterval(required.outputBackoffDb, required),
              required.inputBackoffDb.toFixed(2),
              required.limitedBy.toUpperCase(),
            ]
          : [label, ABSENT, ABSENT, ABSENT],
      ),
    },
  ],
  notes: [
    'Without a waveform.window, the edges of the symbols alone limit the ACLR, most of all with few subcarriers and no guard band.',
    ...(curves.some(({ required }) => !required)
      ? [`${ABSENT} marks a link that meets the limits at every back-off tried, or not at the largest.`]
      : []),
  ],
  sheet: {
    columns: [
      'label',
      'inputBackoffDb',
      'outputBackoffDb',
      'evmDb',
      'evmDbLow',
      'evmDbHigh',
      'aclrDb',
      'aclrDbLow',
      'aclrDbHigh',
    ],
    rows: curves.flatMap(({ label, backoffs }) =>
      backoffs.map(({ inputBackoffDb, outputBackoffDb, evmDb, aclrDb }) => [
        ...[label, inputBackoffDb, outputBackoffDb],
        ...[evmDb, aclrDb].flatMap((estimate) => [estimate?.value, estimate?.low, estimate?.high]),
      ]),
    ),
  },
});
