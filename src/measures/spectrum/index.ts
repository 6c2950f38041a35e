import type { Link } from '../../blocks/link.ts';
import { sampleRateOf, type RecordedSource } from '../../blocks/source/index.ts';
import { refuse, within } from '../../options/errors.ts';
import { integer, real, type Parsed } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { measureRecording } from '../analyze/measurement.ts';
import { gridOf, measureFamily, type Measurement } from '../measure.ts';
import { spectrumOf, type ChannelPlan, type SpectrumOutcome } from './bands.ts';
import { spectrumView } from './view.ts';
import { welch } from './welch.ts';

export type { SpectrumOutcome };

const MAX_POINTS = 2 ** 17;

export const spectrumOptions = {
  symbols: integer(1, 1e12).default(1e4).describe('OFDM symbols on each antenna, for each curve'),
  channelSpacing: real(1, 2 ** 20)
    .optional()
    .describe("Subcarrier spacings to the centre of the adjacent channel. By default the waveform's"),
};

/** A link's channel in subcarrier spacings. Nothing where a sample rate, in the same unit, does not hold both its neighbours. */
function channelOf(link: Link, channelSpacing: number | undefined, sampleRate: number): ChannelPlan | undefined {
  const { fftSize, lowest, width, channelSpacing: own } = gridOf(link);
  const spacing = channelSpacing ?? own ?? Math.max(fftSize, width);
  if (spacing < width) refuse('channelSpacing', `${spacing} is less than the channel's own width. ${nearest([width])}`);
  return spacing + width / 2 <= sampleRate / 2 ? { centre: (width - 1) / 2 + lowest, width, spacing } : undefined;
}

/** A recording on the axes of its link's waveform. Without both rates in Hz, it is taken to have that waveform's sample rate. */
function recordedSpectrum(
  { channelSpacing }: Parsed<typeof spectrumOptions>,
  link: Link,
  source: RecordedSource,
): Measurement<SpectrumOutcome> {
  const { samplesPerSymbol, subcarriers } = gridOf(link);
  const [rateHz, spacingHz] = [sampleRateOf(source), link.subcarrierSpacingHz];
  const sampleRate = source.options.oversampling * (rateHz && spacingHz ? rateHz / spacingHz : samplesPerSymbol);
  const channel = channelOf(link, channelSpacing, sampleRate);
  return measureRecording(link, source, (counted) => counted.spectrum(sampleRate, channel, subcarriers / sampleRate));
}

export function measureSpectrum(
  { symbols, channelSpacing }: Parsed<typeof spectrumOptions>,
  link: Link,
): Measurement<SpectrumOutcome> & { hasAclr: boolean } {
  const { samplesPerSymbol } = gridOf(link);
  if (samplesPerSymbol > MAX_POINTS)
    refuse(
      '',
      `a symbol has ${samplesPerSymbol} samples, and the spectrum takes ${MAX_POINTS}. Lower the oversampling.`,
    );

  const channel = channelOf(link, channelSpacing, samplesPerSymbol);
  const { job, sums, frequencies } = within('/link', () => welch(link));

  return {
    unit: 'symbols',
    hasAclr: channel !== undefined,
    parts: [{ job, frames: Math.max(2, Math.ceil(symbols / job.samplesPerFrame)) }],
    summarise: ([tally]) => spectrumOf(frequencies, sums.read(tally), channel),
  };
}

export const spectrum = measureFamily<SpectrumOutcome>()({
  type: 'spectrum',
  view: spectrumView,
  help: 'The power spectral density of the stream with its prefix, and its ACLR, 99% bandwidth, out-of-band power and EVM',
  options: spectrumOptions,
  takesRecordings: true,
  build: (options, link) =>
    link.recorded ? recordedSpectrum(options, link, link.recorded) : measureSpectrum(options, link),
});
