import { z } from 'zod';
import { scale, ZERO } from '../../theory/complex.ts';
import { dft } from '../../theory/dft.ts';
import { range, sum } from '../../theory/integers.ts';
import { meanPowers, quantileOf } from '../../theory/spectra.ts';

// A link's filters and interpolators are sized before anything runs on the GPU, so the first pass over a recording also
// finds its band, from a few of its strongest segments.

const [SEGMENT, SEGMENTS] = [1024, 64];
/** The power of a segment is judged from every so many of its values. */
const STRIDE = 17;

export const occupiedBandField = z.strictObject({ low: z.number(), high: z.number(), centre: z.number() });

/** In cycles a sample: the edges that leave 0.5% of the power on each side, and the middle of those that leave 2.5%. */
export type OccupiedBand = z.output<typeof occupiedBandField>;

/** Keeps the strongest segments of a signal that is given as I, Q, I, Q, …, so that silence between bursts plays no part. */
export class BandFinder {
  private kept: { values: Float32Array; energy: number }[] = [];
  /** The start of a segment that the next chunk completes. */
  private rest = new Float32Array();

  add(chunk: Float32Array): void {
    const lacking = 2 * SEGMENT - this.rest.length;
    const first = Float32Array.from([...this.rest, ...chunk.subarray(0, lacking)]);
    this.rest = first;
    if (first.length < 2 * SEGMENT) return;
    this.offer(first);
    let from = lacking;
    for (; from + 2 * SEGMENT <= chunk.length; from += 2 * SEGMENT)
      this.offer(chunk.subarray(from, from + 2 * SEGMENT));
    this.rest = chunk.slice(from);
  }

  private offer(values: Float32Array): void {
    let energy = 0;
    for (let i = 0; i < values.length; i += STRIDE) energy += values[i] * values[i];
    if (this.kept.length === SEGMENTS && energy <= this.kept[SEGMENTS - 1].energy) return;
    this.kept = [...this.kept, { values: values.slice(), energy }]
      .sort((a, b) => b.energy - a.energy)
      .slice(0, SEGMENTS);
  }

  /** The occupied band, by Welch's method with a Hann window. A signal whose segments are all silent is taken to fill the sample rate. */
  band(): OccupiedBand {
    const segments = this.kept.length > 0 ? this.kept.map(({ values }) => values) : [this.rest];
    const spectra = segments.map((values) => {
      const window = (n: number): number => Math.sin((2 * Math.PI * n) / values.length) ** 2;
      return dft(
        range(SEGMENT).map((n) =>
          2 * n < values.length ? scale({ re: values[2 * n], im: values[2 * n + 1] }, window(n)) : ZERO,
        ),
      );
    });
    const densities = meanPowers(spectra);
    if (!(sum(densities) > 0)) return { low: -0.5, high: 0.5, centre: 0 };
    const at = (share: number): number => (quantileOf(densities, share) - 0.5) / SEGMENT - 0.5;
    return { low: at(0.005), high: at(0.995), centre: (at(0.025) + at(0.975)) / 2 };
  }
}
