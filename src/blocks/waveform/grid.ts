import { isFftSize } from '../../gpu/fft/plan.ts';
import { refuse } from '../../options/errors.ts';
import { choice, flag, integer, real, type Parsed } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { neighbours, range } from '../../theory/integers.ts';

export const MAX_SUBCARRIERS = 65536;
const MAX_FFT_SIZE = 131072;
export const MAX_OVERSAMPLING = 16;

export const gridOptions = {
  subcarriers: integer(2, MAX_SUBCARRIERS)
    .default(256)
    .describe('Subcarriers in use, N')
    .register(prominence, { leading: true }),
  fftSize: integer(2, MAX_FFT_SIZE)
    .optional()
    .describe(
      'FFT size before oversampling, a product of 2, 3, 5 and 7. By default N if it is one, and otherwise a larger size, such as 64 for 52',
    ),
  oversampling: integer(1, 1024)
    .default(4)
    .describe(`The oversampling factor L. Up to ${MAX_OVERSAMPLING}, but for a codebook search`)
    .register(prominence, { leading: true }),
  dcNull: flag().default(false).describe('Leave the subcarrier at DC empty'),
  dcWidth: integer(1, 255)
    .optional()
    .describe('The width of the DC null in subcarriers, an odd number. By default 1')
    .register(prominence, { applies: ({ dcNull }) => dcNull === true }),
  order: choice('frequency', 'fft')
    .default('frequency')
    .describe('Data runs from the lowest frequency up, or from DC up with its second half on the negative frequencies'),
  cyclicPrefix: real(0, MAX_FFT_SIZE)
    .default(0)
    .describe(
      'Prefix length: below 1 a share of the symbol, otherwise samples before oversampling. Left out, it is as long as the echoes of the channel',
    )
    .register(prominence, { leading: true }),
  window: real(0, MAX_FFT_SIZE)
    .optional()
    .describe(
      "Raised-cosine ramp between symbols (WOLA), in samples before oversampling. It lies within the prefix. By default none, or a preset's",
    ),
  channelSpacing: real(1, 2 ** 20)
    .optional()
    .describe('Subcarrier spacings to the centre of the adjacent channel, for the ACLR. By default the FFT size'),
  channelWidth: real(1, 2 ** 20)
    .optional()
    .describe(
      "Subcarrier spacings in the ACLR's measuring band. By default a preset's, or else the subcarriers in use",
    ),
  subcarrierSpacingHz: real(1e-3, 1e10)
    .optional()
    .describe("The subcarrier spacing, which gives the link its sample rate. By default a preset's"),
};

/** Where the subcarriers of a symbol lie. */
export interface Grid extends Omit<Parsed<typeof gridOptions>, 'dcWidth' | 'window'> {
  readonly fftSize: number;
  /** Samples in a symbol, without its prefix. */
  readonly samplesPerSymbol: number;
  readonly prefixSamples: number;
  /** The samples at the start of each prefix that overlap the symbol before. */
  readonly windowSamples: number;
  /** The band that the signal lies in: its lowest subcarrier, and the subcarriers from there to its highest. */
  readonly lowest: number;
  readonly width: number;
  /** For an allocation: the subcarriers of its whole channel, which lies about DC. */
  readonly channelSubcarriers?: number;
  /** The frequency of each data value, in subcarrier spacings from DC. */
  readonly frequencies: readonly number[];
}

function nullsOf({ dcNull, dcWidth }: Parsed<typeof gridOptions>): number {
  if (dcWidth !== undefined && !dcNull) refuse('dcWidth', `${dcWidth} needs a null at DC. Set dcNull, or remove it.`);
  if (dcWidth !== undefined && dcWidth % 2 === 0)
    refuse('dcWidth', `${dcWidth} cannot lie evenly about DC. ${nearest([dcWidth - 1, dcWidth + 1])}`);
  return dcWidth ?? Number(dcNull);
}

/** The least of 1, 1.25 and 1.5 times a power of 2 that holds some subcarriers. Such sizes are fast, and are the standards'. */
function roundSizeFor(subcarriers: number): number {
  const power = 2 ** Math.floor(Math.log2(subcarriers));
  return power * ([1, 1.25, 1.5].find((factor) => factor * power >= subcarriers) ?? 2);
}

function fftSizeOf(
  { subcarriers, fftSize, dcNull }: Parsed<typeof gridOptions>,
  nulls: number,
  isSize: (size: number) => boolean,
): number {
  const least = subcarriers + nulls;
  const sizesNear = (size: number): number[] => neighbours(size, least, MAX_FFT_SIZE, isSize);
  const [smallest] = sizesNear(least - 1);
  if (fftSize === undefined) {
    return dcNull || smallest === subcarriers ? smallest : roundSizeFor(subcarriers);
  }
  if (fftSize < least) {
    const contents = `${subcarriers} subcarriers${dcNull ? ' and a DC null' : ''}`;
    refuse('fftSize', `${fftSize} is too small for ${contents}. ${nearest([smallest])}`);
  }
  if (!isSize(fftSize))
    refuse('fftSize', `${fftSize} is not a product of 2, 3, 5 and 7. ${nearest(sizesNear(fftSize))}`);
  return fftSize;
}

function prefixPointsOf(cyclicPrefix: number, fftSize: number, oversampling: number): number {
  if (cyclicPrefix > fftSize)
    refuse('cyclicPrefix', `${cyclicPrefix} is longer than the symbol. ${nearest([fftSize])}`);
  return Math.round(oversampling * (cyclicPrefix < 1 ? cyclicPrefix * fftSize : cyclicPrefix));
}

function windowSamplesOf({ window = 0, oversampling }: Parsed<typeof gridOptions>, prefixSamples: number): number {
  const samples = Math.round(oversampling * window);
  if (window > 0 && samples === 0)
    refuse('window', `${window} is under one sample. Give the ramp in samples before oversampling, such as 4, or 0.`);
  if (samples > prefixSamples)
    refuse(
      'window',
      `${window} samples do not fit in the prefix, which has ${prefixSamples / oversampling}. Shorten the window, or set cyclicPrefix to ${Math.ceil(window)} or more.`,
    );
  return samples;
}

/** A grid that no FFT is run on may have any size. So may one whose size its subcarriers dictate, at some cost in speed. */
export function makeGrid(options: Parsed<typeof gridOptions>, transformed = true, dictated = false): Grid {
  const { subcarriers, oversampling, dcNull, order, cyclicPrefix } = options;
  if (transformed && oversampling > MAX_OVERSAMPLING)
    refuse(
      'oversampling',
      `${oversampling} is not a whole number from 1 to ${MAX_OVERSAMPLING}. ${nearest([MAX_OVERSAMPLING])}`,
    );
  const nulls = nullsOf(options);
  const fftSize = fftSizeOf(options, nulls, transformed && !dictated ? isFftSize : () => true);
  const prefixSamples = prefixPointsOf(cyclicPrefix, fftSize, oversampling);
  const below = Math.floor(subcarriers / 2);
  const negative = range(below).map((k) => k - below - (nulls >> 1));
  const rest = range(subcarriers - below).map((k) => k + Math.ceil(nulls / 2));
  return {
    subcarriers,
    fftSize,
    oversampling,
    dcNull,
    order,
    cyclicPrefix,
    channelSpacing: options.channelSpacing,
    channelWidth: options.channelWidth,
    lowest: negative[0],
    width: subcarriers + nulls,
    samplesPerSymbol: fftSize * oversampling,
    prefixSamples,
    windowSamples: windowSamplesOf(options, prefixSamples),
    frequencies: order === 'fft' ? [...rest, ...negative] : [...negative, ...rest],
  };
}

/** The grid with its subcarriers `spacing` times as far apart. */
export function spacedOut(grid: Grid, spacing: number): Grid {
  const { frequencies, lowest, width } = grid;
  return {
    ...grid,
    frequencies: frequencies.map((f) => f * spacing),
    lowest: lowest * spacing,
    width: (width - 1) * spacing + 1,
  };
}
