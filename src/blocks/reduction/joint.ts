// Whether a method that selects among candidates chooses for each antenna, or once for all.

import { refuse } from '../../options/errors.ts';
import { flag } from '../../options/fields.ts';
import type { Reduction, ReductionContext } from './reduction.ts';

export const jointOption = flag()
  .optional()
  .describe(
    'With several antennas, choose one candidate for all, by the highest peak on any. By default only behind a precoder',
  );

/** How many rows share a choice of candidate, at the transmitter and at the receiver. */
export interface Sharing {
  readonly sent: number;
  readonly received: number;
  /** The method's traits, given the side information bits of one choice. */
  readonly traits: (bits: number) => Pick<Reduction, 'joint' | 'sideInformationBits' | 'unused'>;
}

export function sharingOf(
  given: { joint?: boolean; sideInformation?: string },
  { antennas }: ReductionContext,
): Sharing {
  const { transmitters, layers, precode } = antennas;
  const { joint = precode !== undefined, sideInformation = 'known' } = given;
  if (precode && !joint)
    refuse(
      'joint',
      "false would turn each antenna's subcarriers in its own way, and so undo link.mimo's precoder. Remove it.",
    );
  if (precode && sideInformation !== 'known')
    refuse('sideInformation', `"${sideInformation}" is not offered behind a precoder. Use "known".`);
  const [sent, received] = joint ? [transmitters, layers] : [1, 1];
  return {
    sent,
    received,
    traits: (bits) => ({
      joint,
      sideInformationBits: (bits * transmitters) / sent,
      unused: { joint: transmitters === 1 && 'there is one antenna' },
    }),
  };
}
