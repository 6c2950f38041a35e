import { family } from '../../options/component.ts';
import { aliasedChoice, choice, flag, integer, real, text, type Parsed } from '../../options/fields.ts';
import { formatNamed } from '../../recordings/formats.ts';
import { FORMATS } from '../../recordings/read.ts';
import type { Recording } from '../../recordings/recording.ts';
import { biasedBits, type BitSource } from './bits.ts';
import type { OccupiedBand } from './occupied-band.ts';
import type { Contents } from './scan.ts';

/** The options that decide which samples are read. */
export const readingOptions = {
  file: text().describe('The recording: SigMF, raw IQ, WAV, NumPy, MAT, CSV, iq-tar or WV'),
  format: aliasedChoice(FORMATS, formatNamed).optional().describe("The file's format. By default its extension says"),
  variable: text()
    .optional()
    .describe('The array of a MAT file, or the recording of an archive, where there are several'),
  channel: integer(0, 65535).optional().describe('The channel of a file with several, from 0. By default the first'),
  columns: text()
    .optional()
    .describe(
      'The columns of a table, by heading or number: i and q, magnitude and phase, or complex; and time. Such as i=2,q=3',
    ),
  symbolsIn: choice('rows', 'columns')
    .optional()
    .describe('Take a matrix as one signal, with a symbol in each of these'),
  real: flag().optional().describe('Take real-only data as I, with Q = 0'),
  truncated: flag().optional().describe('Take the whole samples of a file that was cut short'),
  gateDb: real(1, 200)
    .optional()
    .describe('Leave out silence: each stretch of 64 samples that lies this far under the strongest'),
};
export type Reading = Parsed<typeof readingOptions>;

export const recordingOptions = {
  ...readingOptions,
  sampleRateHz: real(1e-6, 1e15)
    .optional()
    .describe("The sample rate. By default the file's, or else frequencies are in cycles a sample"),
  oversampling: integer(1, 16).default(1).describe('Interpolate by this factor before all else'),
  symbolLength: integer(2, 2 ** 18)
    .optional()
    .describe("The file's samples in a symbol, counted from the first, for the CCDF of each symbol's PAPR"),
};

/** What a first pass has found of a file. A result keeps this, and no samples. */
export interface RecordingFacts extends Contents {
  readonly sha256: string;
}

/** A recording as a link's source. Its facts are absent until the file has been read, and its samples unless it is being run. */
export interface RecordedSource {
  readonly options: Parsed<typeof recordingOptions>;
  readonly facts?: RecordingFacts;
  readonly opened?: Recording;
}

export function readingOf({
  file,
  format,
  variable,
  channel,
  columns,
  symbolsIn,
  real,
  truncated,
  gateDb,
}: Reading): Reading {
  return { file, format, variable, channel, columns, symbolsIn, real, truncated, gateDb };
}

export function sampleRateOf({ options, facts }: RecordedSource): number | undefined {
  return options.sampleRateHz ?? facts?.sampleRateHz;
}

/** The recording's band, in cycles a sample after its interpolation. Nothing until its file has been read. */
export function occupiedBandOf({ options: { oversampling }, facts }: RecordedSource): OccupiedBand | undefined {
  const band = facts?.band;
  return band && { low: band.low / oversampling, high: band.high / oversampling, centre: band.centre / oversampling };
}

/** The mean power of the whole recording over that of its bursts, which is 1 where it has no silence. */
export function dutyOf({ facts }: RecordedSource): number {
  return facts?.meanPowerInBursts ? facts.meanPower / facts.meanPowerInBursts : 1;
}

const define = family<
  undefined,
  { readonly derived?: undefined; readonly recorded?: RecordedSource; readonly bits?: BitSource }
>();

export const sources = [
  define({ type: 'random', help: 'Random bits', options: {}, build: () => ({}) }),
  define({
    type: 'recording',
    help: 'IQ samples from a file, in place of all that comes before the reduction methods on samples and the amplifier',
    options: recordingOptions,
    build: (options) => ({ recorded: { options } }),
  }),
  define({
    type: 'biased',
    help: 'Independent bits with more zeros than ones, or the reverse, as in real data that is not scrambled',
    options: {
      ones: real(0, 1).default(0.1).describe('The probability that a data bit is 1. With 0 or 1 the data is constant'),
    },
    build: ({ ones }) => ({ bits: biasedBits(ones) }),
  }),
] as const;
