import type { Interval } from '../theory/intervals.ts';

export const ABSENT = '–';

export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

/** Three digits and a prefix, such as 1.25M. */
export function compact(value: number): string {
  return value
    .toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 })
    .replace('B', 'G')
    .replace('K', 'k');
}

/** Such as 1e-3 or 2.5e-4, with at most three digits. */
export function scientific(value: number): string {
  return value === 0 || value === 1 ? String(value) : Number(value.toPrecision(3)).toExponential().replace('+', '');
}

export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  if (seconds < 90) return `${Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${(seconds / 3600).toFixed(1)} h` : `${grouped(Math.round(seconds / 86400))} days`;
}

/** Such as 11.28 [11.26, 11.30]. The bounds are rounded outwards. */
export function dbWithInterval(db: number, { low, high }: Interval): string {
  const [floor, ceiling] = [Math.floor(100 * low + 1e-9) / 100, Math.ceil(100 * high - 1e-9) / 100];
  return `${db.toFixed(2)} [${floor.toFixed(2)}, ${ceiling.toFixed(2)}]`;
}

/** Such as 1.2e-3 [9.8e-4, 1.5e-3]. No events give a bound, such as < 3.7e-5. */
export function rateWithInterval(rate: number, { low, high }: Interval): string {
  const digits = (value: number): string => value.toExponential(2).replace('e+0', '');
  return rate > 0 ? `${digits(rate)} [${digits(low)}, ${digits(high)}]` : `< ${digits(high)}`;
}

export function estimated(figure: (Interval & { value: number }) | undefined, absent = ABSENT): string {
  return figure ? dbWithInterval(figure.value, figure) : absent;
}

/** A share of 1. */
export function percent(share: number | undefined): string {
  return share === undefined ? ABSENT : `${(100 * share).toFixed(1)}%`;
}
