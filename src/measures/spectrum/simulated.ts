import type { Link } from '../../blocks/link.ts';
import { refuse, within } from '../../options/errors.ts';
import { gridOf, type Measurement } from '../measure.ts';
import { costsOf } from '../transmitter.ts';
import type { Estimated, TransmitterFacts } from '../facts.ts';
import { spectrumOf, type Bounds, type SpectrumOutcome as Bands } from './bands.ts';
import type { Limits } from './limits.ts';
import { welch } from './welch.ts';

export interface SpectrumOutcome extends Bands {
  /** With spatial multiplexing: the ACLR of each antenna. */
  readonly antennaAclrsDb?: readonly Estimated[];
  /** With its cubic metric and efficiency. */
  readonly transmitter?: TransmitterFacts;
  /** The EVM, ACLR and mask limits of the link's preset. */
  readonly limits?: Limits;
}

const MAX_POINTS = 2 ** 17;

/** The density in each band is counted only where it is `drawn`, or a mask needs it. */
export function measureSpectrum(
  symbols: number,
  bounds: Bounds,
  link: Link,
  drawn = false,
): Measurement<SpectrumOutcome> {
  const { samplesPerSymbol } = gridOf(link);
  if (samplesPerSymbol > MAX_POINTS)
    refuse(
      '',
      `a symbol has ${samplesPerSymbol} samples, and the spectrum takes ${MAX_POINTS}. Lower the oversampling.`,
    );
  const { job, bands, envelope, channels, layout } = within('/link', () =>
    welch(link, bounds.channel, drawn || bounds.mask !== undefined),
  );
  return {
    unit: 'symbols',
    judgesEvm: true,
    parts: [{ spectra: layout, job, frames: Math.max(2, Math.ceil(symbols / job.samplesPerFrame)) }],
    summarise([tally]) {
      const densities = channels?.sums.read(tally);
      return {
        ...spectrumOf(layout.frequencies, bands?.sums.read(tally), { mask: bounds.mask }),
        aclrDb: channels?.aclrDb(densities),
        antennaAclrsDb: channels?.antennaAclrsDb(densities),
        transmitter: { ...costsOf(link), readings: {}, ...envelope.read(tally) },
      };
    },
  };
}
