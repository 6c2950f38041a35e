import { refuse } from '../../options/errors.ts';
import { integer } from '../../options/fields.ts';
import { alamouti } from './alamouti.ts';
import { defineMimo } from './antennas.ts';
import { singleTransmitter } from './single.ts';
import { spatial } from './spatial.ts';

export const mimos = [
  defineMimo({
    type: 'none',
    help: 'One transmit antenna',
    options: {},
    build: (_, { antennas = 1 }) => singleTransmitter(antennas),
  }),
  defineMimo({
    type: 'alamouti',
    help: "Alamouti's space-time code over two antennas, each with its own codeword and half the power",
    options: { receivers: integer(1, 8).default(2).describe('Receive antennas') },
    build(own, { antennas: receivers = own.receivers, receiversWritten }) {
      if (receiversWritten && receivers !== own.receivers)
        refuse('receivers', `${own.receivers} differs from link.receiver.antennas, which is ${receivers}. Remove one.`);
      return { ...alamouti(receivers), derived: { receivers } };
    },
  }),
  spatial,
] as const;
