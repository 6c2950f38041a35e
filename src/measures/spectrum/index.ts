import type { Link } from '../../blocks/link.ts';
import { refuse, unlessRefused, within } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { measureRecording } from '../analyze/measurement.ts';
import { gridOf, measureFamily, type Measurement } from '../measure.ts';
import { costsOf, type TransmitterFacts } from '../transmitter.ts';
import { spectrumOf, type Bounds, type SpectrumOutcome as Bands } from './bands.ts';
import { channelOf, channelSpacingOption, subcarrierAxis } from './bounds.ts';
import { standardLimits, type Limits } from './limits.ts';
import { maskOf, maskOptions } from './mask.ts';
import { spectrumView } from './view.ts';
import { welch } from './welch.ts';

export interface SpectrumOutcome extends Bands {
  /** With its cubic metric and efficiency. */
  readonly transmitter?: TransmitterFacts;
  /** Those of the link's preset. */
  readonly limits?: Limits;
}

const MAX_POINTS = 2 ** 17;

export function measureSpectrum(symbols: number, bounds: Bounds, link: Link): Measurement<SpectrumOutcome> {
  const { samplesPerSymbol } = gridOf(link);
  if (samplesPerSymbol > MAX_POINTS)
    refuse(
      '',
      `a symbol has ${samplesPerSymbol} samples, and the spectrum takes ${MAX_POINTS}. Lower the oversampling.`,
    );
  const { job, sums, envelope, frequencies } = within('/link', () => welch(link));
  return {
    unit: 'symbols',
    parts: [{ job, frames: Math.max(2, Math.ceil(symbols / job.samplesPerFrame)) }],
    summarise: ([tally]) => ({
      ...spectrumOf(frequencies, sums.read(tally), bounds),
      transmitter: { ...costsOf(link), readings: {}, ...envelope.read(tally) },
    }),
  };
}

export const spectrum = measureFamily<SpectrumOutcome>()({
  type: 'spectrum',
  view: spectrumView,
  help: "The power spectral density of the stream with its prefix, and its ACLR, mask margin, bandwidth, EVM, cubic metric and the amplifier's efficiency",
  options: {
    symbols: integer(1, 1e12).default(1e4).describe('OFDM symbols on each antenna, for each curve'),
    channelSpacing: channelSpacingOption,
    ...maskOptions,
    mask: maskOptions.mask.describe("A standard's spectral mask. By default the preset's, where the spectrum holds it"),
  },
  takesRecordings: true,
  build({ symbols, channelSpacing, ...masks }, link) {
    const [axis, limits] = [subcarrierAxis(link), standardLimits(link)];
    const usual = masks.mask ? undefined : unlessRefused(() => maskOf({ mask: link.standard?.mask?.name }, axis));
    const bounds = { channel: channelOf(link, channelSpacing), mask: maskOf(masks, axis) ?? usual };
    const { spacings } = link.sampling;
    const measurement = link.recorded
      ? measureRecording(link, link.recorded, (counted) =>
          counted.spectrum(spacings, bounds, gridOf(link).subcarriers / spacings),
        )
      : measureSpectrum(symbols, bounds, link);
    return {
      ...measurement,
      summarise: (tallies) => ({ ...measurement.summarise(tallies), ...(limits && { limits }) }),
    };
  },
});
