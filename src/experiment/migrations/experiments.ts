// What an experiment of an earlier format means.

import type { FormatVersion } from '../format.ts';

/** An experiment of format 1 may hold options that have no effect. */
export function allowsUnusedOptions(version: FormatVersion): boolean {
  return version === 1;
}

/** An experiment of format 1 keeps its own draws of noise, so that its results repeat and resume to the same counts. */
export function drawsNoiseOnSamples(version: FormatVersion): boolean {
  return version === 1;
}
