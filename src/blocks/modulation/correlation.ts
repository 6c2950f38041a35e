import { add, multiply, power, scale, scaleSignal, ZERO, type Complex, type Signal } from '../../theory/complex.ts';
import type { CorrelationFactor } from '../../theory/correlation.ts';
import { range } from '../../theory/integers.ts';
import type { BitRow } from '../frame.ts';
import type { Constellation } from './constellation.ts';
import type { Modulation } from './mapper.ts';

// The exact correlation of the points that a linear or affine code chooses.
//
// A point is a weighted sum of parities of its label, each taken as ±1: the Walsh expansion of the constellation.
// A parity of coded bits is a parity of the data, so any two are equal, opposite or uncorrelated. Encoding a few random
// frames shows which. The terms that share one parity of the data make one factor of the correlation matrix.

/** Two uncorrelated parities agree through twice this many frames with a chance of 2^-48. */
const FRAMES_PER_WORD = 24;

/** For each bit of a symbol: its value in the first frame, and in two words, the later frames in which it differs. */
interface Signatures {
  readonly first: BitRow;
  readonly changes: readonly Uint32Array[];
}

/** The terms of the Walsh expansion that are not 0, each with the positions of its bits within a label. */
function walshTerms({ points, bitsPerPoint }: Constellation): { bits: number[]; weight: Complex }[] {
  let weights = points;
  for (let mask = 1; mask < points.length; mask *= 2) {
    const before = weights;
    weights = before.map((own, i) => scale(add(before[i ^ mask], scale(own, i & mask ? -1 : 1)), 0.5));
  }
  return range(points.length)
    .map((mask) => ({
      bits: range(bitsPerPoint).filter((bit) => (mask >> (bitsPerPoint - 1 - bit)) & 1),
      weight: weights[mask],
    }))
    .filter(({ weight }) => power(weight) > 1e-18);
}

function signaturesOf(symbolsOfFrame: (index: number) => readonly BitRow[]): Signatures[] {
  const symbols = symbolsOfFrame(0).map((first) => ({
    first,
    changes: [0, 1].map(() => new Uint32Array(first.length)),
  }));
  for (const frame of range(2 * FRAMES_PER_WORD)) {
    symbolsOfFrame(1 + frame).forEach((bits, symbol) => {
      const { first, changes } = symbols[symbol];
      const words = changes[frame % 2];
      for (let i = 0; i < bits.length; i++) words[i] = (words[i] << 1) | (bits[i] ^ first[i]);
    });
  }
  return symbols;
}

/** The factors of each symbol's correlation matrix in turn, from the bits that go to the mapper in any frame. */
export function* mappedCorrelation(
  { constellation, turnAt }: Modulation,
  symbolsOfFrame: (index: number) => readonly BitRow[],
): Generator<CorrelationFactor[]> {
  const { bitsPerPoint } = constellation;
  const terms = walshTerms(constellation);
  for (const { first, changes } of signaturesOf(symbolsOfFrame)) {
    const factors = new Map<number, { positions: number[]; values: Complex[] }>();
    for (let position = 0; position < first.length / bitsPerPoint; position++) {
      for (const { bits, weight } of terms) {
        const parity = (row: ArrayLike<number>): number =>
          bits.reduce((total, bit) => total ^ row[position * bitsPerPoint + bit], 0);
        const key = parity(changes[0]) * 2 ** FRAMES_PER_WORD + parity(changes[1]);
        const factor = factors.get(key) ?? { positions: [], values: [] };
        factors.set(key, factor);
        if (factor.positions.at(-1) !== position) factor.values[factor.positions.push(position) - 1] = ZERO;
        const last = factor.positions.length - 1;
        factor.values[last] = add(
          factor.values[last],
          scale(turnAt ? multiply(weight, turnAt(position)) : weight, 1 - 2 * parity(first)),
        );
      }
    }
    yield [...factors.values()];
  }
}

/** The size of `sampledCorrelation`'s sample. */
const SAMPLE = { points: 2 ** 16, leastFrames: 8 };

/** Each symbol's correlation factors from a sample of frames, one factor a frame. For biased data, whose parities are not fair. */
export function sampledCorrelation(symbolsOfFrame: (index: number) => readonly Signal[]): CorrelationFactor[][] {
  const first = symbolsOfFrame(0);
  const count = Math.max(SAMPLE.leastFrames, Math.ceil(SAMPLE.points / (first.length * first[0].length)));
  const frames = range(count).map(symbolsOfFrame);
  const positions = range(first[0].length);
  return first.map((_, symbol) =>
    frames.map((frame) => ({ positions, values: scaleSignal(frame[symbol], 1 / Math.sqrt(count)) })),
  );
}
