import { conjugate, fromDb, multiply, phasor, power, scale, ZERO, type Signal } from '../complex.ts';
import { modulo, range } from '../integers.ts';
import { leakage } from '../interference.ts';
import { LOW_BITS, partsOf, runsOf, type WordSpace } from './space.ts';

/** PAR and PICR are each the largest |Σ probe[k]·c[k]|² of a word c, over a set of probes. */
export type Probes = readonly Signal[];

/** Where the digits of a word lie. */
export interface Band {
  readonly frequencies: readonly number[];
  readonly fftSize: number;
  readonly points: number;
}

/** Values this close count as equal. float64's own error is a thousand times smaller. */
export const TIE_DB = 1e-9;

/** The power under which a word is strictly below a threshold. Without a threshold, every word is. */
export function limitOf(thresholdDb = Infinity): number {
  return fromDb(thresholdDb - TIE_DB);
}

/** A probe for each sample, from coarse to fine so that a peak is met early. The envelope of BPSK is symmetric. */
export function peakProbes({ frequencies, points }: Band, alphabet: number): Probes {
  const centre = (Math.min(...frequencies) + Math.max(...frequencies)) / 2;
  const coarseness = (time: number): number => (time === 0 ? points : time & -time);
  return range(alphabet === 2 ? Math.floor(points / 2) + 1 : points)
    .sort((a, b) => coarseness(b) - coarseness(a))
    .map((time) =>
      frequencies.map((f) => scale(phasor(modulo((f - centre) * time, points) / points), frequencies.length ** -0.5)),
    );
}

/** A probe for each subcarrier: what the others leak into it, over what is left of its own point. */
export function interferenceProbes({ frequencies, fftSize }: Band, offset: number): Probes {
  const own = leakage(0, offset, fftSize);
  const relative = new Map(
    [...new Set(frequencies.flatMap((to) => frequencies.map((from) => from - to)))].map((distance) => [
      distance,
      distance === 0 ? ZERO : scale(multiply(leakage(distance, offset, fftSize), conjugate(own)), 1 / power(own)),
    ]),
  );
  return frequencies.map((to) => frequencies.map((from) => relative.get(from - to) ?? ZERO));
}

/** What the digits at some places add to each probe, for each value of those digits: [value][probe][re, im]. */
export function partialSums(probes: Probes, alphabet: number, places: readonly number[]): Float64Array {
  const size = 2 * probes.length;
  let sums = new Float64Array(size);
  for (const place of places) {
    const terms = range(alphabet).map((digit) =>
      probes.map((probe) => multiply(probe[place], phasor(digit / alphabet))),
    );
    const longer = new Float64Array(sums.length * alphabet);
    for (let value = 0; value * size < longer.length; value++) {
      const from = Math.floor(value / alphabet) * size;
      terms[value % alphabet].forEach(({ re, im }, probe) => {
        longer[value * size + 2 * probe] = sums[from + 2 * probe] + re;
        longer[value * size + 2 * probe + 1] = sums[from + 2 * probe + 1] + im;
      });
    }
    sums = longer;
  }
  return sums;
}

/** Gives the largest power of a word over the probes, in float64. It stops at the first that reaches `limit`. */
export function largestPower(
  probes: Probes,
  { alphabet, length }: WordSpace,
): (word: bigint | number, limit?: number) => number {
  // Runs of 6 bits, from the last digit back.
  const runs = runsOf(length, 6 / Math.log2(alphabet)).map((run) => run.map((i) => length - 1 - i).reverse());
  const tables = runs.map((places) => partialSums(probes, alphabet, places));
  const starts = new Int32Array(runs.length);

  return (word, limit = Infinity) => {
    const [low, high] = partsOf(word);
    for (let run = 0, rest = low; run < runs.length; run++) {
      if (6 * run === LOW_BITS) rest = high;
      const higher = Math.floor(rest / 64);
      starts[run] = (rest - 64 * higher) * 2 * probes.length;
      rest = higher;
    }
    let largest = 0;
    for (let at = 0; at < 2 * probes.length && largest < limit; at += 2) {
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
