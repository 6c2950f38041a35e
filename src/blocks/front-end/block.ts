import { family, type Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { integer, real, type Parsed } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { clamp } from '../../theory/integers.ts';
import type { Sampling, StreamStep } from '../stream/stream-step.ts';
import type { Grid } from '../waveform/grid.ts';

/** A block on the stream, before the amplifier. Its input has a mean power of 1, and the link restores that after it. */
export interface FrontEndBlock extends Built {
  readonly step: StreamStep;
  /** The block is a filter with a gain of 1 in the band, so whatever it takes off is no loss to the subcarriers. */
  readonly linear?: boolean;
  /** Trait: the block adds a carrier at DC, which a signal analyser takes out. */
  readonly leaksCarrier?: boolean;
}

export interface FrontEndContext {
  readonly grid: Grid;
  readonly sampling: Sampling;
}

export const defineFrontEnd = family<FrontEndContext, FrontEndBlock>();

const MAX_TAPS = 16383;

export const tapsOption = integer(3, MAX_TAPS).optional();

/** An odd number of taps. Without a given one, about `usual`. */
export function tapsOf(given: number | undefined, usual: number): number {
  if (given !== undefined && given % 2 === 0)
    refuse('taps', `${given} taps have no middle one, and would delay the signal. ${nearest([given - 1, given + 1])}`);
  return given ?? clamp(2 * Math.round(usual / 2) + 1, 3, MAX_TAPS);
}

export const widthOptions = {
  width: real(0.5, 2 ** 21)
    .optional()
    .describe(
      "The width of the band about DC, in subcarrier spacings. By default it follows from the waveform's channel, or from a recording's own band",
    ),
  widthHz: real(1e-9, 1e15)
    .optional()
    .describe(
      'The width of the band in Hz, or for a recording with no sample rate in cycles a sample. Give this or width',
    ),
};

/** A band, and the gap from there to the band of the adjacent channel, as shares of the sample rate. */
export interface Band {
  readonly width: number;
  readonly guard: number;
  /** The user gave no width. */
  readonly assumed: boolean;
}

/** The guard band of a channel that has none, as a share of its width. */
const USUAL_GUARD = 1 / 8;
/** The share of a flat spectrum that its occupied band covers. */
const OCCUPIED = 0.99;

function givenWidth({ width, widthHz }: Partial<Parsed<typeof widthOptions>>, sampling: Sampling): number | undefined {
  if (widthHz === undefined) return width && width / sampling.spacings;
  if (width !== undefined) refuse('widthHz', `${widthHz} is given as well as a width of ${width}. Remove one.`);
  const { hz, recording } = sampling;
  if (recording?.read === false && hz === undefined) return undefined;
  const rate =
    hz ??
    recording?.oversampling ??
    refuse('widthHz', `${widthHz} needs a sample rate. Set link.waveform.subcarrierSpacingHz, or give width.`);
  if (widthHz > rate)
    refuse(
      'widthHz',
      `${widthHz} is more than the sample rate, ${rate}. ${hz ? 'Narrow it, or oversample' : 'Give the sample rate (--sample-rate-hz)'}.`,
    );
  return widthHz / rate;
}

/** The band that the user gave; or else the waveform's, or the one about DC that holds a recording's. */
export function bandOf(options: Partial<Parsed<typeof widthOptions>>, { grid, sampling }: FrontEndContext): Band {
  const given = givenWidth(options, sampling);
  const recorded = sampling.recording?.band;
  const inChannel = grid.channelSubcarriers ?? grid.width;
  const own = recorded
    ? Math.min(1, (2 * Math.max(-recorded.low, recorded.high)) / OCCUPIED)
    : inChannel / sampling.spacings;
  const gap = sampling.recording ? 0 : (grid.channelSpacing ?? grid.fftSize) / inChannel - 1;
  const width = given ?? own;
  return { width, guard: width * (gap > 0 ? gap : USUAL_GUARD), assumed: given === undefined };
}

/** The taps of a recording's block depend on the file, so they are not written into the link. */
export function derivedTaps(taps: number, { sampling }: FrontEndContext): { taps?: number } {
  return { taps: sampling.recording ? undefined : taps };
}
