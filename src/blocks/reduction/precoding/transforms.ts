import shader from '../../../../shaders/reduction/precoding.wgsl?raw';
import { lastAxis } from '../../../gpu/graph/axes.ts';
import { inverseTransform } from '../../../gpu/graph/transforms.ts';
import { pointwise, times, valueBuffer } from '../../../gpu/graph/values.ts';
import { wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { conjugate, phasor, scale, ZERO, type Complex, type Signal } from '../../../theory/complex.ts';
import { countOnes, range } from '../../../theory/integers.ts';
import { sumOfProducts } from '../../../theory/matrices.ts';
import type { Precoder } from '../../waveform/precoder.ts';
import { fourier, spreading, type Equaliser, type PointTransform } from '../../waveform/spreading.ts';

// Unitary transforms that have a fast algorithm. The twin of each is its matrix, entry by entry.

/** The points that an invocation of the Walsh–Hadamard transform holds. */
const HADAMARD_RADIX = 16;

export interface KnownTransform {
  /** Row k, column n. */
  readonly entry: (k: number, n: number) => Complex;
  readonly gpu: PointTransform['gpu'];
}

type Factor = (index: number) => Complex;

/** y[k] = direct[k]·G[k] + mirrored[k]·G[(mirror − k) mod length], with G the inverse DFT, of `length` points, of before[n]·x[n]. */
interface ByFft {
  readonly length: number;
  readonly mirror?: number;
  readonly before?: Factor;
  readonly direct?: Factor;
  readonly mirrored?: Factor;
}

function byFft({
  length,
  mirror = 0,
  before,
  direct = () => ZERO,
  mirrored = () => ZERO,
}: ByFft): PointTransform['gpu']['forward'] {
  return (rows, program) => {
    const factors = (of: Factor): Signal => range(rows.length).map((index) => of(index));
    const values = inverseTransform(before ? times(program, rows, factors(before)) : rows, length);
    const tables = { direct: program.complexTable(factors(direct)), mirrored: program.complexTable(factors(mirrored)) };
    return pointwise(values, [shader, 'combined'], { ...tables, LENGTH: length, MIRROR: mirror }, lastAxis(rows));
  };
}

function walshHadamard(size: number): KnownTransform {
  if (!Number.isInteger(Math.log2(size)))
    refuse(
      'transform',
      `"walsh-hadamard" takes a power of 2, and there are ${size} data subcarriers. Use ${2 ** Math.round(Math.log2(size))} of them, or another transform.`,
    );
  const fast: PointTransform['gpu']['forward'] = (rows, program) => {
    let done = rows;
    for (let STRIDE = 1; STRIDE < size; STRIDE *= HADAMARD_RADIX) {
      const [RADIX, { sink, values }] = [Math.min(HADAMARD_RADIX, size / STRIDE), valueBuffer(program, rows.axes)];
      const pass = wgsl(shader, {
        RADIX,
        STRIDE,
        STAGES: Math.log2(RADIX),
        input: done,
        keep: sink.consume,
      });
      program.each('hadamard', pass.get('hadamardPass'), rows.rows, size / RADIX);
      done = values;
    }
    return done;
  };
  return {
    entry: (k, n) => ({ re: (1 - 2 * (countOnes(k & n) % 2)) / Math.sqrt(size), im: 0 }),
    gpu: { forward: fast, adjoint: fast },
  };
}

/** The orthonormal DCT-II. */
function dct(size: number): KnownTransform {
  const amplitude = (k: number): number => Math.sqrt((k > 0 ? 2 : 1) / size);
  const turn = (sign: number) => (k: number) => scale(phasor((sign * k) / (4 * size)), amplitude(k) / 2);
  const [length, one] = [2 * size, (): Complex => ({ re: 1, im: 0 })];
  return {
    entry: (k, n) => ({ re: amplitude(k) * Math.cos((Math.PI * (2 * n + 1) * k) / length), im: 0 }),
    gpu: {
      forward: byFft({ length, direct: turn(1), mirrored: turn(-1) }),
      adjoint: byFft({ length, mirror: length - 1, before: turn(1), direct: one, mirrored: one }),
    },
  };
}

function hartley(size: number): KnownTransform {
  const half = 0.5 / Math.sqrt(size);
  const fast = byFft({
    length: size,
    direct: () => ({ re: half, im: -half }),
    mirrored: () => ({ re: half, im: half }),
  });
  const entry = (k: number, n: number): Complex => {
    const { re, im } = phasor(((k * n) % size) / size);
    return { re: (re + im) / Math.sqrt(size), im: 0 };
  };
  return { entry, gpu: { forward: fast, adjoint: fast } };
}

/** A Zadoff–Chu sequence of N² values, laid row by row. That is an inverse DFT between two chirps. */
function zadoffChu(size: number): KnownTransform {
  const odd = size % 2;
  const ofColumn = (n: number): Complex => phasor((n * (n + odd)) / (2 * size ** 2));
  const ofRow = (k: number): Complex => scale(phasor(k / 2 + (odd * k) / (2 * size)), size ** -0.5);
  return {
    entry: (k, n) => scale(phasor((((k * size + n) / size) * ((k * size + n + odd) / size)) / 2), size ** -0.5),
    gpu: {
      forward: byFft({ length: size, before: ofColumn, direct: ofRow }),
      adjoint: byFft({ length: size, before: (k) => conjugate(ofRow(k)), mirrored: (n) => conjugate(ofColumn(n)) }),
    },
  };
}

function dftOf(size: number): KnownTransform {
  return { entry: (k, n) => scale(phasor(-((k * n) % size) / size), size ** -0.5), gpu: fourier(size).gpu };
}

export const TRANSFORMS = { 'walsh-hadamard': walshHadamard, dct, hartley, 'zadoff-chu': zadoffChu, dft: dftOf };

export function knownPrecoder({ entry, gpu }: KnownTransform, size: number, equaliser: Equaliser): Precoder {
  const column = (n: number): Signal => range(size).map((k) => entry(k, n));
  const twin: PointTransform['twin'] = {
    forward: (points) =>
      range(size).map((k) =>
        sumOfProducts(
          range(size).map((n) => entry(k, n)),
          points,
        ),
      ),
    adjoint: (outputs) => range(size).map((n) => sumOfProducts(column(n).map(conjugate), outputs)),
  };
  return { ...spreading({ points: size, outputs: size, gpu, twin }, equaliser), column };
}
