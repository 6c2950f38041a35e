import { refuse } from '../options/errors.ts';
import { quote } from '../options/phrases.ts';
import type { FileBytes, ReadOptions, Recording } from './recording.ts';
import { chooseChannel, cutShort, realOnly } from './refusals.ts';
import { cellsOf, valueOf, type Delimiter } from './text-cells.ts';
import { findTable, headedColumns, type Table } from './text-table.ts';

const PIECE_BYTES = 2 ** 16;
const LONGEST_LINE = 2 ** 18;
const LAYOUTS = 'Save two columns, I and Q, or one column or row of cells such as 1+2i';

function textEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** The start of a line, up to its last delimiter outside quotes. */
function wholeCells(start: string, delimiter: string): string {
  const cells = start.slice(0, start.lastIndexOf(delimiter) + 1);
  return cells.split('"').length % 2 === 0 ? cells.slice(0, cells.lastIndexOf('"')) : cells;
}

interface Lines {
  /** The index of the first of `lines`. */
  readonly from: number;
  readonly lines: readonly string[];
  readonly fraction: number;
}

/** The file in batches of lines. With `breakAt`, a line may come in parts that end at that delimiter. */
async function* linesOf(file: FileBytes, breakAt?: { delimiter: Delimiter; line: number }): AsyncGenerator<Lines> {
  const decoder = new TextDecoder(textEncoding(await file.read(0, 2)));
  let [held, from] = ['', 0];
  for (let offset = 0; offset < file.size; offset += PIECE_BYTES) {
    const stream = offset + PIECE_BYTES < file.size;
    const text = held + decoder.decode(await file.read(offset, Math.min(PIECE_BYTES, file.size - offset)), { stream });
    // A final CR may be the first half of a CRLF.
    const lines = text.split(stream ? /\r\n|\n|\r(?!$)/ : /\r\n|\n|\r/);
    held = stream ? (lines.pop() ?? '') : '';
    const ended = lines.length;
    if (from + ended === breakAt?.line) {
      const whole = wholeCells(held, breakAt.delimiter);
      lines.push(whole);
      held = held.slice(whole.length);
    }
    if (held.length > LONGEST_LINE) refuse('', `Line ${from + ended + 1} of ${file.name} is too long. ${LAYOUTS}.`);
    yield { from, lines, fraction: Math.min(1, (offset + PIECE_BYTES) / file.size) };
    from += ended;
  }
}

/** The lines of the first piece of the file, without any cell that its end divides. */
async function openingLines(file: FileBytes): Promise<string[]> {
  const bytes = await file.read(0, Math.min(PIECE_BYTES, file.size));
  const text = new TextDecoder(textEncoding(bytes)).decode(bytes);
  const lines = text.split(/\r\n|\n|\r/);
  if (bytes.length === file.size) return lines;
  const last = lines.pop() ?? '';
  const delimiter = [';', '\t', ',', ' '].find((candidate) => last.includes(candidate));
  return delimiter && last.length > text.length / 2 ? [...lines, wholeCells(last, delimiter)] : lines;
}

/** Appends a cell as a sample, if it is a number. */
function pushCell(samples: number[], cell: string, complex: boolean): boolean {
  const value = valueOf(cell);
  if (typeof value === 'number') samples.push(value, 0);
  else if (value && complex) samples.push(value[0], value[1]);
  else return false;
  return true;
}

/** A sample a line, from the columns of I and Q or from a single one. */
function columnChunks(file: FileBytes, table: Table, chosen: number[], options: ReadOptions): Recording['chunks'] {
  const width = table.columns[table.columns.length - 1] + 1;
  function pushRow(samples: number[], cells: string[]): boolean {
    if (cells.length !== width) return false;
    if (chosen.length === 1) return pushCell(samples, cells[chosen[0]], table.complex);
    const [i, q] = [valueOf(cells[chosen[0]]), valueOf(cells[chosen[1]])];
    if (typeof i !== 'number' || typeof q !== 'number') return false;
    samples.push(i, q);
    return true;
  }
  return async function* (onRead) {
    let bad: string | undefined;
    for await (const { from, lines, fraction } of linesOf(file)) {
      const samples: number[] = [];
      for (let i = Math.max(0, table.firstLine - from); i < lines.length; i++) {
        const cells = cellsOf(lines[i], table.delimiter);
        if (cells.length === 0) continue;
        if (bad) refuse('', `${file.name} has a bad row: ${bad}. Correct or remove that line.`);
        if (!pushRow(samples, cells)) bad = `line ${from + i + 1}, ${quote(lines[i])}, is not a sample like the others`;
      }
      onRead?.(fraction);
      if (samples.length > 0) yield Float32Array.from(samples);
    }
    if (bad) cutShort(file, bad, options);
  };
}

/** Every sample on one line, as MATLAB writes a row vector. */
function rowChunks(file: FileBytes, table: Table, options: ReadOptions): Recording['chunks'] {
  const { delimiter, firstLine } = table;
  return async function* (onRead) {
    let count = 0;
    let bad: string | undefined;
    for await (const { from, lines, fraction } of linesOf(file, { delimiter, line: firstLine })) {
      const samples: number[] = [];
      for (let i = Math.max(0, firstLine - from); i < lines.length; i++) {
        for (const cell of cellsOf(lines[i], delimiter).filter(Boolean)) {
          if (from + i > firstLine) refuse('', `${file.name} has a second row at line ${from + i + 1}. ${LAYOUTS}.`);
          if (bad) refuse('', `${file.name} has a bad cell: ${bad}. Correct or remove that cell.`);
          count++;
          if (pushCell(samples, cell, table.complex)) continue;
          bad = `cell ${count} of line ${firstLine + 1}, ${quote(cell)}, is not a sample like the others`;
        }
      }
      onRead?.(fraction);
      if (samples.length > 0) yield Float32Array.from(samples);
    }
    if (bad) cutShort(file, bad, options);
  };
}

/** Delimited text, as spreadsheets, MATLAB and NumPy write it. */
export async function readText(file: FileBytes, options: ReadOptions): Promise<Recording> {
  const lines = await openingLines(file);
  const table = findTable(lines);
  if (!table) {
    refuse('', `${file.name} has no rows of numbers. ${LAYOUTS}, or give "format" (--format) if it is not text.`);
  }
  const { columns, complex, firstLine } = table;
  const titles = lines.slice(0, firstLine);
  const headed = complex ? undefined : headedColumns(titles, table);
  const skipped = titles.filter((line) => cellsOf(line, table.delimiter).length > 0).length;
  const notes = skipped > (headed ? 1 : 0) ? [`The samples begin at line ${firstLine + 1}, after a heading.`] : [];
  const oneRow = table.rows === 1 && !headed && columns.length > (complex ? 1 : 2);
  if (!oneRow && !headed && columns.length > (complex ? Math.max(table.rows, 64) : 2)) {
    refuse('', `${file.name} has ${columns.length} columns, and none are headed I and Q. ${LAYOUTS}.`);
  }
  if (!complex && (oneRow || columns.length === 1)) {
    notes.push(realOnly(file, `it has one ${oneRow ? 'row' : 'column'} of numbers`, options));
  } else if (!complex && !headed) notes.push('The two columns were taken as I and Q.');
  const { channel, notes: ofChannel } = chooseChannel(file, complex && !oneRow ? columns.length : 1, options);
  const chosen = complex ? [columns[channel]] : (headed ?? [...columns]);
  return {
    format: complex ? 'CSV, complex cells' : 'CSV',
    data: file,
    notes: [...notes, ...ofChannel],
    chunks: oneRow ? rowChunks(file, table, options) : columnChunks(file, table, chosen, options),
  };
}
