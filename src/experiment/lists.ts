// Lists of weights or of words, as a spreadsheet, MATLAB or an editor saves them.
import { refuse } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { fromNumeral } from '../options/numerals.ts';
import { quote } from '../options/phrases.ts';
import { parseJson } from './text.ts';

interface Cell {
  readonly text: string;
  readonly place: string;
}
type Row = readonly Cell[];

const COMMENT = /(^|\s)(#|%|\/\/).*|^sep=.$/;
const WORD = /^[\da-f]+$/i;

function decimal(text: string): unknown {
  return fromNumeral(text.replace('−', '-').replace(',', '.'));
}

/** A title or a header has a word in it, and begins with no value. */
function isHeading(row: Row): boolean {
  return row.some(({ text }) => /\p{L}{2}/u.test(text)) && !/^([-+−.\d]\S*|[\da-f]+)$/i.test(row[0].text);
}

/** Cells are parted by semicolons or tabs where the values have those, and otherwise by commas, and otherwise by spaces. */
function rowsOf(source: string): { rows: Row[]; spaced: boolean } {
  const lines = source.split(/\r\n?|\n/).map((line) => line.replace(COMMENT, ''));
  const last = lines.findLast((line) => /\d/.test(line))?.replace(/"[^"]*"/g, '') ?? '';
  const delimiter = [';', '\t', ','].find((mark) => last.includes(mark)) ?? '\\s';
  const cell = new RegExp(`\\s*"([^"]*)"|[^${delimiter}]+`, 'g');
  const rows = lines.map((line, i) =>
    [...line.matchAll(cell)].map((found) => ({
      text: (found.at(1) ?? found[0]).trim().replace(/^'/, ''),
      place: `line ${i + 1}, column ${found.index + 1}`,
    })),
  );
  const filled = rows.map((row) => row.filter(({ text }) => text !== '')).filter((row) => row.length > 0);
  return { rows: filled, spaced: delimiter === '\\s' };
}

/** The rows of values; or of those, the one column whose header has `name` in it. */
function valuesOf(source: string, name: string): Row[] {
  const { rows, spaced } = rowsOf(source);
  const first = rows.findIndex((row) => !isHeading(row));
  if (first < 0) refuse('', `there are no ${name}s here. Give one on each line.`);
  const [header, values] = [first > 0 ? rows[first - 1] : [], rows.slice(first)];
  const column = header.findIndex(({ text }) => text.toLowerCase().includes(name));
  // Over a single column, words with spaces between them are a title.
  if (column < 0 || header.length < 2 || (spaced && values[0].length < 2)) return values;
  const uneven = values.find((row) => row.length !== header.length);
  if (uneven)
    refuse(
      uneven[0].place,
      `the header has ${header.length} cells, and this row ${uneven.length}. Fill each cell, and write decimals with a point.`,
    );
  return values.map((row) => [row[column]]);
}

/** A JSON list, or the list under `key`; nothing if the text is no JSON. */
function jsonList(source: string, key: string): unknown[] | undefined {
  if (!/^(\s|\/\/.*\n|\/\*[^]*?\*\/)*[[{]/.test(source.slice(0, 4096))) return undefined;
  const parsed = parseJson(source);
  const list = isRecord(parsed) ? parsed[key] : parsed;
  if (!Array.isArray(list)) refuse('', `there is no list of ${key} here. Give a list, or an object with "${key}".`);
  return list as unknown[];
}

/** Numbers in one row, in one column, or in the column "weight" of a table. */
export function parseWeights(source: string): unknown[] {
  const listed = jsonList(source, 'weights');
  if (listed) return listed;
  // Under a header of one cell, a comma between digits can only be a decimal one.
  const headed = /^\s*"?weights?"?\s*$/im.test(source) && !/\.\d|,\d+,\d/.test(source);
  const rows = valuesOf(headed ? source.replace(/(?<=\d),(?=\d)/g, '.') : source, 'weight');
  const wide = rows.length > 1 && rows.find((row) => row.length > 1);
  if (wide)
    refuse(
      wide[1].place,
      `${quote(wide[1].text)} is a second column, or follows a decimal comma. Head the right column "weight", or write decimals with a point.`,
    );
  return rows.flat().map(({ text, place }) => {
    const value = decimal(text);
    return typeof value === 'number' ? value : refuse(place, `${quote(text)} is not a number. Write one such as 0.75.`);
  });
}

/** A word on each line: as one cell of digits, as a cell for each digit, or for BPSK as cells of ±1. */
export function parseWords(source: string): unknown[] {
  const listed = jsonList(source, 'words');
  if (listed) return listed.map((word) => (isRecord(word) ? word.word : word));
  const rows = valuesOf(source, 'word');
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
