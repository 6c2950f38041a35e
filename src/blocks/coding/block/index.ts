import { z } from 'zod';
import { refuse } from '../../../options/errors.ts';
import { choice, flag, integer, list, text } from '../../../options/fields.ts';
import { matrixRows, splitList } from '../../../options/numerals.ts';
import { quote } from '../../../options/phrases.ts';
import { invert, unitVector } from '../../../theory/codes/linear.ts';
import { defineCode } from '../code.ts';
import { pointRepetition } from '../points/copies.ts';
import { blockCode, blockOptions, type BlockDefinition } from './block-code.ts';
import { namedCode } from './names.ts';

const MAX_LENGTH = 2048;

const matrixRow = z.preprocess(
  (row) => (Array.isArray(row) ? row.join(' ') : Number.isSafeInteger(row) ? String(row) : row),
  text(),
);

/** A matrix is a list of rows, or a string as in MATLAB. A list of single bits is one row. */
function rowsOf(written: unknown): unknown {
  const rows =
    typeof written === 'string' && /[[;]/.test(written) ? (matrixRows(written) ?? splitList(written)) : written;
  return Array.isArray(rows) && rows.length > 1 && rows.every((row) => /^[01]$/.test(String(row))) ? [rows] : rows;
}

function fromMatrix(rows: readonly string[]): BlockDefinition {
  const digits = rows.map((row) => row.replace(/[\s,]/g, ''));
  digits.forEach((row, i) => {
    if (!/^[01]+$/.test(row)) refuse(`matrix[${i}]`, `${quote(rows[i])} is not bits. Write a row like "1000101".`);
    if (row.length > MAX_LENGTH) refuse(`matrix[${i}]`, `the row has ${row.length} bits. Give at most ${MAX_LENGTH}.`);
    if (row.length !== digits[0].length)
      refuse(
        `matrix[${i}]`,
        `${quote(rows[i])} has ${row.length} bits. Give ${digits[0].length}, as in the first row.`,
      );
  });
  const generator = digits.map((row) => Uint8Array.from(row, Number));
  if (!invert(generator))
    refuse('matrix', `some rows of ${quote(rows)} sum to 0, so two messages share a codeword. Remove or change one.`);
  return { name: `Block(${generator[0].length}, ${generator.length})`, generator };
}

export const linearBlock = defineCode({
  type: 'linear-block',
  help: 'A binary linear block code, by name or by its generator matrix. One too large to decode still serves every measure of the transmitter',
  options: {
    name: text()
      .optional()
      .describe(
        'Such as hamming-7-4 (the default), golay-23-12, bch-15-7, or rs-15-11, which counts symbols. Lengths to 255',
      ),
    matrix: z
      .preprocess(rowsOf, list(matrixRow, 1, MAX_LENGTH))
      .optional()
      .describe('The rows of a generator matrix, such as "1000101"'),
    ...blockOptions,
    decoder: choice('berlekamp-massey', 'binary')
      .optional()
      .describe(
        'Berlekamp–Massey, the textbook decoder of BCH and Reed–Solomon codes; or the nearest word in bits, which corrects more. By default the first for Reed–Solomon with hard decisions, and otherwise the second where the code is small enough',
      ),
  },
  build({ name, matrix, ...options }, context) {
    if (name !== undefined && matrix)
      refuse('matrix', `the code is already named ${quote(name)}. Give a name or a matrix, not both.`);
    if (matrix) return blockCode(fromMatrix(matrix), options, context);
    const code = blockCode(namedCode(name ?? 'hamming-7-4'), options, context);
    return { ...code, derived: { ...code.derived, name: name ?? 'hamming-7-4' } };
  },
});

export const repetition = defineCode({
  type: 'repetition',
  help: 'Each bit, or each point, several times in a row',
  options: {
    repetitions: integer(2, 64).default(2).describe('Copies of each bit or point'),
    unit: choice('bit', 'point')
      .default('bit')
      .describe('What is repeated. Points are combined by maximal ratio before they are demapped'),
    modified: flag().default(false).describe('Invert the last copy: modified code repetition, or for points (a, −a)'),
    frameBits: blockOptions.frameBits,
    decision: blockOptions.decision.describe('Soft combining of LLRs, which is the default, or a hard majority vote'),
  },
  build({ repetitions, unit, modified, ...options }, context) {
    if (unit === 'point') {
      const given = Object.entries<unknown>(options).find(([, value]) => value !== undefined);
      if (given) refuse(given[0], `${quote(given[1])} has no meaning for points, whose frame is a symbol. Remove it.`);
      return pointRepetition(repetitions, modified, context);
    }
    const name = `${modified ? 'Modified repetition' : 'Repetition'} ×${repetitions}`;
    const offset = modified ? unitVector(repetitions, repetitions - 1) : undefined;
    return blockCode({ name, generator: [new Uint8Array(repetitions).fill(1)], offset }, options, context);
  },
});
