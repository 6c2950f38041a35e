import { d } from 'typegpu';
import type { BitRow, Inputs } from '../../../blocks/frame.ts';
import type { Link } from '../../../blocks/link.ts';
import type { RandomInput } from '../../../blocks/random-inputs.ts';
import { vectorCount } from '../../../gpu/graph/bits.ts';
import { Uniforms } from '../../../gpu/uniforms.ts';
import { refuse } from '../../../options/errors.ts';
import { clamp, range, sum, unpackBits } from '../../../theory/integers.ts';
import { gridOf } from '../../measure.ts';

/** The share of a level's samples that the next level is placed to keep. */
export const KEPT_SHARE = 0.2;
/** The last level reaches this far under its own probability. */
const LAST_REACH = 0.04;
export const MAX_LEVELS = 24;
const [MOST_MEMBERS, LEAST_MEMBERS] = [128, 32];
/** A population's signals and its history each lie in one buffer. */
const [MOST_SAMPLES, MOST_HISTORY_VECTORS] = [2 ** 23, 2 ** 22];
const MOST_VECTORS = 2 ** 11;

/** A move's size counts steps of about √2 down from drawing every bit anew. The pilot run starts at an eighth of the bits. */
export const [FIRST_SIZE, LARGEST_SIZE] = [6, 40];

/** The share of the bits that a move of this size draws anew. */
export function redrawnShare(size: number): number {
  return (1 - (size % 2) / 4) / 2 ** Math.floor(size / 2);
}

/** For each level, its least histogram bin and its move size. */
export const ladder = new Uniforms(d.struct({ levels: d.arrayOf(d.vec4u, MAX_LEVELS) }).$name('Ladder'));

/** A random input, and where it lies among a member's bits. Each of its rows takes whole vectors of 128 bits. */
export interface PlacedInput extends RandomInput {
  readonly firstVector: number;
}

/** The sizes of a population. */
export interface Population {
  /** The frames that move side by side. */
  readonly members: number;
  /** The moves of each member in each level. */
  readonly moves: number;
  readonly levels: number;
  /** The symbols in a member's frame. */
  readonly symbols: number;
  /** The data comes first. */
  readonly inputs: readonly PlacedInput[];
  /** The 128-bit vectors of all a member's inputs. */
  readonly vectors: number;
}

export function vectorsOf({ rows, length }: RandomInput): number {
  return rows * vectorCount(length);
}

/** Why a link can have no population, if it cannot. */
export function whyNoPopulation(link: Link, moves: number): string | undefined {
  if (link.antennas.precode) return "the precoder's signal follows the channel, and the moves change only the data";
  return fittingMembers(link, moves) < LEAST_MEMBERS
    ? `${LEAST_MEMBERS} frames of this link, with ${moves} moves each, do not fit in memory`
    : undefined;
}

function fittingMembers(link: Link, moves: number): number {
  const vectors = sum(link.randomInputs.map(vectorsOf));
  const samples = link.symbolsPerFrame * link.antennas.transmitters * gridOf(link).samplesPerSymbol;
  const fitting = Math.min(MOST_SAMPLES / samples, MOST_HISTORY_VECTORS / ((moves + 1) * (vectors + 1)), MOST_MEMBERS);
  return vectors > MOST_VECTORS ? 0 : 2 ** Math.floor(Math.log2(fitting));
}

/** A population that climbs to a probability. */
export function populationOf(link: Link, moves: number, probability: number): Population {
  const reason = whyNoPopulation(link, moves);
  if (reason)
    refuse(
      'method',
      `"splitting" does not cover this link: ${reason}. Use ${link.antennas.precode ? '' : 'a shorter frame, or '}"monte-carlo".`,
    );
  const sizes = link.randomInputs.map(vectorsOf);
  return {
    members: fittingMembers(link, moves),
    moves,
    symbols: link.symbolsPerFrame,
    vectors: sum(sizes),
    levels: clamp(1 + Math.ceil(Math.log(probability / LAST_REACH) / Math.log(KEPT_SHARE)), 1, MAX_LEVELS),
    inputs: link.randomInputs.map((input, i) => ({ ...input, firstVector: sum(sizes.slice(0, i)) })),
  };
}

/** A member's inputs, from its words. */
export function inputsIn({ inputs }: Population, words: ArrayLike<number>): Inputs<BitRow[]> {
  const rowsOf = ({ rows, length, firstVector }: PlacedInput): BitRow[] =>
    range(rows).map((row) => unpackBits(words, length, 4 * (firstVector + row * vectorCount(length))));
  return Object.fromEntries(inputs.map((input) => [input.name, rowsOf(input)]));
}
