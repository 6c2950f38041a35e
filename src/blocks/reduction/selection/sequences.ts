import shader from '../../../../shaders/reduction/sequences.wgsl?raw';
import type { Program } from '../../../gpu/program.ts';
import { type Externals, wgsl } from '../../../gpu/wgsl.ts';
import { complexMatrix, writtenComplex, type WrittenMatrix, complexOf } from '../../../options/arrays.ts';
import { refuse } from '../../../options/errors.ts';
import { quote } from '../../../options/phrases.ts';
import { type Signal, meanPower, power, scaleSignal, magnitude } from '../../../theory/complex.ts';
import type { Layout } from '../../waveform/layout.ts';
import type { ReductionContext } from '../reduction.ts';
import { nearestAxis } from '../side-information.ts';
import type { Candidates } from './select.ts';

// The user's own sequences for SLM.

export const MAX_CANDIDATES = 1024;
/** Files of single precision, or of a few decimals, hold a value to about this. */
const TOLERANCE = 1e-4;

export const sequencesOption = complexMatrix(2 ** 20)
  .optional()
  .describe(
    'Your own sequences in place of random ones: a row for each candidate, with a number or [re, im] for each data subcarrier. The command reads them with --sequences-from',
  );

export interface Sequences {
  readonly candidates: Candidates;
  /** Where every value is 1, j, −1 or −j: the quarter turns of a candidate on a data subcarrier. */
  readonly quarterTurns?: (candidate: number, point: number) => number;
  readonly check: (layout: Layout) => void;
}

function checkValues(rows: readonly Signal[]): void {
  if (rows.length > MAX_CANDIDATES)
    refuse('sequences', `${rows.length} rows are too many candidates. Use at most ${MAX_CANDIDATES}, each a row.`);
  const seen = new Map<string, number>();
  rows.forEach((row, i) => {
    const least = TOLERANCE ** 2 * meanPower(row);
    const zero = row.findIndex((value) => power(value) <= least);
    if (zero >= 0)
      refuse(
        `sequences[${i}][${zero}]`,
        `${quote(writtenComplex(row[zero]))} would lose that subcarrier's data. Give factors such as 1 and −1, not bits or angles.`,
      );
    const key = JSON.stringify(row);
    if (seen.has(key)) refuse(`sequences[${i}]`, `this row is the same as row ${seen.get(key)}. Remove one.`);
    seen.set(key, i);
  });
}

/** A row may have a value for each data subcarrier, or for each one in use; values without data are then ignored. */
export function sequencesOf(written: WrittenMatrix, { grid, dataSubcarriers }: ReductionContext): Sequences {
  const rows = written.map((row) => row.map(complexOf));
  checkValues(rows);
  const scaled = rows.map((row) => scaleSignal(row, meanPower(row) ** -0.5));
  const [{ length }] = scaled;
  const onlyTurns = scaled.every((row) => row.every((value) => Math.abs(magnitude(value) - 1) < TOLERANCE));
  const twin: Candidates['twin'] = (candidate, point) =>
    scaled[candidate][length === grid.subcarriers ? dataSubcarriers()[point] : point];
  const tables = (program: Program): Externals =>
    program.once(scaled, () => ({
      POINTS: dataSubcarriers().length,
      positions: program.wordTable(dataSubcarriers()),
      factors: program.complexTable(
        scaled.flatMap((_, candidate) => dataSubcarriers().map((_, point) => twin(candidate, point))),
      ),
    }));
  const onAxes = onlyTurns && scaled.every((row) => row.every(({ re, im }) => Math.abs(re * im) < TOLERANCE));
  return {
    candidates: {
      count: rows.length,
      onlyTurns,
      twin,
      gpu: (direction, input, program) => wgsl(shader, { ...tables(program), input }).get(direction),
      noiseOnGpu: (before, program) => wgsl(shader, { ...tables(program), before }).get('noise'),
    },
    quarterTurns: onAxes ? (candidate, point) => nearestAxis(twin(candidate, point)) : undefined,
    check({ positions }) {
      if (length === positions.length || length === grid.subcarriers) return;
      const turned =
        rows.length === positions.length
          ? 'Transpose the matrix, so that each candidate is a row'
          : `Give ${positions.length}, one for each data subcarrier`;
      refuse('sequences', `each of the ${rows.length} rows has ${length} values. ${turned}.`);
    },
  };
}
