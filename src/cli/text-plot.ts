import { scaleLinear, scaleLog } from 'd3-scale';
import { styleText } from 'node:util';
import { axisRange, decades, type Figure, type Series } from '../presentation/figure.ts';
import { scientific } from '../presentation/numbers.ts';
import { clamp, range } from '../theory/integers.ts';
import { printable } from './terminal.ts';

const [ROWS, MOST_COLUMNS, MARGIN] = [12, 64, 8];
/** A Braille character has two columns of four dots. These are their bits, by column and then row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const BLANK = 0x2800;
const COLOURS = ['blue', 'red', 'green', 'magenta', 'yellow', 'cyan'] as const;

/** The dots along a series, as [column, row]. Its points are joined unless they are scattered. */
function dotsOf(series: Series, x: (value: number) => number, y: (value: number) => number): [number, number][] {
  return series.y.flatMap((value, i) => {
    if (value === null) return [];
    const before = series.scatter || i === 0 ? null : series.y[i - 1];
    const [x1, y1] = [x(series.x[i]), y(value)];
    const [x0, y0] = before === null ? [x1, y1] : [x(series.x[i - 1]), y(before)];
    const steps = clamp(Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0))), 1, 4 * MOST_COLUMNS);
    return range(steps + 1).map((step): [number, number] => [
      Math.round(x0 + ((x1 - x0) * step) / steps),
      Math.round(y0 + ((y1 - y0) * step) / steps),
    ]);
  });
}

/** A figure's measured curves in Braille dots, for a terminal of that width. Nothing for a heat map, or a single point. */
export function textPlot(figure: Figure, width: number, coloured: boolean): string | undefined {
  const measured = figure.series.filter(({ theory }) => !theory);
  const columns = Math.min(MOST_COLUMNS, width - MARGIN - 2);
  if (figure.heat || columns < 20 || measured.every(({ y }) => y.filter((value) => value !== null).length < 2))
    return undefined;
  const paint = (curve: number, text: string): string =>
    coloured ? styleText(COLOURS[curve % COLOURS.length], text) : text;
  const x = scaleLinear(axisRange(figure, 'x'), [0, 2 * columns - 1]);
  const y = (figure.y.log ? scaleLog : scaleLinear)(axisRange(figure, 'y'), [4 * ROWS - 1, 0]);

  const cells = range(ROWS).map(() => range(columns).map(() => ({ bits: 0, curve: 0 })));
  for (const series of measured) {
    for (const [across, down] of dotsOf(series, x, y)) {
      if (!(across >= 0 && across < 2 * columns && down >= 0 && down < 4 * ROWS)) continue;
      const cell = cells[down >> 2][across >> 1];
      [cell.bits, cell.curve] = [cell.bits | DOTS[across % 2][down % 4], series.curve];
    }
  }
  const yTicks = figure.y.log ? decades(axisRange(figure, 'y')) : y.ticks(4);
  const labelAt = (row: number): string => {
    const tick = yTicks.find((value) => Math.round(y(value)) >> 2 === row);
    return tick === undefined ? '│' : `${figure.y.log ? scientific(tick) : tick} ┤`;
  };
  const rows = cells.map((row, i) => {
    const dots = row.map(({ bits, curve }) => (bits ? paint(curve, String.fromCodePoint(BLANK + bits)) : ' '));
    return `${labelAt(i).padStart(MARGIN)}${dots.join('')}`.trimEnd();
  });
  const xLabels = x
    .ticks(5)
    .reduce((line, tick) => `${line.padEnd(MARGIN + Math.floor(x(tick) / 2))}${x.tickFormat(5)(tick)} `, '');
  const legend = coloured ? measured.map(({ label, curve }) => `${paint(curve, '━━')} ${printable(label)}`) : [];
  return [
    `${printable(figure.y.title)} against ${printable(figure.x.title)}`,
    ...rows,
    `${'└'.padStart(MARGIN)}${'─'.repeat(columns)}`,
    xLabels.trimEnd(),
    ...(legend.length > 1 ? [legend.join('  ')] : []),
  ].join('\n');
}
