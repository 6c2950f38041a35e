import { Option, type Command } from 'commander';
import { parseAlist } from '../blocks/coding/ldpc/alist.ts';
import { parseAmplifier } from '../experiment/amplifier-file.ts';
import { withValueAt, type Draft } from '../experiment/edit.ts';
import { parseWeights, parseWords } from '../experiment/lists.ts';
import { readAs } from './files.ts';

/** The blocks that a file can give: the flag of each, and how to read it. */
const FROM_FILES = [
  {
    slot: 'code',
    flag: 'words-from',
    help: 'Use the words of a .csv or .json file as a codebook',
    read: async (file: string): Promise<unknown> => ({
      type: 'codebook',
      words: await readAs(file, 'a list of words', parseWords),
    }),
  },
  {
    slot: 'code',
    flag: 'alist-from',
    help: 'Use the parity-check matrix of an alist file as an LDPC code',
    read: (file: string): Promise<unknown> =>
      readAs(file, 'an alist file', (alist) => (parseAlist(alist), { type: 'ldpc', alist })),
  },
  {
    slot: 'weighting',
    flag: 'weights-from',
    help: "Use the numbers of a .csv or .json file as the subcarriers' weights",
    read: async (file: string): Promise<unknown> => ({
      type: 'custom',
      weights: await readAs(file, 'a list of weights', parseWeights),
    }),
  },
  {
    slot: 'amplifier',
    flag: 'amplifier-from',
    help: 'Use the model that fit-amplifier wrote, or a .csv table of input dBm, output dBm and phase in degrees',
    read: (file: string): Promise<unknown> => readAs(file, 'an amplifier', parseAmplifier),
  },
];

/** Gives a command the flags that read a block from a file. Returns what puts those blocks into an experiment. */
export function addListFlags(command: Command, blocks?: readonly string[]): (draft: Draft) => Promise<Draft> {
  const flags = FROM_FILES.filter(({ slot }) => blocks?.includes(slot) ?? true).map(({ slot, flag, help, read }) => ({
    slot,
    read,
    option: new Option(`--${flag} <file>`, help).helpGroup('Blocks from files:'),
  }));
  for (const { option } of flags) command.addOption(option);
  return async (draft) => {
    let edited = draft;
    for (const { slot, read, option } of flags) {
      const file = command.getOptionValue(option.attributeName()) as string | undefined;
      if (file !== undefined) edited = withValueAt(edited, ['link', slot], await read(file)) as Draft;
    }
    return edited;
  };
}
