import shader from '../../../../shaders/coding/points/copies.wgsl?raw';
import { computed, pointwise } from '../../../gpu/graph/values.ts';
import { f32, wgsl } from '../../../gpu/wgsl.ts';
import { refuse } from '../../../options/errors.ts';
import { nearest } from '../../../options/phrases.ts';
import { add, scale, ZERO } from '../../../theory/complex.ts';
import type { CorrelationFactor } from '../../../theory/correlation.ts';
import { neighbours, range, sum } from '../../../theory/integers.ts';
import { chain, estimateOf, type Stage } from '../../stage.ts';
import type { Code, CodeContext } from '../code.ts';
import { plainCodec } from '../uncoded.ts';

function signsOf(count: number, negateLast: boolean): number[] {
  return range(count).map((copy) => (negateLast && copy === count - 1 ? -1 : 1));
}

/** The correlation of `points` that are copies of uncorrelated ones. */
export function copiedCorrelation(points: number, count: number, negateLast: boolean): CorrelationFactor[] {
  const values = signsOf(count, negateLast).map((re) => ({ re, im: 0 }));
  return range(points / count).map((k) => ({ positions: range(count).map((copy) => count * k + copy), values }));
}

/**
 * Sends each point on neighbouring subcarriers, and combines them by maximal ratio. With two copies, the last
 * negated, this is the (a, −a) of Zhao and Häggman, whose interference under a frequency offset nearly cancels.
 */
export function copies(count: number, negateLast: boolean): Stage<'symbols', 'symbols'> {
  const signs = signsOf(count, negateLast);
  const externals = { COPIES: count, LAST_SIGN: f32(signs[count - 1]) };
  return {
    gpu: (points) => ({
      output: pointwise(points, [shader, 'repeated'], externals, { point: count * points.length }),
      receive({ signal, noise }) {
        const combiner = wgsl(shader, { ...externals, input: signal, before: noise });
        return estimateOf(computed(points.axes, combiner.get('load')), combiner.get('noise'));
      },
    }),
    twin: (rows) => ({
      output: rows.map((points) => points.flatMap((point) => signs.map((sign) => scale(point, sign)))),
      receive({ signal, noise }) {
        const combined = (row: number, k: number): number =>
          1 / sum(signs.map((_, i) => 1 / noise(row, count * k + i)));
        const weighed = (row: number, k: number) => (sign: number, i: number) =>
          scale(signal[row][count * k + i], (sign * combined(row, k)) / noise(row, count * k + i));
        return {
          signal: rows.map((points, row) => points.map((_, k) => signs.map(weighed(row, k)).reduce(add, ZERO))),
          noise: combined,
        };
      },
    }),
  };
}

export function pointRepetition(count: number, negateLast: boolean, { symbolBits, modulation }: CodeContext): Code {
  const { bitsPerPoint } = modulation.constellation;
  const points = symbolBits / bitsPerPoint;
  if (points % count !== 0) {
    const counts = neighbours(count, 2, points, (other) => points % other === 0);
    refuse('repetitions', `${count} does not divide the ${points} points of a symbol. ${nearest(counts)}`);
  }
  const name =
    count === 2 && negateLast ? 'Repetition (a, −a)' : `${negateLast ? 'Modified p' : 'P'}oint repetition ×${count}`;
  const sizes = { dataBits: symbolBits / count, codedBits: symbolBits };
  const plain = plainCodec(sizes.dataBits);
  const stage = chain(chain<'data', 'bits', 'symbols'>(plain, modulation), copies(count, negateLast));
  return {
    ...sizes,
    name,
    wordBits: count * bitsPerPoint,
    facts: () => ({
      name,
      ...sizes,
      minimumDistance: count,
      decoder: 'Maximal-ratio combining',
      complexity: count / bitsPerPoint,
    }),
    codec: () => ({
      ...plain,
      ...stage,
      makes: 'symbols',
      correlation: () => copiedCorrelation(points, count, negateLast),
    }),
  };
}
