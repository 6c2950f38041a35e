export interface Axis {
  /** With its unit. */
  readonly title: string;
  readonly log?: boolean;
  /** By default, that of the measured series. */
  readonly range?: readonly [number, number];
}

/** A gap is `null`. */
export type Ordinates = readonly (number | null)[];

export interface Series {
  readonly label: string;
  /** The curve of the result that the series belongs to, which decides its colour. */
  readonly curve: number;
  readonly x: readonly number[];
  readonly y: Ordinates;
  /** A 95% band. A low bound of 0 reaches the foot of a log axis. */
  readonly band?: { readonly low: Ordinates; readonly high: Ordinates };
  /** A closed form, drawn dashed. Those with the same label share a dash pattern and one entry in the legend. */
  readonly theory?: boolean;
  /** A further closed form, which the page offers in the legend and a saved plot leaves out. */
  readonly optional?: boolean;
  /** The series is not drawn or named. Its dash pattern stays reserved, so that no other series changes. */
  readonly hidden?: boolean;
  readonly markers?: boolean;
  /** Markers alone, with no line between them. */
  readonly scatter?: boolean;
}

/** Values over a grid, drawn as colours. A cell is centred on its x and y, which rise in equal steps. */
export interface HeatMap {
  /** What the colour shows. */
  readonly title: string;
  /** What the values 0 and 1 stand for, by default themselves. */
  readonly span?: readonly [low: number, high: number];
  /** The names of some classes, where each value is the place of its class and not a level. */
  readonly categories?: readonly string[];
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** From 0 to 1, by y and then by x. */
  readonly values: readonly Ordinates[];
  /** The options of the measure that a click sets to the x and the y of a cell. */
  readonly picks?: readonly [x: string, y: string];
}

/** A plot as data. The page draws it with uPlot, and the command as SVG. */
export interface Figure {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly heat?: HeatMap;
  /** The complex plane: a unit is as long on both axes. */
  readonly square?: boolean;
}

/** Okabe and Ito's palette for colour-blind readers, less its yellow and black, which fail on one ground or the other. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8c6bb1', '#7f7f7f'];
// prettier-ignore
const THEORY_DASHES = [[7, 4], [2, 3], [10, 3, 2, 3]];
// prettier-ignore
const CURVE_DASHES = [[], [9, 3], [2, 2.5], [9, 3, 2, 3], [5, 3], [14, 3, 5, 3], [9, 3, 2, 3, 2, 3]];

/** The patterns of a list, and then each of them again with a longer dash before it, and so on. */
function patternOf(patterns: readonly number[][], index: number): number[] {
  const lap = Math.floor(index / patterns.length);
  return [...(lap > 0 ? [12 + 6 * lap, 3] : []), ...patterns[index % patterns.length]];
}

export function colour(curve: number): string {
  return COLOURS[curve % COLOURS.length];
}

export function theoryLabels({ series }: Figure): string[] {
  return [...new Set(series.filter(({ theory }) => theory).map(({ label }) => label))];
}

export function theoryDash(figure: Figure, label: string): number[] {
  return patternOf(THEORY_DASHES, theoryLabels(figure).indexOf(label));
}

/**
 * The dash pattern of each series, such that no two share both a colour and a pattern.
 * On a screen a curve is solid until its colour comes again. In print the curves differ without colour too.
 */
export function dashesOf(figure: Figure, inPrint: boolean): number[][] {
  const taken = new Set<string>();
  return figure.series.map(({ curve, label, theory }) => {
    const patterns = theory ? THEORY_DASHES : CURVE_DASHES;
    let index = theory ? theoryLabels(figure).indexOf(label) : inPrint ? curve % patterns.length : 0;
    const stroke = (): string => [colour(curve), ...patternOf(patterns, index)].join();
    while (taken.has(stroke())) index += theory ? theoryLabels(figure).length : 1;
    taken.add(stroke());
    return patternOf(patterns, index);
  });
}

/** The span of an axis: whole decades on a log axis, and never empty. */
export function axisRange(figure: Figure, name: 'x' | 'y'): [number, number] {
  const { range, log } = figure[name];
  if (range) return [...range];
  const values = figure.series
    .filter(({ theory, hidden }) => !theory && !hidden)
    .flatMap((series) => series[name])
    .filter((value): value is number => value !== null && (!log || value > 0));
  if (values.length === 0) return log ? [1e-4, 1] : [0, 1];
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const margin = (high - low) / 40 || 1;
  if (!log) return [low - margin, high + margin];
  const top = Math.ceil(Math.log10(high));
  return [10 ** Math.min(top - 1, Math.floor(Math.log10(low))), 10 ** top];
}

/** The powers of ten within a log axis, thinned to a dozen at most. */
export function decades([low, high]: readonly [number, number]): number[] {
  const [first, last] = [Math.ceil(Math.log10(low) - 1e-9), Math.floor(Math.log10(high) + 1e-9)];
  const step = Math.ceil((last - first + 1) / 13);
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) =>
    Number(`1e${last - i * step}`),
  ).reverse();
}
