/** The straight lines through some points, whose xs rise. Beyond the ends it keeps the first and the last y. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const after = xs.findIndex((knot) => knot > x);
  if (after <= 0) return ys[after === 0 ? 0 : ys.length - 1];
  return ys[after - 1] + ((x - xs[after - 1]) / (xs[after] - xs[after - 1])) * (ys[after] - ys[after - 1]);
}
