import { scaleLinear, scaleLog } from 'd3-scale';
import type { Result } from '../experiment/format.ts';
import { sum } from '../theory/integers.ts';
import {
  axisRange,
  colour,
  dashesOf,
  decades,
  theoryDash,
  theoryLabels,
  type Figure,
  type HeatMap,
  type Series,
} from '../presentation/figure.ts';
import { heatLevel, heatPatches, SHADES } from '../presentation/heat.ts';
import { scientific } from '../presentation/numbers.ts';
import { report } from './report.ts';
import { partialMarks } from './warnings.ts';

const PLOT = { left: 72, top: 44, width: 560, height: 380 };
const LEGEND = { left: PLOT.left + PLOT.width + 20, line: 20, characterWidth: 7.2 };
const NOTE_LINE = 16;

type Attributes = Readonly<Record<string, string | number | undefined>>;

interface Scale {
  readonly place: (value: number) => number;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

function escape(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escape(String(value))}"`);
  return `<${name}${written.join('')}>${children.join('\n')}</${name}>`;
}

function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escape(content));
}

function scaleOf(figure: Figure, name: 'x' | 'y'): Scale {
  const stretch = figure.square && name === 'x' ? PLOT.width / PLOT.height : 1;
  const [low, high] = axisRange(figure, name);
  const domain = [stretch * low, stretch * high] as const;
  const span = name === 'x' ? [PLOT.left, PLOT.left + PLOT.width] : [PLOT.top + PLOT.height, PLOT.top];
  if (figure[name].log) {
    const scale = scaleLog(domain, span);
    const ticks = (domain[1] / domain[0] > 9 ? decades(domain) : scale.ticks(5)).map((value) => ({
      value,
      label: scientific(value),
    }));
    return { place: (value) => scale(Math.max(value, domain[0] / 1e3)), ticks };
  }
  const scale = scaleLinear(domain, span);

  return { place: scale, ticks: scale.ticks(8).map((value) => ({ value, label: scale.tickFormat(8)(value) })) };
}

function axes(figure: Figure, x: Scale, y: Scale): string[] {
  const { left, top, width, height } = PLOT;
  const grid = [
    ...x.ticks.map(({ value }) => `M${x.place(value).toFixed(1)} ${top}v${height}`),
    ...y.ticks.map(({ value }) => `M${left} ${y.place(value).toFixed(1)}h${width}`),
  ];
  const middle = { 'text-anchor': 'middle' };
  return [
    element('path', { d: grid.join(''), stroke: '#e0e0e0' }),
    element('rect', { x: left, y: top, width, height, fill: 'none', stroke: '#444' }),
    ...x.ticks.map(({ value, label }) => text(label, x.place(value), top + height + 18, middle)),
    ...y.ticks.map(({ value, label }) => text(label, left - 8, y.place(value) + 4, { 'text-anchor': 'end' })),
    text(figure.x.title, left + width / 2, top + height + 40, middle),
    text(figure.y.title, -(top + height / 2), 20, { ...middle, transform: 'rotate(-90)' }),
    text(figure.title, left, top - 16, { 'font-size': 15, 'font-weight': 'bold' }),
  ];
}

/** A series with its dash pattern. */
type Stroked = Series & { readonly dash: readonly number[] };

function strokeOf({ curve, theory, dash }: Stroked): Attributes {
  const dashes = dash.join(' ') || undefined;
  return { fill: 'none', stroke: colour(curve), 'stroke-width': theory ? 0.9 : 2, 'stroke-dasharray': dashes };
}

function drawSeries(figure: Figure, series: Stroked, x: Scale, y: Scale): string[] {
  const at = (i: number, value: number): string => `${x.place(series.x[i]).toFixed(2)} ${y.place(value).toFixed(2)}`;
  const edge = (values: Series['y']): string[] => values.flatMap((value, i) => (value === null ? [] : at(i, value)));
  const outline = series.band ? [...edge(series.band.high), ...edge(series.band.low).reverse()] : [];
  const line = series.y.map((value, i) =>
    value === null ? '' : `${i > 0 && series.y[i - 1] !== null ? 'L' : 'M'}${at(i, value)}`,
  );
  const fill = colour(series.curve);
  const marker = (value: number | null, i: number): string[] =>
    value === null
      ? []
      : [element('circle', { cx: x.place(series.x[i]), cy: y.place(value), r: figure.square ? 1.8 : 3, fill })];
  return [
    ...(outline.length > 0 ? [element('path', { d: `M${outline.join('L')}Z`, fill, opacity: 0.18 })] : []),
    ...(series.scatter ? [] : [element('path', { d: line.join(''), ...strokeOf(series) })]),
    ...((series.markers ?? series.scatter) ? series.y.flatMap(marker) : []),
  ];
}

function drawHeat(heat: HeatMap, x: Scale, y: Scale): string[] {
  return heatPatches(heat).map(({ left, right, bottom, top, fill }) =>
    element('rect', {
      x: x.place(left),
      y: y.place(top),
      fill,
      'shape-rendering': 'crispEdges',
      width: x.place(right) - x.place(left),
      height: y.place(bottom) - y.place(top),
    }),
  );
}

function drawColourKey(heat: HeatMap, top: number): string[] {
  const height = 12;
  if (heat.categories)
    return [
      text(heat.title, LEGEND.left, top),
      ...heat.categories.flatMap((name, i) => [
        element('rect', { x: LEGEND.left, y: top + 12 + i * LEGEND.line, width: 20, height, fill: colour(i) }),
        text(name, LEGEND.left + 26, top + 23 + i * LEGEND.line),
      ]),
    ];
  return [
    text(heat.title, LEGEND.left, top),
    ...SHADES.toReversed().map((fill, i) =>
      element('rect', {
        x: LEGEND.left,
        y: top + 12 + i * height,
        width: 20,
        height,
        fill,
        'shape-rendering': 'crispEdges',
      }),
    ),
    ...[0, 0.25, 0.5, 0.75, 1].map((value) =>
      text(String(heatLevel(heat, value)), LEGEND.left + 26, top + 16 + (1 - value) * SHADES.length * height),
    ),
  ];
}

function legendEntries(figure: Figure, shown: readonly Stroked[]): { label: string; stroke: Attributes }[] {
  const measured = shown.filter(({ theory }) => !theory);
  return [
    ...measured.map((series) => ({ label: series.label, stroke: strokeOf(series) })),
    ...theoryLabels({ ...figure, series: shown }).map((label) => ({
      label,
      stroke: { stroke: '#444', 'stroke-dasharray': theoryDash(figure, label).join(' ') },
    })),
  ];
}

function drawFigure(figure: Figure): { markup: string[]; width: number; height: number } {
  const [x, y] = [scaleOf(figure, 'x'), scaleOf(figure, 'y')];
  const dashes = dashesOf(figure, true);
  const shown = figure.series.flatMap((series, i) => (series.hidden ? [] : { ...series, dash: dashes[i] }));
  const entries = legendEntries(figure, shown);
  const legend = entries.flatMap(({ label, stroke }, i) => {
    const level = PLOT.top + 10 + i * LEGEND.line;
    return [element('path', { d: `M${LEGEND.left} ${level}h28`, ...stroke }), text(label, LEGEND.left + 36, level + 4)];
  });
  const lines = shown.flatMap((series) => drawSeries(figure, series, x, y));
  const { heat } = figure;
  const drawing = [...(heat ? drawHeat(heat, x, y) : []), ...lines];
  const key = heat ? drawColourKey(heat, PLOT.top + 30 + entries.length * LEGEND.line) : [];
  return {
    markup: [...axes(figure, x, y), element('g', { 'clip-path': 'url(#plot)' }, drawing.join('\n')), ...legend, ...key],
    width:
      LEGEND.left +
      50 +
      LEGEND.characterWidth *
        Math.max(
          (heat?.title.length ?? 0) - 5,
          0,
          ...[...entries.map(({ label }) => label), ...(heat?.categories ?? [])].map(({ length }) => length),
        ),
    height: PLOT.top + Math.max(PLOT.height + 56, 20 + entries.length * LEGEND.line),
  };
}

/** Figures one below the other, and the notes under them. */
export function figuresToSvg(figures: readonly Figure[], notes: readonly string[]): string {
  const drawn = figures.map((figure) =>
    drawFigure({ ...figure, series: figure.series.filter(({ optional }) => !optional) }),
  );
  const offset = (count: number): number => sum(drawn.slice(0, count).map((figure) => figure.height));
  const lines = notes.flatMap((note) => note.match(/\S.{0,115}(?=\s|$)/g) ?? []);
  const width = Math.max(760, ...drawn.map((figure) => figure.width));
  const height = offset(drawn.length) + (lines.length + 1) * NOTE_LINE;
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13 };
  const svg = element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width.toFixed(2)} ${height}`, ...font },
    element(
      'clipPath',
      { id: 'plot' },
      element('rect', { x: PLOT.left, y: PLOT.top, width: PLOT.width, height: PLOT.height }),
    ),
    element('rect', { width, height, fill: '#fff' }),
    ...drawn.map(({ markup }, i) => element('g', { transform: `translate(0 ${offset(i)})` }, ...markup)),
    ...lines.map((line, i) =>
      text(line, PLOT.left, offset(drawn.length) + (i + 0.7) * NOTE_LINE, { 'font-size': 11, fill: '#555' }),
    ),
  );
  return `${svg}\n`;
}

/** The plots of a result, with the conventions behind them. */
export function toSvg(result: Result): string {
  const { figures, notes } = report(result);
  return figuresToSvg(figures, [...partialMarks(result), ...notes]);
}
