import type { CurveBase } from '../experiment/format.ts';
import { ABSENT, estimated } from '../presentation/numbers.ts';
import type { Table } from '../presentation/report.ts';

/** What the reduction methods and amplifiers do; no table if no curve has any. */
export function transmitterTables(curves: readonly CurveBase[]): Table[] {
  const reduced = curves.flatMap(({ label, transmitter, amplifier }) =>
    transmitter ? { label, amplifier, ...transmitter } : [],
  );
  if (reduced.length === 0) return [];
  const names = [...new Set(reduced.flatMap(({ readings }) => Object.keys(readings)))];
  const ends = reduced.some(({ amplifier }) => amplifier) ? (['inputBackoffDb', 'outputBackoffDb'] as const) : [];
  const rows = reduced.map(({ label, amplifier, sideInformationBits, rateLoss, powerChangeDb, evmDb, readings }) => [
    label,
    String(sideInformationBits),
    `${(100 * rateLoss).toFixed(1)}%`,
    powerChangeDb?.value.toFixed(2) ?? ABSENT,
    estimated(evmDb, 'none'),
    ...ends.map((end) => amplifier?.[end].toFixed(2) ?? ABSENT),
    ...names.map((name) => estimated(readings[name])),
  ]);
  const backoffs = ['Input back-off (dB)', 'Output back-off (dB)'].slice(0, ends.length);
  const columns = [
    'Curve',
    'Side information (bits)',
    'Rate loss',
    'Power change (dB)',
    'EVM (dB)',
    ...backoffs,
    ...names,
  ];
  return [{ title: 'The transmitter', columns, rows }];
}
