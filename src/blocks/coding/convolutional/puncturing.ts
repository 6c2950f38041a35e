import { z } from 'zod';
import { refuse } from '../../../options/errors.ts';
import { text } from '../../../options/fields.ts';
import { matrixRows, splitItems } from '../../../options/numerals.ts';
import { quote } from '../../../options/phrases.ts';
import { range, sum } from '../../../theory/integers.ts';

/** The matrices of IEEE 802.11 and DVB: the row of generator 133, and then that of 171. */
export const STANDARD_RATES: ReadonlyMap<string, readonly string[]> = new Map([
  ['2/3', ['11', '10']],
  ['3/4', ['110', '101']],
  ['5/6', ['11010', '10101']],
  ['7/8', ['1111010', '1000101']],
]);
const MAX_PATTERN = 32;

export interface Puncturing {
  /** `none`, a standard's rate, or the pattern's digits. */
  readonly name: string;
  /** A 1 for each output that is sent, in the order of sending. Absent without puncturing. */
  readonly pattern?: readonly number[];
}

/** In JSON, a pattern may also be a number, a list of its digits or a list of rows. */
function asText(value: unknown): unknown {
  if (!Array.isArray(value)) return Number.isSafeInteger(value) ? String(value) : value;
  return `[${value.map((row) => [row].flat().join(' ')).join('; ')}]`;
}

export const puncturingOption = z
  .preprocess(asText, text())
  .default('none')
  .describe(
    'A rate of 802.11 and DVB: 2/3, 3/4, 5/6 or 7/8. Or a 1 for each output that is sent: in the order of sending, such as 110110, or with a row for each generator, such as 101,110',
  );

/** A matrix is sent column by column. */
function byColumns(rows: readonly string[]): string {
  return range(rows[0].length)
    .flatMap((step) => rows.map((row) => row[step]))
    .join('');
}

/** Groups of digits are the rows of a matrix where there is one for each generator, and all are of one length. */
function digitsOf(written: string, outputs: number): string {
  const matrix = matrixRows(written.includes(';') && !written.includes('[') ? `[${written}]` : written);
  const rows = matrix?.map((row) => row.replaceAll(' ', '')) ?? splitItems(written);
  if (rows.length === outputs && rows.every(({ length }) => length === rows[0].length)) return byColumns(rows);
  if (matrix)
    refuse(
      'puncturing',
      `${quote(written)} is no matrix for ${outputs} generators. Give ${outputs} rows of one length.`,
    );
  return rows.join('');
}

export function parsePuncturing(written: string, taps: readonly number[]): Puncturing {
  const outputs = taps.length;
  if (written === 'none' || written === `1/${outputs}`) return { name: 'none' };
  const standard = STANDARD_RATES.get(written);
  if (standard && outputs !== 2)
    refuse('puncturing', `${quote(written)} is for two generators, not ${outputs}. Give a pattern of 0s and 1s.`);
  const dvbOrder = taps[0] === 0o171 && taps[1] === 0o133;
  const digits = standard ? byColumns(dvbOrder ? standard.toReversed() : standard) : digitsOf(written, outputs);
  if (!/^[01]+$/.test(digits) || digits.length % outputs !== 0 || digits.length > MAX_PATTERN) {
    refuse(
      'puncturing',
      `${quote(written)} is no pattern. Use none, 2/3, 3/4, 5/6 or 7/8, or up to ${MAX_PATTERN} 0s and 1s, ${outputs} for each step.`,
    );
  }
  const pattern = Array.from(digits, Number);
  if (sum(pattern) <= digits.length / outputs)
    refuse(
      'puncturing',
      `${quote(written)} makes a rate of 1 or more. Keep more than ${digits.length / outputs} bits.`,
    );
  return { name: standard ? written : digits, pattern };
}
