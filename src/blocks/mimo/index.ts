import { family } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { alamouti } from './alamouti.ts';
import type { Antennas } from './antennas.ts';
import { singleTransmitter } from './single.ts';

export interface MimoContext {
  /** The receiver's `antennas`, where they are given. */
  readonly receivers?: number;
  /** The block's own `receivers` is written, and is not its default. */
  readonly receiversWritten: boolean;
}

const defineMimo = family<MimoContext, Antennas>();

export const mimos = [
  defineMimo({
    type: 'none',
    help: 'One transmit antenna',
    options: {},
    build: (_, { receivers = 1 }) => singleTransmitter(receivers),
  }),
  defineMimo({
    type: 'alamouti',
    help: "Alamouti's space-time code over two antennas, each with its own codeword and half the power",
    options: { receivers: integer(1, 8).default(2).describe('Receive antennas') },
    build(own, { receivers = own.receivers, receiversWritten }) {
      if (receiversWritten && receivers !== own.receivers)
        refuse('receivers', `${own.receivers} differs from link.receiver.antennas, which is ${receivers}. Remove one.`);
      return { ...alamouti(receivers), derived: { receivers } };
    },
  }),
] as const;
