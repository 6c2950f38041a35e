import type { Link } from '../blocks/link.ts';
import { exactAutocorrelation } from '../measures/autocorrelation/exact.ts';
import { orderings, spectrumSum, type GeneratorSet } from '../theory/codes/search.ts';
import { toDb } from '../theory/complex.ts';
import { range, sum } from '../theory/integers.ts';

/** A code in one order, with what the screen expects of it. Both figures are rough, and only rank codes. */
export interface Candidate {
  readonly generators: readonly string[];
  readonly freeDistance: number;
  /** Against the set with the best distance spectrum. */
  readonly snrLossDb: number;
  /** How far correlation between subcarriers lifts the mean envelope at its highest. */
  readonly paprLossDb: number;
}

export interface Screen {
  readonly constraintLength: number;
  readonly targetBer: number;
  /** Of PAPR and SNR. */
  readonly weights: readonly number[];
  linkWith(generators: readonly string[]): Link;
}

const MOST_SPECTRA = 3000;
const SHORTLIST = 24;
const ORDERS = { given: 400, other: 24 };
const TIMES = 128;

export function octal(generators: readonly number[]): string[] {
  return generators.map((generator) => generator.toString(8));
}

/** The mean envelope is the transform of the subcarriers' autocorrelation. */
function paprLossOf(link: Link, constraintLength: number): number {
  const exact = exactAutocorrelation(link, 2 * constraintLength * link.code.wordBits);
  if (!exact) return 0;
  const at = (angle: number): number =>
    2 * sum(exact.re.map((re, lag) => re * Math.cos(angle * lag) - exact.im[lag] * Math.sin(angle * lag))) - 1;
  return toDb(Math.max(1, ...range(TIMES).map((time) => at((2 * Math.PI * time) / TIMES))));
}

/** Near the target BER the spectrum's sum falls as D^distance, and ln D is in proportion to the SNR. */
function spectra(
  sets: readonly GeneratorSet[],
  { constraintLength, targetBer }: Screen,
): { exponent: number; sumOf: (set: GeneratorSet) => number; ranked: { set: GeneratorSet; total: number }[] } {
  const exponent = -Math.log(targetBer / 30);
  const d = Math.exp(-exponent / sets[0].freeDistance);
  const sumOf = ({ generators }: GeneratorSet): number => spectrumSum(generators, constraintLength, d);
  const ranked = sets
    .slice(0, MOST_SPECTRA)
    .map((set) => ({ set, total: sumOf(set) }))
    .sort((a, b) => a.total - b.total);
  return { exponent, sumOf, ranked };
}

/** Of the sets with the best free distance, that with the best spectrum, as a textbook's table would have it. */
export function bestBySpectrum(sets: readonly GeneratorSet[], rule: Screen): GeneratorSet {
  return spectra(
    sets.filter(({ freeDistance }) => freeDistance === sets[0].freeDistance),
    rule,
  ).ranked[0].set;
}

/** The best order of the given set, and then of the others, the most promising first. */
export function screen(sets: readonly GeneratorSet[], given: GeneratorSet, rule: Screen): Candidate[] {
  const { constraintLength, weights } = rule;
  const { exponent, sumOf, ranked } = spectra(sets, rule);
  const isGiven = ({ generators }: GeneratorSet): boolean =>
    generators.join() === given.generators.toSorted((a, b) => a - b).join();

  const bestOrder = (set: GeneratorSet, most: number): Candidate => {
    const snrLossDb = toDb(Math.max(0.5, 1 + Math.log(sumOf(set) / ranked[0].total) / exponent));
    let best = { generators: octal(set.generators), paprLossDb: Infinity };
    for (const order of orderings(set.generators, most)) {
      const paprLossDb = paprLossOf(rule.linkWith(octal(order)), constraintLength);
      if (paprLossDb < best.paprLossDb - 1e-9) best = { generators: octal(order), paprLossDb };
      if (best.paprLossDb < 1e-9) break;
    }
    return { ...best, freeDistance: set.freeDistance, snrLossDb };
  };
  const loss = ({ paprLossDb, snrLossDb }: Candidate): number => weights[0] * paprLossDb + weights[1] * snrLossDb;
  const others = ranked.filter(({ set }) => !isGiven(set));
  // Sets without a repeated generator are less correlated, so the best of those get places of their own.
  const distinct = others.filter(({ set }) => new Set(set.generators).size === set.generators.length);
  const shortlist = new Set([...others.slice(0, SHORTLIST), ...distinct.slice(0, SHORTLIST / 2)]);
  const screened = [...shortlist].map(({ set }) => bestOrder(set, ORDERS.other)).sort((a, b) => loss(a) - loss(b));
  return [bestOrder(given, ORDERS.given), ...screened];
}
