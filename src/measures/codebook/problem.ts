import { d } from 'typegpu';
import type { Link } from '../../blocks/link.ts';
import { Uniforms } from '../../gpu/uniforms.ts';
import { refuse } from '../../options/errors.ts';
import { quote } from '../../options/phrases.ts';
import { magnitude, toDb } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import { lazy } from '../../theory/lazy.ts';
import {
  interferenceProjections,
  largestPower,
  peakProjections,
  type Band,
  type Projections,
} from '../../theory/words/projections.ts';
import { spell, wordCount, type WordSpace } from '../../theory/words/space.ts';
import { gridOf, type ListedWord } from '../measure.ts';

const MAX_BITS = 64;
/** The partial sums of more projections would not fit in one buffer. */
const MAX_PROJECTIONS = 26700;

/** The PAR or the PICR of words. */
export interface Criterion {
  readonly projections: () => Projections;
  readonly projectionCount: number;
  /** The most that any projection's magnitude can be. */
  readonly reach: () => number;
  /** A word's power ratio in float64. Stops early once the ratio reaches `limit`. */
  readonly of: (word: bigint, limit?: number) => number;
}

export type Criteria<Value> = Readonly<Record<'par' | 'picr', Value>>;

/** Words that a search takes as one, since a symmetry keeps every criterion in use. */
export interface WordClass {
  readonly word: bigint;
  readonly size: number;
  /** All words of the class, `word` first. */
  members(): bigint[];
}

/** The words that an item from a search's kernel stands for. */
export type ClassesAt = (item: bigint) => WordClass[];

/** The words of a link, and what they are judged by. */
export interface Problem extends WordSpace, Criteria<Criterion> {
  readonly band: Band;
}

function criterion(space: WordSpace, projectionCount: number, makeProjections: () => Projections): Criterion {
  const projections = lazy(makeProjections);
  const evaluator = lazy(() => largestPower(projections(), space));
  return {
    projections,
    projectionCount,
    reach: lazy(() => projections().reduce((most, projection) => Math.max(most, sum(projection.map(magnitude))), 0)),
    of: (word, limit) => evaluator()(word, limit),
  };
}

function checkPlain({ settings, modulation, waveform: { pilots, onePointPerSubcarrier } }: Link): void {
  const { code, weighting, mimo, waveform, reduction, frontEnd, amplifier } = settings;
  const extras = {
    source: settings.source?.type === 'biased' ? 'biased' : 'none',
    scrambler: settings.scrambler?.type ?? 'none',
    code: code.type,
    weighting: weighting.type,
    amplifier: amplifier.type,
    mimo: mimo.type,
    allocation: settings.allocation?.type ?? 'none',
    dmrs: settings.dmrs?.type ?? 'none',
    reduction: reduction.at(0)?.type ?? 'none',
    frontEnd: frontEnd?.at(0)?.type ?? 'none',
  };
  for (const [slot, type] of Object.entries(extras)) {
    if (type !== 'none')
      refuse(
        `/link.${slot}`,
        `the search is over plain words, and takes no ${quote(type)}. Remove it, or measure ccdf with method "exhaustive".`,
      );
  }
  if (pilots?.size)
    refuse('/link.waveform.pilots', `the search takes no pilots, and there are ${pilots.size}. Remove them.`);
  if (!onePointPerSubcarrier)
    refuse('/link.waveform', `the search is over OFDM symbols, not ${quote(waveform.type)}. Use "ofdm".`);
  if (modulation.constellation.bitsPerPoint > 3 || modulation.constellation.family === 'custom' || modulation.turnAt)
    refuse('/link.modulation', `the search takes no ${quote(settings.modulation.type)}. Use bpsk, qpsk or 8psk.`);
}

export function problemOf(link: Link, frequencyOffset: number): Problem {
  checkPlain(link);
  const band = gridOf(link);
  const { bitsPerPoint } = link.modulation.constellation;
  const space = { alphabet: 2 ** bitsPerPoint, length: band.subcarriers };
  const bits = bitsPerPoint * space.length;
  if (bits > MAX_BITS) {
    const roughly = bits < 1000 ? ` (${wordCount(space).toExponential(1).replace('+', '')})` : '';
    refuse(
      '/link.waveform.subcarriers',
      `${space.length} makes 2^${bits} words${roughly}, and a search takes at most 2^${MAX_BITS}. ` +
        `Use at most ${Math.floor(MAX_BITS / bitsPerPoint)}, or sample the words with the measures ccdf and picr.`,
    );
  }
  const samples = space.alphabet === 2 ? Math.floor(band.samplesPerSymbol / 2) + 1 : band.samplesPerSymbol;
  if (samples > MAX_PROJECTIONS) {
    const most = Math.floor((band.oversampling * MAX_PROJECTIONS) / samples);
    const remedy = most > 0 ? `Use at most ${most}, or a smaller fftSize.` : 'Use a smaller fftSize.';
    refuse(
      '/link.waveform.oversampling',
      `${band.oversampling} makes ${band.samplesPerSymbol} samples a word, too many. ${remedy}`,
    );
  }
  return {
    ...space,
    band,
    par: criterion(space, samples, () => peakProjections(band, space.alphabet)),
    picr: criterion(space, space.length, () => interferenceProjections(band, frequencyOffset)),
  };
}

/** A power in dB, rounded to 1e-9 dB so that rounding errors do not break ties. */
export function levelDb(power: number): number {
  return Math.round(toDb(power) * 1e9) / 1e9;
}

export function listWord(problem: Problem, word: bigint): ListedWord {
  return { word: spell(word, problem), parDb: levelDb(problem.par.of(word)), picrDb: levelDb(problem.picr.of(word)) };
}

/** The thresholds as powers, and 1 where the host wants every word that may be under them. */
export const thresholds = new Uniforms(
  d.struct({ picr: d.f32, par: d.f32, wantsEveryWord: d.u32 }).$name('Thresholds'),
);
