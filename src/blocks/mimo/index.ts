import { family } from '../../options/component.ts';
import { integer } from '../../options/fields.ts';
import { alamouti } from './alamouti.ts';
import type { Antennas } from './antennas.ts';
import { singleAntenna } from './single.ts';

const defineMimo = family<undefined, Antennas>();

export const mimos = [
  defineMimo({ type: 'none', help: 'One antenna at each end', options: {}, build: () => singleAntenna }),
  defineMimo({
    type: 'alamouti',
    help: "Alamouti's space-time code over two antennas, each with its own codeword and half the power",
    options: { receivers: integer(1, 4).default(2).describe('Receive antennas') },
    build: ({ receivers }) => alamouti(receivers),
  }),
] as const;
