// Lists of weights or of words, as a spreadsheet, MATLAB or an editor saves them.

import { refuse, refuseUnused } from '../options/errors.ts';
import { isRecord, real, text, type Parsed } from '../options/fields.ts';
import { quote } from '../options/phrases.ts';
import { isNumber } from '../tables/cells.ts';
import {
  cellPlace,
  choicesIn,
  columnAt,
  columnOf,
  COLUMNS,
  numbersIn,
  takenNote,
  type Column,
} from '../tables/columns.ts';
import { spelled, unitIn, type Quantity } from '../tables/headings.ts';
import type { Row } from '../tables/rows.ts';
import { checkRow, findTable, type TextTable } from '../tables/table.ts';
import { range } from '../theory/integers.ts';
import { parseJson } from './text.ts';

export const tableOptions = {
  /** Which column is which, where the headings leave that open. */
  columns: text().optional(),
  /** Of a table with sweeps at several frequencies: the one to take. */
  frequencyHz: real(1e-6, 1e15).optional(),
};

export interface TableOptions extends Partial<Parsed<typeof tableOptions>> {
  /** Is told which columns were taken. */
  readonly onNote?: (note: string) => void;
}

const WEIGHT: Quantity = {
  names: /^(subcarrier|amplitude)?weight(s|ing)?$/,
  units: { ...spelled('db', (db) => 10 ** (db / 20)), ...spelled('|1|lin|linear|amplitude') },
};
const WORD: Quantity = { names: /^(code)?words?$/, units: spelled('|hex|bits|digits') };
const DIGITS = /^[\da-f]+$/i;

export function looksLikeJson(source: string): boolean {
  return /^(\s|\/\/.*\n|\/\*[^]*?\*\/)*(\{|\[\s*[-\d["{\]/.])/.test(source.slice(0, 4096));
}

/** A JSON list, or the list under `key`; nothing if the text is no JSON. */
export function jsonList(source: string, key: string, { columns }: TableOptions): unknown[] | undefined {
  if (!looksLikeJson(source)) return undefined;
  if (columns !== undefined) refuseUnused('columns', columns, 'this is JSON, and no table');
  const parsed = parseJson(source);
  const list = isRecord(parsed) ? parsed[key] : parsed;
  if (!Array.isArray(list)) refuse('', `there is no list of ${key} here. Give a list, or an object with "${key}".`);
  return list as unknown[];
}

/** A table, and the column that is headed or chosen as `role`. */
function tableWith(
  source: string,
  role: string,
  quantity: Quantity,
  { columns, onNote }: TableOptions,
  isValue?: (cell: string) => boolean,
): { table: TextTable; column?: Column } {
  const isHeader = (cells: readonly string[]): boolean => cells.some((cell) => unitIn(cell, quantity) !== undefined);
  const table = findTable(source, { remedy: `Give a ${role} on each line.`, isHeader, isValue });
  const column = columnOf(table, role, quantity, choicesIn(columns, [role]));
  if (column && table.width > 1) onNote?.(takenNote({ [`the ${role}s`]: column }));
  return { table, column };
}

/** Numbers in one row, in one column, or in the column "weight" of a table. Those headed dB become amplitudes. */
export function parseWeights(source: string, options: TableOptions = {}): unknown[] {
  const listed = jsonList(source, 'weights', options);
  if (listed) return listed;
  const { table, column } = tableWith(source, 'weight', WEIGHT, options);
  if (column) return numbersIn(table, column);
  const { rows, valued, headings, preamble } = table;
  if (rows.length > 1 && valued.length > 1)
    refuse(
      cellPlace(rows[0], valued[1]),
      `${quote(rows[0].cells[valued[1]])} is a second column, or follows a decimal comma. Head the right column "weight", give ${COLUMNS} such as weight=2, or write decimals with a point.`,
    );
  const caption = (headings ?? preamble.at(-1)?.cells ?? []).join(' ');
  const convert = /(^|[^a-z]|weights?)db($|[^a-z])/i.test(caption) ? WEIGHT.units.db : undefined;
  const indices = rows.length > 1 ? valued : range(table.width).slice(valued[0]);
  return indices.flatMap((index) => numbersIn(table, columnAt(table, index, convert)));
}

/** A word on each line: as one cell of digits, as a cell for each digit, or for BPSK as cells of ±1. */
export function parseWords(source: string, options: TableOptions = {}): unknown[] {
  const listed = jsonList(source, 'words', options);
  if (listed) return listed.map((word) => (isRecord(word) ? word.word : word));
  const isValue = (cell: string): boolean => (DIGITS.test(cell) && cell !== 'dB') || isNumber(cell);
  const { table, column } = tableWith(source, 'word', WORD, options, isValue);
  const { rows, valued } = table;
  const spread = !column && valued.length > 1 && valued.every((index) => /^[-+]?\w$/.test(rows[0].cells[index]));
  const candidates = valued.filter((index) => DIGITS.test(rows[0].cells[index]));
  if (!column && !spread && candidates.length > 1)
    refuse(
      cellPlace(rows[0], candidates[1]),
      `${quote(rows[0].cells[candidates[1]])} could be a word too. Head the right column "word", or give ${COLUMNS} such as word=2.`,
    );
  const indices = spread ? valued : [column?.index ?? candidates.at(0) ?? 0];
  const signed = spread && rows.some(({ cells }) => cells.includes('-1'));
  const digitsOf = (row: Row, index: number): string => {
    const [text, place] = [row.cells[index], cellPlace(row, index)];
    if (signed && !/^[-+]?1$/.test(text))
      refuse(place, `${quote(text)} is neither 1 nor -1, as the others are. Use one.`);
    if (signed) return String(Number(text === '-1'));
    return DIGITS.test(text)
      ? text
      : refuse(place, `${quote(text)} is no word. Write a digit for each point, such as 0010.`);
  };
  const words = rows.map((row) => {
    checkRow(table, row, indices[indices.length - 1]);
    return indices.map((index) => digitsOf(row, index)).join('');
  });
  const odd = words.findIndex(({ length }) => length !== words[0].length);
  if (odd >= 0)
    refuse(
      cellPlace(rows[odd], indices[0]),
      `${quote(words[odd])} is not as long as ${quote(words[0])}. A spreadsheet drops leading zeros: format the column as text.`,
    );
  return words;
}
