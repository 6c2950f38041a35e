import type { Result } from '../experiment/format.ts';
import { report } from './report.ts';
import type { Sheet } from '../presentation/report.ts';

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. */
function cell(value: string | number | undefined): string {
  if (typeof value !== 'string') return value === undefined ? '' : String(value);
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvLines(rows: Sheet['rows']): string {
  return rows.map((row) => `${row.map(cell).join(',')}\n`).join('');
}

/** The curves of a result as CSV, a row for each point. */
export function toCsv(result: Result): string {
  const { columns, rows } = report(result).sheet;
  return csvLines([columns, ...rows]);
}
