import { type WrittenMatrix, complexMatrix } from '../../../options/arrays.ts';
import { refuse } from '../../../options/errors.ts';
import { choice } from '../../../options/fields.ts';
import { prominence } from '../../../options/prominence.ts';
import { equaliserOption } from '../../waveform/spreading.ts';
import { defineReduction } from '../reduction.ts';
import { matrixPrecoder } from './matrix.ts';
import { analyseMatrix } from './modes.ts';
import { TRANSFORMS, knownPrecoder } from './transforms.ts';

const NAMES = Object.keys(TRANSFORMS) as [keyof typeof TRANSFORMS, ...(keyof typeof TRANSFORMS)[]];

function checkShape(matrix: WrittenMatrix, subcarriers: number, withoutData: number): void {
  const [rows, columns] = [matrix.length, matrix[0].length];
  if (rows === subcarriers && columns <= rows) return;
  const remedy =
    columns > rows
      ? 'A matrix has a row for each subcarrier, and no more columns than rows: transpose it'
      : `Give ${subcarriers} rows, or ${withoutData > 0 ? `leave ${rows} subcarriers beside the ${withoutData} that carry no data` : `set link.waveform.subcarriers to ${rows}`}`;
  refuse('matrix', `the matrix is ${rows} × ${columns}, and there are ${subcarriers} data subcarriers. ${remedy}.`);
}

export const precoding = defineReduction({
  type: 'precoding',
  help: "A matrix that spreads each of a symbol's points over its data subcarriers",
  options: {
    transform: choice(...NAMES)
      .optional()
      .describe(`A built-in unitary transform. Give this or a matrix. By default ${NAMES[0]}`)
      .register(prominence, { leading: true, applies: ({ matrix }) => matrix === undefined }),
    matrix: complexMatrix(2 ** 20)
      .optional()
      .describe(
        'Your own matrix, square or tall: a row for each data subcarrier, with a number or [re, im] for each point. The command reads it with --matrix-from',
      )
      .register(prominence, { leading: true }),
    equaliser: equaliserOption.describe("The receiver's detector: MMSE, or the matrix's inverse"),
  },
  build({ matrix, equaliser, ...given }, { waveform, grid }) {
    if (waveform.precoder) refuse('', '"precoding" takes the place of the DFT that this waveform has. Use "ofdm".');
    if (matrix && given.transform)
      refuse('transform', `"${given.transform}" is given as well as a matrix. Remove one.`);
    const { transform = NAMES[0] } = given;
    return {
      domain: 'points',
      transforms: 1,
      derived: matrix ? {} : { transform },
      precoder(subcarriers) {
        if (!matrix) return knownPrecoder(TRANSFORMS[transform](subcarriers), subcarriers, equaliser);
        checkShape(matrix, subcarriers, grid.subcarriers - subcarriers);
        return matrixPrecoder(analyseMatrix(matrix), equaliser);
      },
    };
  },
});
