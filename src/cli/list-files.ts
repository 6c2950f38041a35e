import type { Command } from 'commander';
import { withValueAt, type Draft } from '../experiment/edit.ts';
import { parseWeights, parseWords } from '../experiment/lists.ts';
import { readAs } from './files.ts';

/** Gives a command the flags that read a block's list from a file. Returns what puts those blocks into an experiment. */
export function addListFlags(command: Command): (draft: Draft) => Promise<Draft> {
  command
    .optionsGroup('Lists from files:')
    .option('--words-from <file>', 'Use the words of a .csv or .json file as a codebook')
    .option('--weights-from <file>', "Use the numbers of a .csv or .json file as the subcarriers' weights");
  return async (draft) => {
    const { wordsFrom, weightsFrom } = command.opts<{ wordsFrom?: string; weightsFrom?: string }>();
    const blocks = {
      code: wordsFrom && { type: 'codebook', words: await readAs(wordsFrom, 'a list of words', parseWords) },
      weighting: weightsFrom && {
        type: 'custom',
        weights: await readAs(weightsFrom, 'a list of weights', parseWeights),
      },
    };
    return Object.entries(blocks).reduce(
      (edited, [slot, block]) => (block ? (withValueAt(edited, ['link', slot], block) as Draft) : edited),
      draft,
    );
  };
}
