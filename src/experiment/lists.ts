// Lists of weights or of words, as a spreadsheet, MATLAB or an editor saves them.
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { fromNumeral } from '../options/numerals.ts';
import { quote } from '../options/phrases.ts';
import { parseJson } from './text.ts';

export interface Cell {
  readonly text: string;
  readonly place: string;
  /** Counts the empty cells before it too. */
  readonly column: number;
}
type Row = readonly Cell[];

const COMMENT = /(^|\s)(#|%|\/\/).*|^sep=.$/;
const DECIBELS = /(^|[^a-z])db($|[^a-z])|weights?db$/i;
const WORD = /^[\da-f]+$/i;

export function decimal(text: string): unknown {
  return fromNumeral(text.replace('−', '-').replace(',', '.'));
}

/** A title or a header has a word in it, and begins with no value. */
function isHeading(row: Row): boolean {
  return row.some(({ text }) => /\p{L}{2}/u.test(text)) && !/^([-+−.\d]\S*|[\da-f]+)$/i.test(row[0].text);
}

/** Cells are parted by semicolons or tabs where the values have those, and otherwise by commas, and otherwise by spaces. */
export function rowsOf(source: string): { rows: Row[]; spaced: boolean } {
  const lines = source.split(/\r\n?|\n/).map((line) => line.replace(COMMENT, ''));
  const last = lines.findLast((line) => /\d/.test(line))?.replace(/"[^"]*"/g, '') ?? '';
  const delimiter = [';', '\t', ','].find((mark) => last.includes(mark)) ?? '\\s';
  const cell = new RegExp(`\\s*"([^"]*)"|[^${delimiter}]+`, 'g');
  const rows = lines.map((line, i) =>
    [...line.matchAll(cell)].map((found, order) => ({
      text: (found.at(1) ?? found[0]).trim().replace(/^'/, ''),
      place: `line ${i + 1}, column ${found.index + 1}`,
      column:
        delimiter === '\\s'
          ? order
          : line
              .slice(0, found.index)
              .replace(/"[^"]*"/g, '')
              .split(delimiter).length - 1,
    })),
  );
  const filled = rows.map((row) => row.filter(({ text }) => text !== '')).filter((row) => row.length > 0);
  return { rows: filled, spaced: delimiter === '\\s' };
}

/** Under a header and over the values, a row of units has no value in it, as in `-,dB` or `(Hz),(linear)`. */
function isUnitRow(row: Row, next: Row | undefined): boolean {
  const isUnit = ({ text }: Cell): boolean =>
    !/^[-+−.]*\d/.test(text) &&
    (!WORD.test(text) || next?.every((cell) => cell.text.length !== text.length) === true || text === 'dB');
  return next !== undefined && row.every(isUnit);
}

interface Table {
  readonly values: Row[];
  /** What the header and any row of units say of the values. */
  readonly caption: string;
}

/** The rows of values; or of those, the one column whose header has `name` in it. */
function tableOf(source: string, name: string): Table {
  const { rows: all, spaced } = rowsOf(source);
  const isNamed = ({ text }: Cell): boolean => text.toLowerCase().includes(name);
  const isHeader = (row: Row): boolean => isHeading(row) || (row.some(isNamed) && !/^[-+−.]*\d/.test(row[0].text));
  const unitsAt = all.findIndex(
    (row, i) =>
      i > 0 &&
      all.slice(0, i).every(isHeader) &&
      !row.some(isNamed) &&
      isUnitRow(row, all.at(i + 1)) &&
      !isHeader(all[i + 1]),
  );
  const [units, rows] = unitsAt < 0 ? [[], all] : [all[unitsAt], all.toSpliced(unitsAt, 1)];
  const first = rows.findIndex((row) => !isHeader(row));
  if (first < 0) refuse('', `there are no ${name}s here. Give one on each line.`);
  const [header, values] = [first > 0 ? rows[first - 1] : [], rows.slice(first)];
  const column = header.findIndex(isNamed);
  const captionOf = (cells: Row): string => cells.map(({ text }) => text).join(' ');
  // Over a single column, words with spaces between them are a title.
  if (column < 0 || header.length < 2 || (spaced && values[0].length < 2))
    return { values, caption: captionOf([...header, ...units]) };
  const uneven = values.find((row) => row.length !== header.length);
  if (uneven)
    refuse(
      uneven[0].place,
      `the header has ${header.length} cells, and this row ${uneven.length}. Fill each cell, and write decimals with a point.`,
    );
  if (spaced && units.length > 0 && units.length !== header.length)
    refuse(
      units[0].place,
      `the header has ${header.length} cells, and its units ${units.length}. Write - for no unit.`,
    );
  const unit = units.filter((cell) => cell.column === header[column].column);
  return { values: values.map((row) => [row[column]]), caption: captionOf([header[column], ...unit]) };
}

export function looksLikeJson(source: string): boolean {
  return /^(\s|\/\/.*\n|\/\*[^]*?\*\/)*[[{]/.test(source.slice(0, 4096));
}

/** A JSON list, or the list under `key`; nothing if the text is no JSON. */
function jsonList(source: string, key: string): unknown[] | undefined {
  if (!looksLikeJson(source)) return undefined;
  const parsed = parseJson(source);
  const list = isRecord(parsed) ? parsed[key] : parsed;
  if (!Array.isArray(list)) refuse('', `there is no list of ${key} here. Give a list, or an object with "${key}".`);
  return list as unknown[];
}

/** Numbers in one row, in one column, or in the column "weight" of a table. Those headed dB become amplitudes. */
export function parseWeights(source: string): unknown[] {
  const listed = jsonList(source, 'weights');
  if (listed) return listed;
  // Under a header of one cell, a comma between digits can only be a decimal one.
  const headed = /^\s*"?weights?"?\s*$/im.test(source) && !/\.\d|,\d+,\d/.test(source);
  const { values: rows, caption } = tableOf(headed ? source.replace(/(?<=\d),(?=\d)/g, '.') : source, 'weight');
  const wide = rows.length > 1 && rows.find((row) => row.length > 1);
  if (wide)
    refuse(
      wide[1].place,
      `${quote(wide[1].text)} is a second column, or follows a decimal comma. Head the right column "weight", or write decimals with a point.`,
    );
  const inDb = DECIBELS.test(caption);
  return rows.flat().map(({ text, place }) => {
    const value = decimal(text);
    if (typeof value !== 'number') refuse(place, `${quote(text)} is not a number. Write one such as 0.75.`);
    return inDb ? 10 ** (value / 20) : value;
  });
}

/** A word on each line: as one cell of digits, as a cell for each digit, or for BPSK as cells of ±1. */
export function parseWords(source: string): unknown[] {
  const listed = jsonList(source, 'words');
  if (listed) return listed.map((word) => (isRecord(word) ? word.word : word));
  const { values: rows } = tableOf(source, 'word');
  const spread = rows[0].length > 1 && rows[0].every(({ text }) => /^[-+]?\w$/.test(text));
  const signed = spread && rows.some((row) => row.some(({ text }) => text === '-1'));
  const digitsOf = ({ text, place }: Cell): string => {
    if (signed)
      return /^[-+]?1$/.test(text)
        ? String(Number(text === '-1'))
        : refuse(place, `${quote(text)} is neither 1 nor -1, as the others are. Use one.`);
    return WORD.test(text)
      ? text
      : refuse(place, `${quote(text)} is no word. Write a digit for each point, such as 0010.`);
  };
  const words = rows.map((row) => {
    if (row.length > 1 && !spread && WORD.test(row[1].text))
      refuse(
        row[1].place,
        `${quote(row[1].text)} could be a word too. Give one on each line, or head the right column "word".`,
      );
    return (spread ? row : [row[0]]).map(digitsOf).join('');
  });
  const odd = words.findIndex(({ length }) => length !== words[0].length);
  if (odd >= 0)
    refuse(
      rows[odd][0].place,
      `${quote(words[odd])} is not as long as ${quote(words[0])}. A spreadsheet drops leading zeros: format the column as text.`,
    );
  return words;
}
