import mapShader from '../../../shaders/modulation/map.wgsl?raw';
import { rowwise } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import type { Complex, Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import type { BitRow } from '../frame.ts';
import type { Stage } from '../stage.ts';
import type { Constellation } from './constellation.ts';
import { demap, demapOnGpu, type LlrMethod } from './demapper.ts';
import { relabelledOnGpu } from './standard-labels.ts';

export interface Modulation extends Stage<'bits', 'symbols'> {
  readonly constellation: Constellation;
  /** The rotation of each point of a row, where the points do not all have the same constellation. */
  readonly turnAt?: (position: number) => Complex;
  /** Trait: the points are real but for their rotations, which alternate between two axes. */
  readonly realPoints?: boolean;
}

export function mapBits(bits: BitRow, { bitsPerPoint, points }: Constellation): Signal {
  return range(bits.length / bitsPerPoint).map((index) => {
    let label = 0;
    for (let i = 0; i < bitsPerPoint; i++) label = 2 * label + bits[index * bitsPerPoint + i];
    return points[label];
  });
}

export function mapper(constellation: Constellation, llr: LlrMethod): Modulation {
  const { bitsPerPoint, point } = constellation;
  return {
    constellation,
    gpu: (bits, program) => ({
      output: rowwise(
        { row: bits.rows, point: bits.length / bitsPerPoint },
        {
          source: bits,
          constellation: constellation.points,
          from: (word) => wgsl(mapShader, { word, point, BITS: bitsPerPoint }).get('mapped'),
        },
      ),
      receive: (estimate) => relabelledOnGpu(demapOnGpu(program, estimate, constellation, llr), constellation),
    }),
    twin: (rows) => ({
      output: rows.map((bits) => mapBits(bits, constellation)),
      receive: ({ signal, noise }) =>
        signal.map((points, row) =>
          Float64Array.from(points.flatMap((y, k) => demap(y, noise(row, k), constellation, llr))),
        ),
    }),
  };
}
