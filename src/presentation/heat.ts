import { interpolateViridis } from 'd3-scale-chromatic';
import { range } from '../theory/integers.ts';
import { colour, type HeatMap } from './figure.ts';

/** Viridis, in bands of 0.05, so that the edges between them are contours. It also rises steadily in greyscale. */
export const SHADES = range(20).map((band) => interpolateViridis(band / 19));

export type Patch = Readonly<Record<'left' | 'right' | 'bottom' | 'top', number>> & { readonly fill: string };

export function halfStep(centres: readonly number[]): number {
  return centres.length > 1 ? (centres[1] - centres[0]) / 2 : 0.5;
}

/** The cells of a heat map, with neighbours of one shade in a row joined. */
export function heatPatches({ x, y, values, categories }: HeatMap): Patch[] {
  const [dx, dy] = [halfStep(x), halfStep(y)];
  return values.flatMap((row, i) => {
    const fills = row.map((value) =>
      value === null
        ? undefined
        : categories
          ? colour(value)
          : SHADES[Math.min(SHADES.length - 1, Math.floor(value * SHADES.length + 1e-9))],
    );
    const starts = range(fills.length).filter((j) => j === 0 || fills[j] !== fills[j - 1]);
    return starts.flatMap((j, run) => {
      const [fill, last] = [fills[j], (starts.at(run + 1) ?? fills.length) - 1];
      return fill ? { left: x[j] - dx, right: x[last] + dx, bottom: y[i] - dy, top: y[i] + dy, fill } : [];
    });
  });
}

/** What a value from 0 to 1 stands for. */
export function heatLevel({ span: [low, high] = [0, 1] }: HeatMap, value: number): number {
  return Number((low + value * (high - low)).toPrecision(4));
}
