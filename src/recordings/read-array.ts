import { refuse } from '../options/errors.ts';
import { listed, quote } from '../options/phrases.ts';
import { complexIn, isNumber, realIn } from '../tables/cells.ts';
import { cellPlace } from '../tables/columns.ts';
import type { Row } from '../tables/rows.ts';
import { checkRow, findTable, numberedColumns } from '../tables/table.ts';
import type { Complex, Signal } from '../theory/complex.ts';
import { range, product } from '../theory/integers.ts';
import { transpose, type ComplexMatrix } from '../theory/matrices.ts';
import { type ByteStream, plainStream } from './byte-stream.ts';
import { type NumberType, storedNumbers } from './encoding.ts';
import { extensionOf } from './formats.ts';
import { matVariables } from './mat-variables.ts';
import { npyHeader } from './read-npy.ts';
import type { FileBytes } from './recording.ts';
import { damaged } from './refusals.ts';

// A small vector or matrix, whole and in float64, from the files that recordings come in.

const MOST_VALUES = 2 ** 20;

/** Where a file's values lie. `valueAt` counts in the stored order. */
interface Stored {
  readonly shape: readonly number[];
  readonly columnMajor: boolean;
  readonly read: () => Promise<(place: number) => Complex>;
}

async function rowsOf(file: FileBytes, { shape, columnMajor, read }: Stored): Promise<ComplexMatrix> {
  const sides = shape.length > 2 ? shape.filter((side) => side !== 1) : shape;
  const [rows = 1, columns = 1] = sides;
  if (sides.length > 2 || rows * columns > MOST_VALUES || rows * columns === 0)
    refuse(
      '',
      `${file.name} holds an array of ${shape.slice(0, 8).join(' × ')}. Save a vector or a matrix, of 1 to ${MOST_VALUES} values.`,
    );
  const valueAt = await read();
  return range(rows).map((row) =>
    range(columns).map((column) => valueAt(columnMajor ? column * rows + row : row * columns + column)),
  );
}

async function numbersOf(
  file: FileBytes,
  stream: ByteStream,
  type: NumberType,
  count: number,
): Promise<ArrayLike<number>> {
  const bytes = await stream.take(count * type.bytes);
  return bytes.length < count * type.bytes
    ? damaged(file, 'it ends before its array does')
    : storedNumbers(bytes, type);
}

async function inNpy(file: FileBytes): Promise<Stored> {
  const { encoding, complex, shape, columnMajor, offset } = await npyHeader(file);
  const read: Stored['read'] = async () => {
    const values = await numbersOf(file, plainStream(file, offset), encoding, (complex ? 2 : 1) * product(shape));
    return (place) => (complex ? { re: values[2 * place], im: values[2 * place + 1] } : { re: values[place], im: 0 });
  };
  return { shape, columnMajor, read };
}

/** The array that has the wanted name, or else the only one. */
async function inMat(file: FileBytes, wanted: string): Promise<Stored> {
  const arrays = (await matVariables(file, {})).variables.filter(({ numeric, elements }) => numeric && elements > 1);
  const array = arrays.find(({ name }) => name === wanted) ?? (arrays.length === 1 ? arrays[0] : undefined);
  if (!array)
    refuse(
      '',
      `${file.name} holds ${
        arrays.length > 0
          ? `the arrays ${listed(
              arrays.slice(0, 10).map(({ name }) => name),
              'and',
            )}`
          : 'no plain array of numbers'
      }. Save the one that you want alone, or under the name ${wanted}.`,
    );
  const partOf = async (index: number): Promise<ArrayLike<number>> => {
    const { stream, type } = await array.part(index);
    return numbersOf(file, stream, type, array.elements);
  };
  const read: Stored['read'] = async () => {
    const [re, im] = [await partOf(0), array.complex ? await partOf(1) : undefined];
    return (place) => ({ re: re[place], im: im?.[place] ?? 0 });
  };
  return { shape: array.shape, columnMajor: true, read };
}

export function isBinaryArray(name: string): boolean {
  return ['npy', 'npz', 'mat'].includes(extensionOf(name));
}

/** The rows of a .npy or .mat file. A vector of NumPy's is one column. */
export async function binaryArray(file: FileBytes, wanted: string): Promise<ComplexMatrix> {
  if (extensionOf(file.name) === 'npz')
    refuse('', `${file.name} is an archive of arrays. Save the one that you want with numpy.save, as a .npy file.`);
  return rowsOf(file, extensionOf(file.name) === 'npy' ? await inNpy(file) : await inMat(file, wanted));
}

/** In an array, column numbers are a header over whole numbers too. One or two could be data, and need an index or pandas's complex numbers. */
function headsArray(row: Row, next: Row | undefined): boolean {
  const count = numberedColumns(row);
  if (!next || count === 0) return false;
  return count > 2 || row.cells[0] === '' || next.cells.every((cell) => cell.endsWith('j)'));
}

/** The rows of a table whose cells are real or complex numbers. The row numbers that pandas and R write are left out. */
export function textArray(text: string): ComplexMatrix {
  // MATLAB shows a complex number as 1 + 2i, which spaces must not part.
  const table = findTable(text.replace(/(?<=\d) ([+-]) (?=[\d.]+(e[+-]?\d+)?[ij])/g, '$1'), {
    remedy: 'Give a row of numbers on each line.',
    isHeader: (cells) => cells.length > 1 && cells[0] === '' && cells[1] !== '',
    // A mistyped number in the first row must not pass for a heading.
    isValue: (cell) => isNumber(cell) || /^[(+-]*\.?\d[\w.+*()-]*$/.test(cell),
  });
  const { width } = table;
  const isHeaded = !table.headings && headsArray(table.rows[0], table.rows.at(1));
  const [headings, rows] = isHeaded ? [table.rows[0].cells, table.rows.slice(1)] : [table.headings, table.rows];
  const [firstRow] = rows;
  const numbered =
    headings?.[0] === '' && rows.every(({ cells }, i) => realIn(cells[0]) === i + Number(realIn(firstRow.cells[0])));
  const columns = range(width).slice(Math.max(Number(numbered), table.valued[0]));
  return rows.map((row) => {
    checkRow(table, row, width - 1);
    return columns.map((column) => {
      const cell = row.cells.at(column) ?? '';
      const [re = NaN, im = 0] = complexIn(cell) ?? [realIn(cell)];
      if (!Number.isFinite(re + im))
        refuse(cellPlace(row, column), `${quote(cell)} is no finite number. Write one such as 0.5, or 0.5-2j.`);
      return { re, im };
    });
  });
}

/** The values of one row or column. With `paired`, two real ones are the real and the imaginary parts. */
export function vectorIn(matrix: ComplexMatrix, paired: boolean): Signal {
  const columns = matrix.length >= matrix[0].length ? transpose(matrix) : matrix;
  if (columns.length === 1) return columns[0];
  if (paired && columns.length === 2 && columns.every((column) => column.every(({ im }) => im === 0)))
    return columns[0].map(({ re }, i) => ({ re, im: columns[1][i].re }));
  return refuse(
    '',
    `this is an array of ${matrix.length} × ${matrix[0].length}. Save one vector${paired ? ', or two columns of real and imaginary parts' : ''}.`,
  );
}
