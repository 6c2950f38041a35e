/**
 * The size of each axis of a signal within one frame, the outermost first, such as { symbol: 14, antenna: 2, subcarrier: 64 }.
 * The last axis runs along a row, and the others count the rows.
 */
export type Axes = Readonly<Record<string, number>>;

export interface Shape {
  /** Rows in a frame. */
  readonly rows: number;
  readonly length: number;
}

export interface NamedShape extends Shape {
  readonly axes: Axes;
}

export function shapeOf(axes: Axes): NamedShape {
  const sizes = Object.values(axes);
  if (!sizes.every(Number.isInteger)) throw new Error(`The axes ${JSON.stringify(axes)} do not have whole sizes.`);
  return { axes, rows: sizes.slice(0, -1).reduce((rows, size) => rows * size, 1), length: sizes[sizes.length - 1] };
}

/** The axes that count a signal's rows. */
export function rowAxes({ axes }: NamedShape): Axes {
  return Object.fromEntries(Object.entries(axes).slice(0, -1));
}

/** The axis along a signal's rows, by default at its own size. */
export function lastAxis(shape: NamedShape, size = shape.length): Axes {
  return { [Object.keys(shape.axes).at(-1) ?? '']: size };
}

export function axisSize({ axes }: NamedShape, name: string): number {
  if (!(name in axes)) throw new Error(`A signal over [${Object.keys(axes).join('][')}] has no axis "${name}".`);
  return axes[name];
}

/** The same signal, with its rows counted by other axes. */
export function regrouped<Signal extends NamedShape>(signal: Signal, rows: Axes): Signal {
  const shape = shapeOf({ ...rows, ...lastAxis(signal) });
  if (shape.rows !== signal.rows) throw new Error(`${signal.rows} rows do not make ${JSON.stringify(rows)}.`);
  return { ...signal, ...shape };
}
