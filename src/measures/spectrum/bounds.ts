import type { Link } from '../../blocks/link.ts';
import { refuse } from '../../options/errors.ts';
import { real, type Parsed } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { gridOf } from '../measure.ts';
import type { ChannelPlan } from './bands.ts';
import type { FrequencyAxis } from './mask.ts';

// The channel that an ACLR is taken for, and the axis that it and a mask lie on.

export const channelSpacingOption = real(1, 2 ** 20)
  .optional()
  .describe("Subcarrier spacings to the centre of the adjacent channel. By default the waveform's");

export const recordedChannelOptions = {
  channelWidthHz: real(1e-9, 1e15)
    .optional()
    .describe("The width of a recording's channel about DC, for the ACLR. Without a sample rate, in cycles a sample"),
  channelSpacingHz: real(1e-9, 1e15)
    .optional()
    .describe("The distance to the centre of a recording's adjacent channel. By default the channel's width"),
};

/** In the subcarrier spacings of a link's waveform. */
export function subcarrierAxis({ sampling: { spacings, hz, recording }, subcarrierSpacingHz }: Link): FrequencyAxis {
  return {
    sampleRate: recording?.read === false ? undefined : spacings,
    hzPerUnit: hz ? hz / spacings : subcarrierSpacingHz,
  };
}

/** In Hz, or for a recording with no sample rate in cycles a sample of its file. */
export function recordingAxis({ sampling: { hz, recording } }: Link): FrequencyAxis {
  return { sampleRate: recording?.read ? (hz ?? recording.oversampling) : undefined, hzPerUnit: hz && 1 };
}

/** A link's channel on the first of those axes. Nothing where the sample rate does not hold both its neighbours. */
export function channelOf(link: Link, channelSpacing: number | undefined): ChannelPlan | undefined {
  const { fftSize, lowest, width, channelSpacing: own } = gridOf(link);
  const spacing = channelSpacing ?? own ?? Math.max(fftSize, width);
  if (spacing < width) refuse('channelSpacing', `${spacing} is less than the channel's own width. ${nearest([width])}`);
  const held = spacing + width / 2 <= link.sampling.spacings / 2;
  return held ? { centre: (width - 1) / 2 + lowest, width, spacing } : undefined;
}

/** The channel that the options give, on the second of those axes. Refuses one whose neighbours the recording does not hold. */
export function recordedChannelOf(
  link: Link,
  { channelWidthHz: width, channelSpacingHz }: Parsed<typeof recordedChannelOptions>,
): ChannelPlan | undefined {
  if (width === undefined)
    return channelSpacingHz === undefined
      ? undefined
      : refuse('channelSpacingHz', `${channelSpacingHz} needs the channel's width. Give channelWidthHz too.`);
  if (!link.recorded)
    refuse('channelWidthHz', `${width} is for a recording, and this link's waveform has its own channel. Remove it.`);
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
