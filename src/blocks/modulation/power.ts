import scaleNoiseShader from '../../../shaders/common/scale-noise.wgsl?raw';
import { scaled } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { power, scaleSignal } from '../../theory/complex.ts';
import { countOnes, range, sum } from '../../theory/integers.ts';
import { passThrough, type BitRow, type Stage } from '../stage.ts';
import type { Constellation } from './constellation.ts';

/** A parity that is random stays the same through this many frames with a chance of 2^-47. */
const PROBES = 48;

/**
 * The exact mean power of points chosen by the bits of a linear or affine code. Repeated bits may pick only the
 * corners of QAM, for one. |point|² is a weighted sum of parities of the label, and each parity of such bits is
 * either constant or unbiased; a few frames show which.
 */
export function codedPower(
  { points, bitsPerPoint }: Constellation,
  bitsOfFrame: (index: number) => readonly BitRow[],
): number {
  const sign = (word: number): number => 1 - 2 * (countOnes(word) & 1);
  const terms = range(points.length)
    .map((mask) => ({
      mask,
      weight: sum(points.map((point, label) => power(point) * sign(label & mask))) / points.length,
    }))
    .filter(({ mask, weight }) => mask > 0 && Math.abs(weight) > 1e-9);
  if (terms.length === 0) return 1;

  const labels = range(PROBES).map((index) =>
    bitsOfFrame(index).flatMap((row) =>
      range(row.length / bitsPerPoint).map((k) =>
        row.subarray(k * bitsPerPoint, (k + 1) * bitsPerPoint).reduce((a, b) => 2 * a + b),
      ),
    ),
  );
  const excess = labels[0].map((first, k) =>
    sum(
      terms.map(({ mask, weight }) =>
        labels.every((other) => sign((other[k] ^ first) & mask) > 0) ? weight * sign(first & mask) : 0,
      ),
    ),
  );
  return 1 + sum(excess) / excess.length;
}

/** Brings points of a given mean power to 1. */
export function normaliser(meanPower: number): Stage<'symbols', 'symbols'> {
  if (Math.abs(meanPower - 1) < 1e-9) return passThrough();
  const amplitude = Math.sqrt(meanPower);
  return {
    gpu: (points) => ({
      output: scaled(points, 1 / amplitude),
      receive: ({ signal, noise }) => ({
        signal: scaled(signal, amplitude),
        noise: wgsl(scaleNoiseShader, { before: noise, SCALE: f32(amplitude) }).get('noise'),
      }),
    }),
    twin: (rows) => ({
      output: rows.map((row) => scaleSignal(row, 1 / amplitude)),
      receive: ({ signal, noise }) => ({
        signal: signal.map((row) => scaleSignal(row, amplitude)),
        noise: (row, k) => noise(row, k) * meanPower,
      }),
    }),
  };
}
