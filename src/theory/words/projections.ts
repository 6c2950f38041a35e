import { conjugate, fromDb, multiply, phasor, power, scale, ZERO, type Signal } from '../complex.ts';
import { modulo, range } from '../integers.ts';
import { leakage } from '../interference.ts';
import { LOW_BITS, partsOf, runsOf, type WordSpace } from './space.ts';

/** PAR and PICR are each the largest |Σ projection[k]·c[k]|² of a word c, over a set of projections. */
export type Projections = readonly Signal[];

/** Where the digits of a word lie. */
export interface Band {
  readonly frequencies: readonly number[];
  readonly fftSize: number;
  readonly samplesPerSymbol: number;
}

/** Values this close count as equal. float64's own error is a thousand times smaller. */
export const TIE_DB = 1e-9;

/** The power under which a word is strictly below a threshold. Without a threshold, every word is. */
export function limitOf(thresholdDb = Infinity): number {
  return fromDb(thresholdDb - TIE_DB);
}

/** A projection for each sample, from coarse to fine so that a peak is met early. The envelope of BPSK is symmetric. */
export function peakProjections({ frequencies, samplesPerSymbol }: Band, alphabet: number): Projections {
  const centre = (Math.min(...frequencies) + Math.max(...frequencies)) / 2;
  const coarseness = (time: number): number => (time === 0 ? samplesPerSymbol : time & -time);
  return range(alphabet === 2 ? Math.floor(samplesPerSymbol / 2) + 1 : samplesPerSymbol)
    .sort((a, b) => coarseness(b) - coarseness(a))
    .map((time) =>
      frequencies.map((f) =>
        scale(phasor(modulo((f - centre) * time, samplesPerSymbol) / samplesPerSymbol), frequencies.length ** -0.5),
      ),
    );
}

/** A projection for each subcarrier: what the others leak into it, over what is left of its own point. */
export function interferenceProjections({ frequencies, fftSize }: Band, offset: number): Projections {
  const own = leakage(0, offset, fftSize);
  const relative = new Map(
    [...new Set(frequencies.flatMap((to) => frequencies.map((from) => from - to)))].map((distance) => [
      distance,
      distance === 0 ? ZERO : scale(multiply(leakage(distance, offset, fftSize), conjugate(own)), 1 / power(own)),
    ]),
  );
  return frequencies.map((to) => frequencies.map((from) => relative.get(from - to) ?? ZERO));
}

/** What the digits at some positions add to each projection, for each value of those digits: [value][projection][re, im]. */
export function partialSums(projections: Projections, alphabet: number, positions: readonly number[]): Float64Array {
  const size = 2 * projections.length;
  let sums = new Float64Array(size);
  for (const position of positions) {
    const terms = range(alphabet).map((digit) =>
      projections.map((projection) => multiply(projection[position], phasor(digit / alphabet))),
    );
    const longer = new Float64Array(sums.length * alphabet);
    for (let value = 0; value * size < longer.length; value++) {
      const from = Math.floor(value / alphabet) * size;
      terms[value % alphabet].forEach(({ re, im }, projection) => {
        longer[value * size + 2 * projection] = sums[from + 2 * projection] + re;
        longer[value * size + 2 * projection + 1] = sums[from + 2 * projection + 1] + im;
      });
    }
    sums = longer;
  }
  return sums;
}

/** Gives the largest power of a word over the projections, in float64. It stops at the first that reaches `limit`. */
export function largestPower(
  projections: Projections,
  { alphabet, length }: WordSpace,
): (word: bigint | number, limit?: number) => number {
  // Runs of 6 bits, from the last digit back.
  const runs = runsOf(length, 6 / Math.log2(alphabet)).map((run) => run.map((i) => length - 1 - i).reverse());
  const tables = runs.map((positions) => partialSums(projections, alphabet, positions));
  const starts = new Int32Array(runs.length);

  return (word, limit = Infinity) => {
    const [low, high] = partsOf(word);
    for (let run = 0, rest = low; run < runs.length; run++) {
      if (6 * run === LOW_BITS) rest = high;
      const higher = Math.floor(rest / 64);
      starts[run] = (rest - 64 * higher) * 2 * projections.length;
      rest = higher;
    }
    let largest = 0;
    for (let at = 0; at < 2 * projections.length && largest < limit; at += 2) {
      let [re, im] = [0, 0];
      for (let run = 0; run < runs.length; run++) {
        re += tables[run][starts[run] + at];
        im += tables[run][starts[run] + at + 1];
      }
      largest = Math.max(largest, re * re + im * im);
    }
    return largest;
  };
}
