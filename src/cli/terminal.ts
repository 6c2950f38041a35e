import CliTable from 'cli-table3';
import type { Environment } from '../experiment/format.ts';
import type { Table } from '../presentation/report.ts';

/** Users' text must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ');
}

export function tableText({ title, columns, rows }: Table): string {
  const table = new CliTable({
    head: columns.map(printable),
    colAligns: columns.map((_, i) => (i === 0 ? 'left' : 'right')),
    style: { head: [], border: [], compact: true },
  });
  table.push(...rows.map((row) => row.map(printable)));
  return `${printable(title)}\n${table.toString()}`;
}

/** For people, on standard error, so that standard output holds the result alone. */
export function inform(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** One line. The advice on a software adapter is left to `doctor`. */
export function announce({ backend, adapter, softwareAdapter, notice }: Omit<Environment, 'crestlab'>): void {
  const remark = backend === 'webgpu' && softwareAdapter ? 'Software, not a GPU: see crestlab doctor.' : notice;
  inform(`Backend ${backend}: ${adapter}${remark ? `. ${remark}` : ''}`);
}
