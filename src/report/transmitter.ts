import type { CurveBase } from '../experiment/format.ts';
import { estimated } from './numbers.ts';
import type { Table } from './view.ts';

/** What the reduction methods cost; no table if no curve has any. */
export function transmitterTables(curves: readonly CurveBase[]): Table[] {
  const reduced = curves.flatMap(({ label, transmitter }) => (transmitter ? { label, ...transmitter } : []));
  const names = [...new Set(reduced.flatMap(({ readings }) => Object.keys(readings)))];
  const rows = reduced.map(({ label, sideInformationBits, rateLoss, evmDb, readings }) => [
    label,
    String(sideInformationBits),
    `${(100 * rateLoss).toFixed(1)}%`,
    estimated(evmDb, 'none'),
    ...names.map((name) => estimated(readings[name])),
  ]);
  return rows.length > 0
    ? [
        {
          title: 'Reduction methods',
          columns: ['Curve', 'Side information (bits)', 'Rate loss', 'EVM (dB)', ...names],
          rows,
        },
      ]
    : [];
}
