import type { Link } from '../../blocks/link.ts';
import type { Built } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { real, type Parsed } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { gridOf } from '../measure.ts';
import type { Bounds, ChannelPlan } from './bands.ts';
import type { FrequencyAxis, PlacedMask } from './mask.ts';

// The channel that an ACLR is taken for, and the axis that it and a mask lie on.

export const channelSpacingOption = real(1, 2 ** 20)
  .optional()
  .describe("Subcarrier spacings to the centre of the adjacent channel. By default the waveform's");

export const recordedChannelOptions = {
  channelWidthHz: real(1e-9, 1e15)
    .optional()
    .describe("The width of a recording's channel, for the ACLR. Without a sample rate, in cycles a sample"),
  channelSpacingHz: real(1e-9, 1e15)
    .optional()
    .describe("The distance to the centre of a recording's adjacent channel. By default the channel's width"),
  channelCentreHz: real(-1e15, 1e15)
    .optional()
    .describe(
      "The centre of a recording's channel and mask, from DC. By default 0, unless the signal lies to one side",
    ),
};

export type ChannelOptions = Partial<Parsed<typeof recordedChannelOptions>> & { readonly channelSpacing?: number };

/** A recording is taken to be of the link's waveform if their widths differ by less than this factor. */
const WIDTH_TOLERANCE = 1.15;
/** A signal whose centre or edges are off by less than this share of its channel's width lies in the channel about DC. */
const OFF_CENTRE = 0.025;

/** The axis in the subcarrier spacings of a link's waveform. */
export function subcarrierAxis({ sampling: { spacings, hz, recording }, subcarrierSpacingHz }: Link): FrequencyAxis {
  return {
    sampleRate: recording?.read === false ? undefined : spacings,
    hzPerUnit: hz ? hz / spacings : subcarrierSpacingHz,
  };
}

/** The axis in Hz, or for a recording with no sample rate in cycles a sample of its file. */
export function recordingAxis({ sampling: { hz, recording } }: Link): FrequencyAxis {
  return { sampleRate: recording?.read ? (hz ?? recording.oversampling) : undefined, hzPerUnit: hz && 1 };
}

/** A link's channel on `subcarrierAxis`. Nothing where the sample rate does not hold both its neighbours. */
export function channelOf(link: Link, channelSpacing: number | undefined): ChannelPlan | undefined {
  const { fftSize, lowest, width: inUse, channelWidth: width = inUse, channelSpacing: own } = gridOf(link);
  const spacing = channelSpacing ?? own ?? Math.max(fftSize, width, inUse);
  const least = Math.max(width, inUse);
  if (spacing < least) refuse('channelSpacing', `${spacing} is less than the channel's own width. ${nearest([least])}`);
  const held = spacing + width / 2 <= link.sampling.spacings / 2;
  const centre = link.allocation ? 0 : (inUse - 1) / 2 + lowest;
  return held ? { centre, width, spacing } : undefined;
}

/** The channel that the options give, on `recordingAxis`. Refuses one whose neighbours the recording does not hold. */
function recordedChannelOf(
  link: Link,
  { channelWidthHz: width, channelSpacingHz }: ChannelOptions,
): ChannelPlan | undefined {
  if (width === undefined)
    return channelSpacingHz === undefined
      ? undefined
      : refuse('channelSpacingHz', `${channelSpacingHz} needs the channel's width. Give channelWidthHz too.`);
  if (!link.recorded) return undefined;
  const spacing = channelSpacingHz ?? width;
  if (spacing < width)
    refuse('channelSpacingHz', `${spacing} is less than the channel's own width. Use ${width} or more.`);
  // Interpolation adds no spectrum, but an amplifier behind it does.
  const held = (recordingAxis(link).sampleRate ?? Infinity) / 2;
  if (spacing + width / 2 > held)
    refuse(
      'channelWidthHz',
      `the adjacent channel ends at ${spacing + width / 2}, and the recording at ${held}. ${link.sampling.hz ? 'Record at a higher rate, or narrow the channel' : 'Give the sample rate (--sample-rate-hz)'}.`,
    );
  return { centre: 0, width, spacing };
}

/** Whether the link's waveform tells the channel of its recording: both state their rates, or they are as wide as each other. */
function isOfWaveform(link: Link): boolean {
  const {
    subcarrierSpacingHz,
    sampling: { hz, spacings, recording },
  } = link;
  if (!recording?.band || (hz && subcarrierSpacingHz)) return true;
  const ratio = ((recording.band.high - recording.band.low) * spacings) / gridOf(link).width;
  return Math.abs(Math.log(ratio)) < Math.log(WIDTH_TOLERANCE);
}

/** The centre of a recording's channel of some width, both as shares of the sample rate. */
function carrierOf(link: Link, width: number, { channelCentreHz }: ChannelOptions): number {
  if (channelCentreHz !== undefined) return channelCentreHz / (recordingAxis(link).sampleRate ?? Infinity);
  const { low = 0, high = 0, centre = 0 } = link.sampling.recording?.band ?? {};
  const inside = Math.abs(centre) + (high - low) / 2 <= (0.5 + OFF_CENTRE) * width;
  return inside || Math.abs(centre) <= OFF_CENTRE * width ? 0 : centre;
}

/** A link's channel and a mask on an axis. Those of a recording lie about its carrier. */
export function boundsOn(
  { sampleRate }: FrequencyAxis,
  link: Link,
  options: ChannelOptions,
  mask?: PlacedMask,
  fromWaveform = true,
): Bounds {
  const given = recordedChannelOf(link, options);
  const own = given ?? (fromWaveform && isOfWaveform(link) ? channelOf(link, options.channelSpacing) : undefined);
  if (!link.recorded || sampleRate === undefined) return { channel: own, mask };
  const unit = sampleRate / ((given ? recordingAxis(link) : subcarrierAxis(link)).sampleRate ?? sampleRate);
  const carrier =
    sampleRate * carrierOf(link, (own ? unit * own.width : 2 * (mask?.offsets[0] ?? Infinity)) / sampleRate, options);
  const channel = own && { centre: carrier + unit * own.centre, width: unit * own.width, spacing: unit * own.spacing };
  const reach = Math.max(channel ? channel.spacing + channel.width / 2 : 0, mask?.offsets.at(-1) ?? 0);
  if (carrier !== 0 && Math.abs(carrier) + reach > sampleRate / 2)
    refuse(
      'channelCentreHz',
      `the signal lies ${((carrier / sampleRate) * Number(recordingAxis(link).sampleRate)).toPrecision(4)} from DC, so the recording does not hold its adjacent channel or its mask. Record it nearer to DC, or at a higher rate.`,
    );
  return { channel, mask: mask && { ...mask, centre: carrier } };
}

/** Why each option of the channel has no effect on a link, if it has none. */
export function unusedChannelOptions(
  { recorded, sampling }: Link,
  { channelWidthHz }: ChannelOptions,
  { channel, mask }: Bounds,
): Built['unused'] {
  const simulated = !recorded && "it is for a recording, and this link's waveform has its own channel";
  const read = sampling.recording?.read !== false;
  return {
    channelWidthHz: simulated,
    channelCentreHz: simulated || (read && !channel && !mask && 'there is neither a channelWidthHz nor a mask'),
    channelSpacing:
      recorded && channelWidthHz !== undefined
        ? 'channelWidthHz gives the channel'
        : read && !channel && 'the sample rate does not hold that adjacent channel',
  };
}
