import { axisRange, type Figure } from '../../presentation/figure.ts';
import { heatLevel } from '../../presentation/heat.ts';
import { scientific } from '../../presentation/numbers.ts';

function nearestIndex(values: readonly number[], value: number): number {
  return values.reduce((best, other, i) => (Math.abs(other - value) < Math.abs(values[best] - value) ? i : best), 0);
}

/** What lies under the pointer: the cell of a heat map, or the nearest measured point. */
export function readout(figure: Figure, [x, y]: readonly [number, number]): string {
  const written = (name: 'x' | 'y', value: number): string =>
    `${figure[name].title} ${figure[name].log ? scientific(value) : Number(value.toPrecision(5))}`;
  const { heat } = figure;
  if (heat) {
    const [column, row] = [nearestIndex(heat.x, x), nearestIndex(heat.y, y)];
    const value = heat.values[row][column];
    return `${written('x', heat.x[column])} · ${written('y', heat.y[row])} · ${heat.title} ${value === null ? 'none' : (heat.categories?.[value] ?? heatLevel(heat, value))}`;
  }

  const [shareX, shareY] = (['x', 'y'] as const).map((name) => {
    const warp = figure[name].log ? Math.log : Number;
    const [low, high] = axisRange(figure, name).map((bound) => warp(bound));
    return (value: number) => warp(value) / (high - low);
  });
  let best = { distance: Infinity, text: '' };
  for (const { label, x: xs, y: ys } of figure.series.filter(({ theory, hidden }) => !theory && !hidden)) {
    ys.forEach((value, i) => {
      const distance = value === null ? Infinity : Math.hypot(shareX(xs[i]) - shareX(x), shareY(value) - shareY(y));
      if (value !== null && distance < best.distance)
        best = { distance, text: `${label} · ${written('x', xs[i])} · ${written('y', value)}` };
    });
  }
  return best.text && `${best.text} · drag to zoom`;
}
