import './language.ts';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { axisRange, colour, decades, theoryDash, type Figure } from '../report/figure.ts';
import { scientific } from '../report/numbers.ts';

const FONT = '13px system-ui, sans-serif';

interface Column {
  readonly series: uPlot.Series;
  readonly table: uPlot.AlignedData;
}

/** uPlot's series for each of a figure's: its line, and then the upper and the lower edge of its band. */
function columnsOf(figure: Figure): { columns: Column[]; bands: uPlot.Band[] } {
  // uPlot's log axis fails on zeros and on values far below its range, so those go just under the foot of the plot.
  const floor = figure.y.log ? axisRange(figure, 'y')[0] / 100 : -Infinity;
  const columns: Column[] = [];
  const bands: uPlot.Band[] = [];
  for (const { label, curve, x, y, band, theory, markers = false } of figure.series) {
    const add = (values: typeof y, series: uPlot.Series): number =>
      columns.push({
        series,
        table: [[...x], values.map((value) => (value === null ? null : Math.max(value, floor)))],
      });
    const stroke = colour(curve);
    const dash = theory ? theoryDash(figure, label).map((length) => length * devicePixelRatio) : undefined;
    add(y, {
      label,
      stroke,
      dash,
      width: theory ? 1 : 2,
      points: { show: markers, size: 7, fill: stroke },
      pxAlign: 0,
    });
    if (!band) continue;
    const edge = { width: 0, points: { show: false }, pxAlign: 0 };
    bands.push({ series: [add(band.high, edge), add(band.low, edge)], fill: `${stroke}33` });
  }
  return { columns, bands };
}

/** A figure in a uPlot canvas that fills an element. */
export class Chart {
  private plot?: uPlot;
  private shape = '';
  private figure?: Figure;

  constructor(private readonly element: HTMLElement) {}

  draw(figure: Figure): void {
    this.figure = figure;
    const { columns, bands } = columnsOf(figure);
    const data: uPlot.AlignedData = columns.length > 0 ? uPlot.join(columns.map(({ table }) => table)) : [[]];
    const series = columns.map((column) => column.series);
    const size = { width: this.element.clientWidth, height: this.element.clientHeight };
    const { color, borderColor } = getComputedStyle(this.element);
    const shape = JSON.stringify([series, size, color, figure.x.title, figure.y.title]);
    if (this.plot && shape === this.shape) return this.plot.setData(data);

    const axis = (name: 'x' | 'y'): uPlot.Axis => ({
      label: figure[name].title,
      font: FONT,
      labelFont: FONT,
      stroke: color,
      grid: { stroke: borderColor, width: 1 },
      ticks: { show: false },
      size: name === 'x' ? 28 : 50,
      ...(figure[name].log && {
        splits: (_plot, _axis, low, high) => decades([low, high]),
        filter: (_plot, splits) => splits,
        values: (_plot, splits) => splits.map(scientific),
      }),
    });
    const scale = (name: 'x' | 'y'): uPlot.Scale => ({
      time: false,
      // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- uPlot's enum exists only as a type
      distr: figure[name].log ? 3 : 1,
      range: () => axisRange(this.figure ?? figure, name),
    });
    const options = {
      scales: { x: scale('x'), y: scale('y') },
      axes: [axis('x'), axis('y')],
      series: [{}, ...series],
      bands,
    };
    this.destroy();
    this.shape = shape;
    this.plot = new uPlot(
      { ...size, ...options, legend: { show: false }, cursor: { show: false } },
      data,
      this.element,
    );
  }

  destroy(): void {
    this.plot?.destroy();
    this.plot = undefined;
  }
}
