import { family, type Built } from '../../options/component.ts';
import { integer } from '../../options/fields.ts';
import type { RatedPattern } from '../../theory/codes/puncturing.ts';
import type { CorrelationFactor } from '../../theory/correlation.ts';
import type { Modulation } from '../modulation/mapper.ts';
import type { Stage } from '../stage.ts';
import type { BitRow } from '../frame.ts';
import type { Grid } from '../waveform/grid.ts';
import type { SymbolPattern } from '../receiver/pilot-symbols.ts';

export const frameBitsOption = integer(1, 2 ** 19)
  .optional()
  .describe('Information bits in a frame. By default, what fills one symbol');

/** What can be known of a code without running it. */
export interface CodeFacts {
  readonly name: string;
  readonly dataBits: number;
  /** With any tail. */
  readonly codedBits: number;
  /** For a code of PSK words: how many it sends. Its distances count points. */
  readonly words?: number;
  readonly constraintLength?: number;
  readonly freeDistance?: number;
  readonly structureNumber?: number;
  readonly catastrophic?: boolean;
  /** A puncturing pattern of the same period and rate that does better. Absent if none was found. */
  readonly betterPuncturing?: RatedPattern;
  /** For a block code. Where the code is too large to enumerate, `designedDistance` may give a lower bound. */
  readonly minimumDistance?: number;
  readonly designedDistance?: number;
  /** The decoder's name, such as "Viterbi, soft decisions". Absent where there is no decoder. */
  readonly decoder?: string;
  /** The decoder's additions for each information bit. Absent where there is no decoder. */
  readonly complexity?: number;
}

/** What an encoder takes: a row of `sourceBits` random bits, which become `words` codewords. */
interface Source {
  readonly sourceBits: number;
  readonly words: number;
  /** Where in the source the bits lie that the decoder decides. */
  readonly firstDataBit: number;
  /** The number of distinct messages, where that is not 2^sourceBits. */
  readonly messages?: number;
}

export type BitCodec = Source & Stage<'data', 'bits'> & { readonly makes?: 'bits' };

export interface PointCodec extends Source, Stage<'data', 'symbols'> {
  readonly makes: 'symbols';
  /** The factors of the correlation matrix of a symbol's points. Only their spectrum counts, so one may stand for its shifts. */
  correlation(): CorrelationFactor[];
}
/** An encoder and its decoder. One that makes the points of a whole symbol itself needs no interleaver or mapper. */
export type Codec = BitCodec | PointCodec;

/** The encoder of an endless stream, as a shift register that takes `inputBits` at a time and remembers `memory` more. */
export interface SteadyEncoder {
  readonly memory: number;
  readonly inputBits: number;
  readonly outputBits: number;
  /** The input is `memory` bits and then whole steps, the oldest first. */
  encode(input: BitRow): BitRow;
}

export interface Code extends Built {
  /** Trait: independent data bits give independent coded bits, as they do only without redundancy. */
  readonly independentBits?: boolean;
  /** Trait: the code carries the same bits on fewer subcarriers, at a higher code rate. */
  readonly fixedPayload?: boolean;
  /** Absent without a code. */
  readonly name?: string;
  readonly dataBits: number;
  readonly codedBits: number;
  /** The bits of one of the code's own words: a step of a trellis, or a block. */
  readonly wordBits: number;
  /** The iterations of an iterative decoder, whose decisions come with those of each earlier iteration. */
  readonly iterations?: number;
  /** Absent where the encoder is no shift register. */
  readonly steady?: SteadyEncoder;
  /** Absent without a code. */
  readonly facts?: () => CodeFacts;
  /** With `decoding`, refuses a code that has no decoder. */
  codec(decoding: boolean): Codec;
}

export interface CodeContext {
  /** The coded bits that fill one symbol. */
  readonly symbolBits: number;
  readonly modulation: Modulation;
  readonly grid?: Grid;
  readonly dmrs?: SymbolPattern;
}

export const defineCode = family<CodeContext, Code>();
