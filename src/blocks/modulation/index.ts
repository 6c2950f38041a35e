import { family, type Component } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { choice } from '../../options/fields.ts';
import { psk, qam, type Constellation, type Labelling } from './constellation.ts';
import { halfPiBpsk } from './half-pi.ts';
import { mapper, type Modulation } from './mapper.ts';

const options = {
  labelling: choice('gray', 'natural').default('gray').describe('Bit labelling of the constellation'),
  llr: choice('max-log', 'exact', 'pragmatic')
    .default('max-log')
    .describe(
      'Demapper: max-log LLRs, exact LLRs, or for Gray QAM a piecewise-linear distance that ignores the noise variance',
    ),
};

function modulation<const Type extends string>(
  type: Type,
  help: string,
  constellation: (labelling: Labelling) => Constellation,
  finish = (plain: Modulation): Modulation => plain,
): Component<undefined, Modulation, Type, typeof options> {
  const define = family<undefined, Modulation>();
  return define({
    type,
    help,
    options,
    build({ labelling, llr }) {
      const points = constellation(labelling);
      if (llr === 'pragmatic' && (points.family !== 'qam' || labelling !== 'gray'))
        refuse('llr', `"pragmatic" is for Gray QPSK and QAM, not ${labelling} ${type}. Use "max-log".`);
      return finish(mapper(points, llr));
    },
  });
}

export const modulations = [
  modulation('qpsk', '2 bits a point', (labelling) => (labelling === 'gray' ? qam : psk)(2, labelling)),
  modulation('bpsk', '1 bit a point', (labelling) => psk(1, labelling)),
  modulation(
    'pi/2-bpsk',
    '1 bit a point, with every second point turned by 90°, for a low PAPR after DFT spreading',
    (labelling) => psk(1, labelling),
    halfPiBpsk,
  ),
  modulation('8psk', '3 bits a point', (labelling) => psk(3, labelling)),
  modulation('16psk', '4 bits a point', (labelling) => psk(4, labelling)),
  modulation('16qam', '4 bits a point', (labelling) => qam(4, labelling)),
  modulation('64qam', '6 bits a point', (labelling) => qam(6, labelling)),
  modulation('256qam', '8 bits a point', (labelling) => qam(8, labelling)),
  modulation('1024qam', '10 bits a point', (labelling) => qam(10, labelling)),
] as const;
