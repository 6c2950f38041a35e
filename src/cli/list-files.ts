import { Option, type Command } from 'commander';
import { parseAmplifier } from '../experiment/amplifier-file.ts';
import { withValueAt, type Draft } from '../experiment/edit.ts';
import { parseWeights, parseWords } from '../experiment/lists.ts';
import { readAs } from './files.ts';

/** For each block that a file can give: its flag, and how to read it. */
const FROM_FILES = {
  code: {
    flag: 'words-from',
    help: 'Use the words of a .csv or .json file as a codebook',
    read: async (file: string): Promise<unknown> => ({
      type: 'codebook',
      words: await readAs(file, 'a list of words', parseWords),
    }),
  },
  weighting: {
    flag: 'weights-from',
    help: "Use the numbers of a .csv or .json file as the subcarriers' weights",
    read: async (file: string): Promise<unknown> => ({
      type: 'custom',
      weights: await readAs(file, 'a list of weights', parseWeights),
    }),
  },
  amplifier: {
    flag: 'amplifier-from',
    help: 'Use the model that fit-amplifier wrote, or a .csv table of input dBm, output dBm and phase in degrees',
    read: (file: string): Promise<unknown> => readAs(file, 'an amplifier', parseAmplifier),
  },
};

/** Gives a command the flags that read a block from a file. Returns what puts those blocks into an experiment. */
export function addListFlags(command: Command, blocks = Object.keys(FROM_FILES)): (draft: Draft) => Promise<Draft> {
  const flags = Object.entries(FROM_FILES)
    .filter(([slot]) => blocks.includes(slot))
    .map(([slot, { flag, help, read }]) => ({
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
