import type { Link } from '../../blocks/link.ts';
import { refuse, within } from '../../options/errors.ts';
import { integer, real, type Parsed } from '../../options/fields.ts';
import { nearest } from '../../options/phrases.ts';
import { toDb } from '../../theory/complex.ts';
import { clamp, sum } from '../../theory/integers.ts';
import { gridOf, measureFamily, type Measurement } from '../measure.ts';
import type { Estimated } from '../sums.ts';
import { spectrumView } from './view.ts';
import { welch } from './welch.ts';

export interface SpectrumOutcome {
  /** Frequency in subcarrier spacings from DC, and the density in dB, with its 95% band. */
  readonly psd: Readonly<Record<'frequency' | 'db' | 'low' | 'high', readonly number[]>>;
  /** The channel's power over that of the worse adjacent one. Absent where the sampling rate does not hold both. */
  readonly aclrDb?: Estimated;
  /** In subcarrier spacings: the band that leaves 0.5% of the power on each side. */
  readonly bandwidth99?: Estimated;
}

const MAX_POINTS = 2 ** 17;
const LEAST_DENSITY = 1e-15;

/** The bands, and the part of one, that hold the first share of the total. */
function bandsUpTo(share: number, densities: readonly number[]): number {
  let [left, band] = [share * sum(densities), 0];
  while (band < densities.length - 1 && densities[band] < left) left -= densities[band++];
  return band + left / densities[band];
}

export const spectrumOptions = {
  symbols: integer(1, 1e12).default(1e4).describe('OFDM symbols on each antenna, for each curve'),
  channelSpacing: real(1, 2 ** 20)
    .optional()
    .describe("Subcarrier spacings to the centre of the adjacent channel. By default the waveform's"),
};

export function measureSpectrum(
  { symbols, channelSpacing }: Parsed<typeof spectrumOptions>,
  link: Link,
): Measurement<SpectrumOutcome> & { hasAclr: boolean } {
  const { samplesPerSymbol, fftSize, lowest, width } = gridOf(link);
  if (samplesPerSymbol > MAX_POINTS)
    refuse(
      '',
      `a symbol has ${samplesPerSymbol} samples, and the spectrum takes ${MAX_POINTS}. Lower the oversampling.`,
    );

  const spacing = channelSpacing ?? link.waveform.grid?.channelSpacing ?? Math.max(fftSize, width);
  const hasAclr = spacing + width / 2 <= samplesPerSymbol / 2;
  if (spacing < width) refuse('channelSpacing', `${spacing} is less than the channel's own width. ${nearest([width])}`);
  const { job, sums, frequencies } = within('/link', () => welch(link));

  const step = frequencies[1] - frequencies[0];
  const channelPower = (density: (band: number) => number, offset: number): number => {
    const centre = (width - 1) / 2 + lowest + offset;
    return sum(
      frequencies.map((f, band) => clamp((width / 2 - Math.abs(f - centre)) / step + 0.5, 0, 1) * density(band)),
    );
  };
  const aclr = (density: (band: number) => number): number =>
    toDb(channelPower(density, 0) / Math.max(channelPower(density, spacing), channelPower(density, -spacing)));

  const bandwidth = (density: (band: number) => number): number => {
    const densities = frequencies.map((_, band) => density(band));
    return step * (bandsUpTo(0.995, densities) - bandsUpTo(0.005, densities));
  };

  return {
    unit: 'symbols',
    hasAclr,
    parts: [{ job, frames: Math.max(2, Math.ceil(symbols / job.samplesPerFrame)) }],
    summarise([tally]) {
      const estimate = sums.read(tally);
      const bands = estimate
        ? frequencies.map((_, band) => estimate((density) => toDb(Math.max(density(band), LEAST_DENSITY))))
        : [];
      const [db, low, high] = (['value', 'low', 'high'] as const).map((key) => bands.map((band) => band[key]));
      const psd = { frequency: estimate ? frequencies : [], db, low, high };
      return {
        psd,
        bandwidth99: estimate?.(bandwidth),
        aclrDb: hasAclr ? estimate?.(aclr) : undefined,
      };
    },
  };
}

export const spectrum = measureFamily<SpectrumOutcome>()({
  type: 'spectrum',
  view: spectrumView,
  help: 'The power spectral density of the stream with its prefix, and its ACLR, 99% bandwidth, out-of-band power and EVM',
  options: spectrumOptions,
  build: measureSpectrum,
});
