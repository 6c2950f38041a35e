// Finds the table in a text: its delimiter, its headings and its rows, among titles, settings and comments.

import { refuse } from '../options/errors.ts';
import { isMissing, isNumber } from './cells.ts';
import { bare } from './headings.ts';
import { DELIMITERS, isComment, splitRows, withoutCommentMark, type Delimiter, type Row } from './rows.ts';

export interface TextTable {
  readonly delimiter: Delimiter;
  /** Titles and settings. */
  readonly preamble: readonly Row[];
  /** Each with any unit from the row under it, in brackets. Absent if the table has no header. */
  readonly headings?: readonly string[];
  /** At least one. */
  readonly rows: readonly Row[];
  /** The columns in which most rows have a value. */
  readonly valued: readonly number[];
  /** Without any empty columns at the end. */
  readonly width: number;
}

export interface TableKind {
  /** What a user should give, where there is no table. */
  readonly remedy: string;
  /** Whether these cells name what is sought, and so are the header. */
  readonly isHeader: (cells: readonly string[]) => boolean;
  /** By default a real or complex number. */
  readonly isValue?: (cell: string) => boolean;
  /** Commas are decimal ones, and part no cells. */
  readonly decimalCommas?: boolean;
}

export const NOT_TEXT =
  'this has zero bytes, as a binary file has, or UTF-16 without its byte-order mark. Save it as UTF-8.';

/** The rows and columns that decide the layout. */
const EXAMINED = { rows: 2048, columns: 2 ** 16 };
/** A row such as `XDelta,1e-7` may be an instrument's setting, and counts for less. */
const WEIGHT_OF_SETTING = 0.1;

function filled(cells: readonly string[]): readonly string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

/** The first row of the layout that has the most values, with those columns and their count. */
function bodyOf(rows: readonly Row[], isValue: (cell: string) => boolean): Body | undefined {
  const layouts = new Map<string, Body>();
  for (const [first, row] of rows.slice(0, EXAMINED.rows).entries()) {
    if (isComment(row)) continue;
    const valued = row.cells.slice(0, EXAMINED.columns).flatMap((cell, column) => (isValue(cell) ? column : []));
    const key = valued.join();
    const body = layouts.get(key) ?? { first, valued, values: 0 };
    layouts.set(key, { ...body, values: body.values + (key === '1' ? WEIGHT_OF_SETTING : valued.length) });
  }
  return [...layouts.values()].filter(({ values }) => values > 0).sort((a, b) => b.values - a.values)[0];
}

interface Body {
  readonly first: number;
  readonly valued: readonly number[];
  readonly values: number;
}

function headingsIn(row: Row, delimiter: Delimiter): readonly string[] {
  // "#" alone heads a column of row numbers.
  const cells = isComment(row) ? withoutCommentMark(row.cells, delimiter) : row.cells;
  // Between spaces, a unit in brackets belongs to the name before it.
  const joined =
    delimiter === ' '
      ? cells
          .join('\0')
          .replace(/\0(?=[([])/g, ' ')
          .split('\0')
      : cells;
  return filled(joined).map((heading) => heading.replace(/\s+/g, ' '));
}

/** The count of columns that a row numbers 0, 1, …, as pandas heads those with no names, after a blank for any index. 0 for any other row. */
export function numberedColumns({ cells }: Row): number {
  const numbers = cells[0] === '' ? cells.slice(1) : cells;
  return numbers.every((cell, i) => cell === String(i)) ? numbers.length : 0;
}

/** Column numbers are a header where the row under them has floats. */
function isNumbering(row: Row, next: Row | undefined): boolean {
  const count = numberedColumns(row);
  const inFloats = next?.cells.slice(-count).every((cell) => /\d\.\d|j/.test(cell)) ?? false;
  return count > 0 && row.cells.length > 1 && inFloats;
}

/** The units in the row under the header, if it has those. It may begin with "%", and be a comment where the header is one. */
function unitsIn(row: Row, header: Row, delimiter: Delimiter): readonly string[] | undefined {
  const marked = isComment(row) && (row.cells[0] !== '%' || delimiter === ' ');
  if (marked && !(isComment(header) && row.cells.length === header.cells.length && row.cells.length > 1)) return;
  const cells = marked ? withoutCommentMark(row.cells, delimiter) : row.cells;
  return cells.some(isNumber) || cells.every((cell) => /^n\/?a$/i.test(cell)) ? undefined : cells;
}

function withUnits(headings: readonly string[], units: readonly string[]): string[] {
  return headings.map((heading, i) => {
    const unit = (units.at(i) ?? '').replace(/^[([](.*)[)\]]$/, '$1');
    return bare(unit) === '' ? heading : `${heading} (${unit})`;
  });
}

interface Candidate {
  readonly table: TextTable;
  readonly values: number;
  /** The table's header is one that the reader knows, and has a heading for every column. */
  readonly known: boolean;
  /** A known header that the rows do not fit. */
  readonly misfit?: Row;
  /** A row of units that does not say which column each is of. */
  readonly looseUnits?: Row;
}

function candidateFor(text: string, delimiter: Delimiter, more: boolean, kind: TableKind): Candidate | undefined {
  const { isHeader, isValue = isNumber } = kind;
  const all = splitRows(text, delimiter, 1, more).rows.filter(({ cells }) => !/^sep=/.test(cells[0]));
  const body = bodyOf(all, isValue);
  if (!body) return undefined;
  const { valued, values } = body;
  const [least, usual] = [valued[valued.length - 1] + 1, filled(all[body.first].cells).length];
  const headingsAt = (at: number): readonly string[] => headingsIn(all[at], delimiter);
  // Between spaces nothing marks an empty cell, and the words of a title look like headings.
  const fits = ({ length }: readonly string[]): boolean =>
    length >= least && (delimiter !== ' ' || length <= usual || usual > least);

  const named = all
    .slice(0, body.first)
    .findLastIndex((_, at) => !headingsAt(at).some(isNumber) && isHeader(headingsAt(at)));
  const known = named >= 0 && fits(headingsAt(named));
  let [header, first] = [known ? named : -1, known ? named + 1 : body.first];
  if (!known) {
    // Rows with gaps above the first whole one are rows all the same.
    const hasGaps = ({ cells }: Row): boolean =>
      cells.length >= least && valued.every((column) => isValue(cells[column]) || isMissing(cells[column]));
    while (first > 0 && hasGaps(all[first - 1])) first--;
    if (isNumbering(all[first], all.at(first + 1))) first++;
    const heads = first > 0 && (isNumbering(all[first - 1], all[first]) || !headingsAt(first - 1).some(isNumber));
    if (heads && fits(headingsAt(first - 1))) header = first - 1;
  }
  let headings = header < 0 ? undefined : headingsAt(header);
  const units = headings && first < body.first ? unitsIn(all[first], all[header], delimiter) : undefined;
  const looseUnits = units && delimiter === ' ' && units.length !== headings?.length ? all[first] : undefined;
  if (headings && units) [headings, first] = [withUnits(headings, units), first + 1];
  const width = headings?.length ?? usual;
  const table = { delimiter, preamble: all.slice(0, header < 0 ? first : header), headings, valued, width };
  const rows = all.slice(first).filter((row) => isRowOf(table, row));
  const misfit = named >= 0 && !known && headingsAt(named).length > 1 && delimiter !== ' ' ? all[named] : undefined;
  return { table: { ...table, rows }, values, known: known && !looseUnits, misfit, looseUnits };
}

/** Whether a row under the header is no comment. In a first column of text, a remark may begin as a comment does. */
export function isRowOf({ valued, width }: Pick<TextTable, 'valued' | 'width'>, row: Row): boolean {
  return !isComment(row) || (valued[0] > 0 && row.cells.length >= width && isNumber(row.cells[valued[0]]));
}

/** With `more`, the text is only the start of a file. */
export function findTable(text: string, kind: TableKind, more = false): TextTable {
  if (text.includes('\0')) refuse('', NOT_TEXT);
  const candidates = DELIMITERS.filter((delimiter) => delimiter !== ',' || !kind.decimalCommas)
    .flatMap((delimiter) => candidateFor(text, delimiter, more, kind) ?? [])
    .sort((a, b) => Number(b.known) - Number(a.known) || b.values - a.values);
  const { table, misfit, looseUnits } = candidates.at(0) ?? refuse('', `there are no rows of numbers. ${kind.remedy}`);
  if (misfit) refuseWidth({ ...table, width: filled(misfit.cells).length, headings: [] }, table.rows[0]);
  if (looseUnits)
    refuse(
      `line ${looseUnits.line}`,
      `the header has ${table.width} cells, and its units ${looseUnits.cells.length}. Write - for no unit.`,
    );
  table.preamble.forEach(checkQuotes);
  return table;
}

/** Whether two columns of whole numbers may be one column with decimal commas. */
export function mayHaveDecimalCommas({ delimiter, headings, rows }: TextTable): boolean {
  const isDecimal = ({ cells }: Row): boolean => /^[-+]?\d+(,\d+)?(e[-+]?\d+)?$/i.test(cells.join());
  return delimiter === ',' && !headings && rows.every(isDecimal);
}

function checkQuotes({ misquoted, line }: Row): void {
  if (misquoted) refuse(`line ${line}`, 'a quote here is not closed at the end of its cell. Close it, or remove it.');
}

function refuseWidth({ headings, width }: TextTable, { line, cells }: Row): never {
  refuse(
    `line ${line}`,
    `the ${headings ? 'header' : 'first row'} has ${width} ${width === 1 ? 'cell' : 'cells'}, and this row ${filled(cells).length}. ` +
      'Give each column a heading and each row its cells, and write decimals with a point.',
  );
}

/** Whether the cells of a row up to the column `last` stand under their headings. */
export function isAligned({ width, delimiter, valued }: TextTable, { cells }: Row, last: number): boolean {
  const length = cells.findLastIndex(Boolean) + 1;
  // A remark may have the delimiter in it, and may be left out.
  if (length > width) return cells.slice(last + 1, width).some((cell) => cell !== '' && !isNumber(cell));
  return length > (delimiter === ' ' ? valued[valued.length - 1] : last);
}

export function checkRow(table: TextTable, row: Row, last: number): void {
  checkQuotes(row);
  if (!isAligned(table, row, last)) refuseWidth(table, row);
}
