import { sum } from '../theory/integers.ts';
import type { Independent } from './study.ts';

/** Half of a PAPR histogram's bin of 0.01 dB, and a little for f32. */
export const HALF_BIN_DB = 0.0051;

/** Reads a study's `independent.json`, in which each key has a value and its standard error. */
export function readerOf(
  values: Readonly<Partial<Record<string, readonly number[]>>>,
): (key: string, resolution?: number) => Independent {
  return (key, resolution = 0) => {
    const entry = values[key];
    if (!entry)
      throw new Error(`There is no independent value "${key}". Add it to the study's program in independent/.`);
    return { value: entry[0], standardError: entry[1], resolution };
  };
}

/** Σ weight·term. Standard errors add in quadrature, and resolutions add up. */
export function weightedSum(terms: readonly Independent[], weights: readonly number[]): Independent {
  return {
    value: sum(terms.map(({ value }, i) => weights[i] * value)),
    standardError: Math.hypot(...terms.map(({ standardError }, i) => weights[i] * standardError)),
    resolution: sum(terms.map(({ resolution }, i) => Math.abs(weights[i]) * resolution)),
  };
}

export function less(a: Independent, b: Independent): Independent {
  return weightedSum([a, b], [1, -1]);
}

/** The standard error is carried over to first order. */
export function inDb({ value, standardError, resolution }: Independent): Independent {
  const slope = 10 / Math.LN10 / value;
  return { value: 10 * Math.log10(value), standardError: slope * standardError, resolution: slope * resolution };
}
