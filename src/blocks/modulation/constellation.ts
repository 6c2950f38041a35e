import crossShader from '../../../shaders/modulation/cross.wgsl?raw';
import pskShader from '../../../shaders/modulation/psk.wgsl?raw';
import qamShader from '../../../shaders/modulation/qam.wgsl?raw';
import { complexArray, f32, wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { magnitude, add, phasor, power, scaleSignal, type Complex, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';

export type Labelling = 'gray' | 'natural';

/** Bit i of a standard's label is bit `positions[i]` of the Gray label, or its complement. */
export interface Relabelling {
  readonly positions: readonly number[];
  readonly inverted: boolean;
}

/** Points of unit mean power. A label's highest bit is the earliest in time. */
export interface Constellation {
  /** `qam` is square, and `pam` is real. */
  readonly family: 'psk' | 'qam' | 'cross' | 'pam' | 'custom';
  readonly bitsPerPoint: number;
  /** By label. */
  readonly points: Signal;
  /** The constellation that the demapper searches: the real levels of one axis of QAM, or all points of any other. */
  readonly axis: Signal;
  /** Where a standard labels the points otherwise than `axis` does. */
  readonly relabelling?: Relabelling;
  /** `fn(label: u32) -> vec2f` */
  readonly point: Declaration;
}

export function hasConstantModulus({ points }: Constellation): boolean {
  return points.every((point) => Math.abs(power(point) - 1) < 1e-9);
}

export function hasZeroMean({ points }: Constellation): boolean {
  return magnitude(points.reduce(add)) < 1e-6 * points.length;
}

/** Going anticlockwise from +1, point m has the label m, or its Gray code m ⊕ ⌊m/2⌋. */
export function psk(bitsPerPoint: number, labelling: Labelling): Constellation {
  const size = 2 ** bitsPerPoint;
  const points: Complex[] = [];
  for (const m of range(size)) points[labelling === 'gray' ? m ^ (m >> 1) : m] = phasor(m / size);
  const point = wgsl(pskShader, {
    GRAY: labelling === 'gray',
    LOW_BITS: bitsPerPoint - 1,
    TURNS: complexArray(range(bitsPerPoint).map((i) => phasor(2 ** i / size))),
  }).get('point');
  return { family: 'psk', bitsPerPoint, points, axis: points, point };
}

/** With x = 1 − 2b, the level is x0·(4 − x1·(2 − x2)) for three bits, and likewise for other numbers. */
function grayLevel(label: number, bits: number): number {
  if (bits === 0) return 0;
  const half = 2 ** (bits - 1);
  return (label < half ? 1 : -1) * (half - grayLevel(label % half, bits - 1));
}

/** The first half of a label chooses the real part, and the second the imaginary part. */
export function qam(bitsPerPoint: number, labelling: Labelling): Constellation {
  const axisBits = bitsPerPoint / 2;
  const side = 2 ** axisBits;
  const scale = Math.sqrt(3 / (2 * (side ** 2 - 1)));
  const level = (label: number): number => (labelling === 'gray' ? grayLevel(label, axisBits) : side - 1 - 2 * label);
  const points = range(side ** 2).map((label) => ({
    re: scale * level(label >> axisBits),
    im: scale * level(label % side),
  }));
  const point = wgsl(qamShader, { GRAY: labelling === 'gray', AXIS_BITS: axisBits, SCALE: f32(scale) }).get('point');
  const axis = range(side).map((label) => ({ re: scale * level(label), im: 0 }));
  return { family: 'qam', bitsPerPoint, points, axis, point };
}

/** One axis of square QAM, at unit power. */
export function pam(bitsPerPoint: number, labelling: Labelling): Constellation {
  const points = scaleSignal(qam(2 * bitsPerPoint, labelling).axis, Math.SQRT2);
  const scale = Math.min(...points.map(magnitude));
  const externals = { GRAY: labelling === 'gray', AXIS_BITS: bitsPerPoint, SCALE: f32(scale) };
  return { family: 'pam', bitsPerPoint, points, axis: points, point: wgsl(qamShader, externals).get('realPoint') };
}

/**
 * A rectangle of Gray-coded points, twice as wide as high, whose outer columns are moved above and below it (J. G. Smith,
 * "Odd-bit quadrature amplitude-shift keying", 1975). The first bits of a label choose the column.
 */
export function cross(bitsPerPoint: number): Constellation {
  const rowBits = (bitsPerPoint - 1) / 2;
  const corner = 2 ** (rowBits - 1);
  const scale = Math.sqrt(3 / (2 * ((31 / 32) * 2 ** bitsPerPoint - 1)));
  const points = range(2 ** bitsPerPoint).map((label) => {
    const [re, im] = [grayLevel(label >> rowBits, rowBits + 1), grayLevel(label % 2 ** rowBits, rowBits)];
    const [x, y] = [Math.abs(re), Math.abs(im)];
    const moved = y > corner ? [x - 2 * corner, 4 * corner - y] : [4 * corner - x, y + 2 * corner];
    const [across, up] = x > 3 * corner ? moved : [x, y];
    return { re: scale * Math.sign(re) * across, im: scale * Math.sign(im) * up };
  });
  const levelOf = (AXIS_BITS: number): Declaration => wgsl(qamShader, { GRAY: true, AXIS_BITS }).get('level');
  const point = wgsl(crossShader, {
    columnLevel: levelOf(rowBits + 1),
    rowLevel: levelOf(rowBits),
    ROW_BITS: rowBits,
    CORNER: f32(corner),
    SCALE: f32(scale),
  }).get('point');
  return { family: 'cross', bitsPerPoint, points, axis: points, point };
}
