import shader from '../../../../shaders/reduction/precoding.wgsl?raw';
import { rowAxes } from '../../../gpu/graph/axes.ts';
import { computed, pointwise, valueBuffer } from '../../../gpu/graph/values.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { conjugate, power, scale, scaleSignal } from '../../../theory/complex.ts';
import { sum } from '../../../theory/integers.ts';
import { lazy } from '../../../theory/lazy.ts';
import { applied, transpose, type ComplexMatrix } from '../../../theory/matrices.ts';
import { chain, estimateOf, type Stage } from '../../stage.ts';
import type { Precoder } from '../../waveform/precoder.ts';
import { spreading, type Equaliser, type PointTransform } from '../../waveform/spreading.ts';
import type { AnalysedMatrix, Modes } from './modes.ts';

// A precoder from the user's own matrix.

/** The side of the square of the product that an invocation holds in registers. */
const TILE = 6;

function multiplied(matrix: ComplexMatrix): PointTransform['gpu']['forward'] {
  const entries = lazy(() => transpose(matrix).flat());
  const STRIDE = Math.ceil(matrix.length / TILE);
  return (rows, program) => {
    const { sink, values } = valueBuffer(program, { ...rowAxes(rows), output: matrix.length });
    const kernel = wgsl(shader, {
      points: rows,
      entries: program.complexTable(entries()),
      keep: sink.consume,
      LENGTH: rows.length,
      OUTPUTS: matrix.length,
      STRIDE,
      TILE,
    });
    program.each('matrix', kernel.get('multiplyRows'), rows.rows, STRIDE);
    return values;
  };
}

/** From the coefficients of the eigenmodes, each times its eigenvalue and in white noise, to the points: by least squares, or by MMSE. */
function fromModes({ eigenvalues, vectors }: Modes, equaliser: Equaliser): Stage<'symbols', 'symbols'> {
  const [synthesis, mmse] = [transpose(vectors), equaliser === 'mmse'];
  // A point's real and imaginary parts each have a share of 1 in the modes.
  const shares = synthesis.map((row) => row.map((value) => power(value) / 2));
  return {
    gpu: (output, program) => ({
      output,
      receive({ signal, noise: before }) {
        const modes = program.complexTable(
          shares.flatMap((row) => row.map((im, mode) => ({ re: eigenvalues[mode], im }))),
        );
        const shared = { modes, before, MODES: eigenvalues.length, MMSE: mmse };
        const points = multiplied(synthesis)(pointwise(signal, [shader, 'weightedMode'], shared), program);
        const quality = wgsl(shader, shared).get('quality');
        const qualities = computed(points.axes, quality);
        return estimateOf(
          pointwise(points, [shader, 'unbiased'], { qualities }),
          wgsl(shader, { qualities }).get('noise'),
        );
      },
    }),
    twin: (output) => ({
      output,
      receive({ signal, noise }) {
        const gains = signal.map((_, row) => eigenvalues.map((value) => 1 / (value + (mmse ? noise(row, 0) : 0))));
        const over = (row: number, point: number, of: (mode: number) => number): number =>
          sum(shares[point].map((share, mode) => share * gains[row][mode] * of(mode)));
        const kept = (row: number, point: number): number => over(row, point, (mode) => eigenvalues[mode]);
        return {
          signal: signal.map((amounts, row) =>
            applied(
              synthesis,
              amounts.map(({ re }, mode) => ({ re: re * gains[row][mode], im: 0 })),
            ).map((x, point) => scale(x, 1 / kept(row, point))),
          ),
          noise: (row, point) => (noise(row, 0) * over(row, point, () => 1)) / kept(row, point),
        };
      },
    }),
  };
}

export function matrixPrecoder({ rows, adjoint, modes }: AnalysedMatrix, equaliser: Equaliser): Precoder {
  // Going from the outputs straight to the modes keeps f32's rounding from growing with the square of the condition number.
  const back = lazy(
    () =>
      modes?.vectors.map((vector) => scaleSignal(applied(rows, vector), adjoint.length / rows.length).map(conjugate)) ??
      adjoint,
  );
  const [forward, backOnGpu] = [multiplied(rows), lazy(() => multiplied(back()))];
  const transform: PointTransform = {
    points: adjoint.length,
    outputs: rows.length,
    gpu: { forward, adjoint: (outputs, program) => backOnGpu()(outputs, program) },
    twin: { forward: (points) => applied(rows, points), adjoint: (outputs) => applied(back(), outputs) },
  };
  const spread = spreading(transform, equaliser);
  return {
    ...spread,
    ...(modes && chain<'symbols', 'symbols', 'symbols'>(fromModes(modes, equaliser), spread)),
    column: (point) => rows.map((row) => row[point]),
    oblique: modes !== undefined,
  };
}
