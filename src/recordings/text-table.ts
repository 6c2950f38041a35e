import { cellsOf, DELIMITERS, valueOf, type Delimiter } from './text-cells.ts';

/** Where the numbers of a text file lie. */
export interface Table {
  readonly delimiter: Delimiter;
  /** The index of the first line of numbers. */
  readonly firstLine: number;
  /** The columns that are not empty. */
  readonly columns: readonly number[];
  readonly complex: boolean;
  /** Of the lines that were examined. */
  readonly rows: number;
}

function tablesWith(lines: readonly string[], delimiter: Delimiter): Table[] {
  const tables = new Map<string, Table>();
  for (const [firstLine, line] of lines.entries()) {
    const cells = cellsOf(line, delimiter);
    const columns = cells.flatMap((cell, column) => (cell ? [column] : []));
    const values = columns.map((column) => valueOf(cells[column]));
    if (values.length === 0 || values.includes(undefined)) continue;
    const table = tables.get(columns.join()) ?? { delimiter, firstLine, columns, complex: false, rows: 0 };
    const complex = table.complex || values.some((value) => Array.isArray(value));
    tables.set(columns.join(), { ...table, complex, rows: table.rows + 1 });
  }
  return [...tables.values()];
}

/** The delimiter and columns under which the opening lines hold the most numbers. */
export function findTable(lines: readonly string[]): Table | undefined {
  const numbers = ({ rows, columns }: Table): number => rows * columns.length;
  return DELIMITERS.flatMap((delimiter) => tablesWith(lines, delimiter))
    .sort((a, b) => numbers(b) - numbers(a))
    .at(0);
}

/** The columns that the last line before the numbers heads as I and as Q. */
export function headedColumns(titles: readonly string[], { delimiter, columns }: Table): number[] | undefined {
  const heads = cellsOf(titles.findLast((line) => line.trim())?.replace(/^\s*[#%]/, '') ?? '', delimiter);
  const found = [/^(i|re|real|in.?phase)(?![a-z])/i, /^(q|im|imag|imaginary|quadrature)(?![a-z])/i].map((head) =>
    columns.filter((column) => head.test(heads[column] ?? '')),
  );
  return found.every((matches) => matches.length === 1) ? found.flat() : undefined;
}
