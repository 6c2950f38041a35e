import shader from '../../../shaders/waveform/extension.wgsl?raw';
import { pointwise } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { add, scale, ZERO } from '../../theory/complex.ts';
import { modulo, range, sum } from '../../theory/integers.ts';
import { chain, estimateOf, type Stage } from '../stage.ts';
import { carrying, type Layout } from './layout.ts';

/**
 * Frequency-domain spectral shaping: the k-th of B data subcarriers carries window[k]·X[(k + shift) mod points], where X is
 * the output of a DFT. With fewer points than subcarriers the spectrum is extended, and with more it is truncated.
 */
export interface Shaping {
  readonly points: number;
  readonly shift: number;
  /** The weight of each data subcarrier, at any scale. */
  readonly window: readonly number[];
  /** The receiver is not told the window, and finds it as a part of the channel. */
  readonly transparent?: boolean;
}

/** The amplitude that each output of the DFT has over all its copies. It is 0 for one that is not sent. */
export function outputAmplitudes({ points, shift, window }: Shaping): number[] {
  const powers = new Array<number>(points).fill(0);
  window.forEach((weight, k) => (powers[(k + shift) % points] += weight ** 2));
  return powers.map(Math.sqrt);
}

/** The part of a shaping that is a weight on each output of the DFT. Nothing where all have the same. */
export function outputWeights(shaping: Shaping): number[] | undefined {
  const amplitudes = outputAmplitudes(shaping);
  return amplitudes.some((amplitude) => Math.abs(amplitude / amplitudes[0] - 1) > 1e-12) ? amplitudes : undefined;
}

/** Shares each weighted output among its copies. The receiver combines them by maximal ratio. */
function extension(shaping: Shaping): Stage<'symbols', 'symbols'> {
  const { points, shift, window } = shaping;
  const [subcarriers, amplitudes] = [window.length, outputAmplitudes(shaping)];
  const outputOn = (subcarrier: number): number => (subcarrier + shift) % points;
  const gains = window.map(
    (weight, k) => weight && (Math.sqrt(subcarriers / points) * weight) / amplitudes[outputOn(k)],
  );
  const copies = range(points).map((): number[] => []);
  for (const subcarrier of range(subcarriers)) copies[outputOn(subcarrier)].push(subcarrier);
  return {
    gpu(outputs, program) {
      const table = program.complexTable(gains.map((re) => ({ re, im: 0 })));
      const sizes = { POINTS: points, SUBCARRIERS: subcarriers, SHIFT: shift, gains: table };
      return {
        output: pointwise(outputs, [shader, 'extended'], sizes, { subcarrier: subcarriers }),
        receive: ({ signal, noise: before }) =>
          estimateOf(
            pointwise(signal, [shader, 'combined'], { ...sizes, before }, { output: points }),
            wgsl(shader, { ...sizes, before }).get('combinedNoise'),
          ),
      };
    },
    twin: (rows) => ({
      output: rows.map((row) => gains.map((gain, subcarrier) => scale(row[outputOn(subcarrier)], gain))),
      receive({ signal, noise }) {
        const weight = (row: number, copy: number): number => gains[copy] / (noise(row, copy) + 1e-30);
        const variance = (row: number, k: number): number =>
          1 / (sum(copies[k].map((copy) => weight(row, copy) * gains[copy])) || 1);
        return {
          signal: signal.map((y, row) =>
            copies.map((own, k) =>
              own.map((copy) => scale(y[copy], weight(row, copy) * variance(row, k))).reduce(add, ZERO),
            ),
          ),
          noise: variance,
        };
      },
    }),
  };
}

/** A layout that takes the weighted outputs of a shaping's DFT, in place of a value for each data subcarrier. */
export function withExtension(layout: Layout, shaping: Shaping | undefined): Layout {
  if (
    !shaping ||
    (shaping.points === layout.dataPoints && shaping.shift === 0 && shaping.window.every((weight) => weight > 0))
  )
    return layout;
  return {
    ...carrying(layout, shaping.points),
    ...chain<'symbols', 'symbols', 'symbols'>(extension(shaping), layout),
  };
}

/** The mirror output (A/2 − k) mod A. Real points on alternating axes have X[k] = c·X*[mirror]. */
export function mirrorOf(output: number, points: number): number {
  return modulo(points / 2 - output, points);
}
