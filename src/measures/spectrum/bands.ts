import { fromDb, toDb } from '../../theory/complex.ts';
import { bandPower, quantileOf } from '../../theory/spectra.ts';
import type { Estimator } from '../sums.ts';
import type { Estimated } from '../facts.ts';
import { maskLine, maskMarginDb, type PlacedMask } from './mask.ts';

export interface SpectrumOutcome {
  /** Frequency in subcarrier spacings from DC, and the density in dB, with its 95% band. */
  readonly psd: Readonly<Record<'frequency' | 'db' | 'low' | 'high', readonly number[]>>;
  /** The channel's power over that of the worse adjacent one. Absent where the sampling rate does not hold both. */
  readonly aclrDb?: Estimated;
  /** In subcarrier spacings: the band that leaves 0.5% of the power on each side. */
  readonly bandwidth99?: Estimated;
  /** How far the spectrum stays under its mask, and the mask itself on the scale of `psd`. Absent without one. */
  readonly maskMarginDb?: Estimated;
  readonly mask?: { readonly name: string } & Readonly<Record<'frequency' | 'db', readonly number[]>>;
}

/** A channel, and the distance to the centres of the two beside it. */
export type ChannelPlan = Readonly<Record<'centre' | 'width' | 'spacing', number>>;

/** What a spectrum is measured against. */
export interface Bounds {
  readonly channel?: ChannelPlan;
  readonly mask?: PlacedMask;
}

type Density = (band: number) => number;

export const LEAST_DENSITY = 1e-15;

/** The bands that leave 0.5% of the power on each side. */
function occupiedBands(densities: readonly number[]): number {
  return quantileOf(densities, 0.995) - quantileOf(densities, 0.005);
}

/** The spectrum's figures, from the densities in equally spaced bands. `estimate` gives any function of them with its interval. */
export function spectrumOf(
  frequencies: readonly number[],
  estimate: Estimator | undefined,
  { channel, mask }: Bounds = {},
): SpectrumOutcome {
  const aclr = (density: Density, { centre, width, spacing }: ChannelPlan): number => {
    const [own, ...adjacent] = [0, spacing, -spacing].map((offset) =>
      bandPower(frequencies, density, centre + offset, width),
    );
    return toDb(own / Math.max(...adjacent));
  };
  const bandwidth = (density: Density): number =>
    (frequencies[1] - frequencies[0]) * occupiedBands(frequencies.map((_, band) => density(band)));
  const bands = estimate
    ? frequencies.map((_, band) => estimate((density) => toDb(Math.max(density(band), LEAST_DENSITY))))
    : [];
  const db = bands.map(({ value }) => value);
  // Further digits of an interval would only fill a result.
  const low = bands.map((band) => Math.floor(1000 * band.low) / 1000);
  const high = bands.map((band) => Math.ceil(1000 * band.high) / 1000);
  return {
    psd: { frequency: estimate ? frequencies : [], db, low, high },
    bandwidth99: estimate?.(bandwidth),
    aclrDb: channel && estimate?.((density) => aclr(density, channel)),
    ...(mask &&
      estimate && {
        maskMarginDb: estimate((density) =>
          maskMarginDb(
            mask,
            frequencies,
            frequencies.map((_, band) => Math.max(density(band), LEAST_DENSITY)),
          ),
        ),
        mask: { name: mask.name, ...maskLine(mask, frequencies, db.map(fromDb)) },
      }),
  };
}
