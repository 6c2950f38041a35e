import { refuse } from '../../../options/errors.ts';
import { quote } from '../../../options/phrases.ts';
import type { SparseMatrix } from '../../../theory/codes/ldpc/systematic.ts';
import { range, sum } from '../../../theory/integers.ts';

// MacKay's alist format: the columns and rows of H; the largest degree of each; every column's degree; every row's; and then
// the positions of the ones, counted from 1, by columns and again by rows. Zeros may fill the lists up.

/** The encoder comes from Gaussian elimination, whose time grows with the cube of the length. */
export const MOST_OF_MATRIX = { length: 8192, degree: 64, ones: 2 ** 17 };

function numbersOf(text: string): number[] {
  const words = text.replace(/#.*/g, '').split(/\s+/).filter(Boolean);
  const wrong = words.find((word) => !/^\d+$/.test(word));
  if (wrong !== undefined) refuse('', `${quote(wrong)} is not a whole number. Give the text of an alist file.`);
  return words.map(Number);
}

export function parseAlist(text: string): SparseMatrix {
  const numbers = numbersOf(text);
  if (numbers.length < 4)
    refuse('', `${quote(text)} lacks the sizes that an alist file begins with. Give the whole file.`);
  const [columns, rows] = numbers;
  if (Math.max(columns, rows) > MOST_OF_MATRIX.length)
    refuse(
      '',
      `the matrix has ${columns} columns and ${rows} rows. Give one with at most ${MOST_OF_MATRIX.length} of each.`,
    );

  const degrees = numbers.slice(4, 4 + columns + rows);
  const positions = numbers.slice(4 + columns + rows).filter(Boolean);
  if (degrees.length < columns + rows || positions.length !== sum(degrees))
    refuse(
      '',
      `the degrees call for ${sum(degrees)} places of ones, and there are ${positions.length}. Give the whole file.`,
    );
  if (Math.max(0, ...degrees) > MOST_OF_MATRIX.degree || positions.length / 2 > MOST_OF_MATRIX.ones)
    refuse(
      '',
      `the matrix has ${positions.length / 2} ones, and up to ${Math.max(...degrees)} in a row or column. Give a sparser one, with at most ${MOST_OF_MATRIX.ones} and ${MOST_OF_MATRIX.degree}.`,
    );

  let end = 0;
  const lists = degrees.map((degree) => positions.slice(end, (end += degree)).map((position) => position - 1));
  const [byColumn, byRow] = [lists.slice(0, columns), lists.slice(columns)];
  const agrees = (own: number[][], other: number[][], i: number): boolean =>
    new Set(own[i]).size === own[i].length && own[i].every((position) => other.at(position)?.includes(i));
  for (const [kind, own, other] of [['column', byColumn, byRow] as const, ['row', byRow, byColumn] as const]) {
    const wrong = range(own.length).find((i) => !agrees(own, other, i));
    if (wrong !== undefined)
      refuse(
        '',
        `${kind} ${wrong + 1} lists ${own[wrong].map((position) => position + 1).join(', ')}, which the other half of the file does not. Make the lists by columns and by rows agree.`,
      );
  }
  // Some programs write the transpose. A code has more bits than checks.
  const [length, checks] = columns >= rows ? [columns, byRow] : [rows, byColumn];
  return { length, checks: checks.filter((check) => check.length > 0) };
}
