import { family, type Component } from '../../options/component.ts';
import { refuse } from '../../options/errors.ts';
import { choice } from '../../options/fields.ts';
import { alternating } from './alternating.ts';
import { cross, pam, psk, qam, type Constellation, type Labelling } from './constellation.ts';
import { customModulation } from './custom.ts';
import { mapper, type Modulation } from './mapper.ts';
import { withStandardLabels } from './standard-labels.ts';

const options = {
  labelling: choice('gray', 'natural', '3gpp', '802.11')
    .default('gray')
    .describe("Bit labelling of the constellation. The standards' are Gray codes too, in another order"),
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
      const standard = labelling === '3gpp' || labelling === '802.11';
      const plain = constellation(standard ? 'gray' : labelling);
      const labelled = standard
        ? plain.family === 'qam' || (plain.family === 'psk' && plain.bitsPerPoint === 1)
        : plain.family !== 'cross';
      if (labelling !== 'gray' && !labelled)
        refuse('labelling', `${type} has no "${labelling}" labelling. Use "gray".`);
      // The rotations of π/2-BPSK are 3GPP's already.
      const points =
        standard && (type !== 'pi/2-bpsk' || labelling !== '3gpp') ? withStandardLabels(plain, labelling) : plain;
      if (llr === 'pragmatic' && (points.family !== 'qam' || labelling !== 'gray'))
        refuse('llr', `"pragmatic" is for Gray QPSK and square QAM, not ${labelling} ${type}. Use "max-log".`);
      return finish(mapper(points, llr));
    },
  });
}

/** The real and imaginary parts of square QAM, one after the other. Each part counts as a point. */
function offsetQam<const Type extends string>(type: Type, axisBits: number): ReturnType<typeof modulation<Type>> {
  const help = `The two parts of each point in turn, for DFT spreading: ${axisBits} bit${axisBits > 1 ? 's' : ''} a real point`;
  return modulation(
    type,
    help,
    (labelling) => pam(axisBits, labelling),
    (real) => alternating(real, 0),
  );
}

export const modulations = [
  modulation('qpsk', '2 bits a point', (labelling) => (labelling === 'gray' ? qam : psk)(2, labelling)),
  modulation('bpsk', '1 bit a point', (labelling) => psk(1, labelling)),
  modulation(
    'pi/2-bpsk',
    '1 bit a point, with every second point turned by 90°, for a low PAPR after DFT spreading',
    (labelling) => psk(1, labelling),
    (bpsk) => alternating(bpsk, 1 / 8),
  ),
  modulation('8psk', '3 bits a point', (labelling) => psk(3, labelling)),
  modulation('16psk', '4 bits a point', (labelling) => psk(4, labelling)),
  modulation('16qam', '4 bits a point', (labelling) => qam(4, labelling)),
  modulation('32qam', '5 bits a point, in a cross', () => cross(5)),
  modulation('64qam', '6 bits a point', (labelling) => qam(6, labelling)),
  modulation('128qam', '7 bits a point, in a cross', () => cross(7)),
  modulation('256qam', '8 bits a point', (labelling) => qam(8, labelling)),
  modulation('1024qam', '10 bits a point', (labelling) => qam(10, labelling)),
  modulation('4096qam', '12 bits a point', (labelling) => qam(12, labelling)),
  offsetQam('offset-qpsk', 1),
  offsetQam('offset-16qam', 2),
  offsetQam('offset-64qam', 3),
  offsetQam('offset-256qam', 4),
  customModulation,
] as const;
