import { MASKS, type Mask, type MaskName } from '../../blocks/limits.ts';
import { refuse } from '../../options/errors.ts';
import { choice, numbers, real, type Parsed } from '../../options/fields.ts';
import { quote } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { toDb } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import { interpolate } from '../../theory/interpolation.ts';
import { bandPower } from '../../theory/spectra.ts';

const MAX_POINTS = 256;

export const maskOptions = {
  mask: choice('none', ...(Object.keys(MASKS) as MaskName[]))
    .optional()
    .describe("A standard's spectral mask"),
  maskDb: numbers(real(-200, 20), MAX_POINTS)
    .optional()
    .describe('Your own mask: its level at each offset, in dB over the highest density'),
  maskOffsetsHz: numbers(real(0, 1e15), MAX_POINTS)
    .optional()
    .describe("The offsets from the carrier of your own mask's points, rising")
    .register(prominence, { applies: ({ maskDb }) => maskDb !== undefined }),
  maskOffsets: numbers(real(0, 2 ** 21), MAX_POINTS)
    .optional()
    .describe("The offsets of your own mask's points on the spectrum's own axis. Give these or maskOffsetsHz")
    .register(prominence, { applies: ({ maskDb }) => maskDb !== undefined }),
};
export type MaskOptions = Parsed<typeof maskOptions>;

/** A mask on the frequency axis of a spectrum. */
export interface PlacedMask {
  readonly name: string;
  readonly offsets: readonly number[];
  readonly db: readonly number[];
  /** The frequency of the carrier. */
  readonly centre: number;
  /** A standard's resolution bandwidth. */
  readonly resolution?: number;
  /** The reference is the density of the whole power spread over this band. By default it is the highest density. */
  readonly referenceWidth?: number;
}

/** The frequency axis of a spectrum. */
export interface FrequencyAxis {
  /** In the axis's own unit. Absent until a recording has been read, and no mask is placed before that. */
  readonly sampleRate?: number;
  readonly hzPerUnit?: number;
}

function ownMask({
  mask,
  maskDb,
  maskOffsets,
  maskOffsetsHz,
}: MaskOptions): { key: string; offsets: number[]; db: number[] } | undefined {
  const [key, offsets] = maskOffsets ? ['maskOffsets', maskOffsets] : ['maskOffsetsHz', maskOffsetsHz];
  if (!offsets && !maskDb) return undefined;
  if (mask !== undefined) refuse('mask', `"${mask}" is given as well as a mask of your own. Remove one.`);
  if (maskOffsets && maskOffsetsHz) refuse(key, `${quote(maskOffsets)} is given as well as offsets in Hz. Remove one.`);
  if (!offsets || maskDb?.length !== offsets.length)
    refuse(
      'maskDb',
      `there are ${maskDb?.length ?? 'no'} levels and ${offsets?.length ?? 'no'} offsets. Give a level for each of maskOffsetsHz.`,
    );
  const fallen = offsets.findIndex((offset, i) => i > 0 && offset < offsets[i - 1]);
  if (fallen >= 0)
    refuse(
      `${key}[${fallen}]`,
      `${offsets[fallen]} is under ${offsets[fallen - 1]} before it. Sort the points by rising offset.`,
    );
  return { key, offsets, db: maskDb };
}

/** The mask that the options give, if any. Refuses one that the spectrum does not hold whole. */
export function maskOf(options: MaskOptions, { sampleRate, hzPerUnit }: FrequencyAxis): PlacedMask | undefined {
  const named: Mask | undefined =
    options.mask === undefined || options.mask === 'none' ? undefined : MASKS[options.mask];
  const given = ownMask(options) ?? (named && { key: 'mask', offsets: named.offsetsHz, db: named.db });
  if (!given || sampleRate === undefined) return undefined;
  const unit =
    given.key === 'maskOffsets'
      ? 1
      : (hzPerUnit ??
        refuse(
          given.key,
          "a mask in Hz needs a sample rate. Set the waveform's subcarrierSpacingHz or the recording's sampleRateHz, or give maskOffsets.",
        ));
  const [last, held] = [given.offsets[given.offsets.length - 1], (unit * sampleRate) / 2];
  if (last > held) refuse(given.key, `the mask ends at ${last}, and the spectrum at ${held}. Raise the oversampling.`);
  return {
    name: options.mask ?? 'custom',
    offsets: given.offsets.map((offset) => offset / unit),
    db: given.db,
    centre: 0,
    resolution: named && named.resolutionHz / unit,
    referenceWidth: named?.referenceHz && named.referenceHz / unit,
  };
}

/** The densities as a standard's resolution bandwidth shows them, where that is wider than the bands; and the mask's 0 dB. */
function asMeasured(
  { resolution = 0, referenceWidth }: PlacedMask,
  frequencies: readonly number[],
  densities: readonly number[],
): { levels: readonly number[]; reference: number } {
  const step = frequencies[1] - frequencies[0];
  const levels =
    resolution > step
      ? frequencies.map(
          (f) =>
            bandPower(frequencies, (band) => densities[band], f, resolution) /
            bandPower(frequencies, () => 1, f, resolution),
        )
      : densities;
  return { levels, reference: referenceWidth ? (sum(densities) * step) / referenceWidth : Math.max(...levels) };
}

/** How far the spectrum stays under a mask, in dB, from its first point outwards. Negative where it breaks through. */
export function maskMarginDb(mask: PlacedMask, frequencies: readonly number[], densities: readonly number[]): number {
  const { offsets, db, centre } = mask;
  const { levels, reference } = asMeasured(mask, frequencies, densities);
  const margins = frequencies.flatMap((f, band) =>
    Math.abs(f - centre) >= offsets[0]
      ? interpolate(offsets, db, Math.abs(f - centre)) - toDb(levels[band] / reference)
      : [],
  );
  return Math.min(...margins);
}

/** A mask's line on both sides of the carrier, on the scale of a spectrum. */
export function maskLine(
  mask: PlacedMask,
  frequencies: readonly number[],
  densities: readonly number[],
): Record<'frequency' | 'db', number[]> {
  const { offsets, db, centre } = mask;
  const referenceDb = toDb(asMeasured(mask, frequencies, densities).reference);
  const side = [...offsets, Math.max(-frequencies[0], ...offsets)];
  const levels = [...db, db[db.length - 1]].map((level) => level + referenceDb);
  return {
    frequency: [...side.map((offset) => centre - offset).reverse(), ...side.map((offset) => centre + offset)],
    db: [...levels.toReversed(), ...levels],
  };
}
