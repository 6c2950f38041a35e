// Figures of a spectrum that is given as densities in equally spaced bands.

import { power, type Signal } from './complex.ts';
import { range, sum } from './integers.ts';

/** The bands, and the part of one, that hold the first share of the total. */
export function quantileOf(densities: readonly number[], share: number): number {
  let [left, band] = [share * sum(densities), 0];
  while (band < densities.length - 1 && densities[band] < left) left -= densities[band++];
  return band + left / densities[band];
}

/** The sum of the densities within a width about a centre. A band on an edge counts by its share. */
export function bandPower(
  frequencies: readonly number[],
  density: (band: number) => number,
  centre: number,
  width: number,
): number {
  const step = frequencies[1] - frequencies[0];
  const [from, to] = [-1, 1].map((side) => (centre + (side * width) / 2 - frequencies[0]) / step + 0.5);
  let total = 0;
  for (let band = Math.max(0, Math.floor(from)); band < Math.min(to, frequencies.length); band++)
    total += (Math.min(band + 1, to) - Math.max(band, from)) * density(band);
  return total;
}

/** The mean over some spectra of each bin's power, from the lowest frequency. */
export function meanPowers(spectra: readonly Signal[]): number[] {
  const [{ length }] = spectra;
  return range(length).map(
    (position) => sum(spectra.map((bins) => power(bins[(position + length / 2) % length]))) / spectra.length,
  );
}
