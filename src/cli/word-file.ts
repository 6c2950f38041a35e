import type { Command } from 'commander';
import { open } from 'node:fs/promises';
import type { Prepared } from '../experiment/prepare.ts';
import type { ListedWord } from '../measures/measure.ts';
import { refuse } from '../options/errors.ts';
import { WORD_FORMATS, wordList } from '../report/word-list.ts';
import { checkWritable } from './files.ts';

const FLAG = '--save-words';

interface WordFile {
  readonly add: (words: readonly ListedWord[], label: string) => Promise<void>;
  close(complete: boolean): Promise<void>;
}

export function addWordsFlag(command: Command): Command {
  return command.option(`${FLAG} <file>`, 'Write every word that a search keeps to a .csv or .json file, however many');
}

/** Checks where the words are to go, and returns the function that opens the file. */
export function planWordFile(
  file: string | undefined,
  { experiment, curves }: Prepared,
): (() => Promise<WordFile>) | undefined {
  if (file === undefined) return undefined;
  if (experiment.measure.type !== 'codebook')
    refuse(FLAG, `the measure "${experiment.measure.type}" finds no words. Leave the flag out, or measure "codebook".`);
  const format = WORD_FORMATS.find((extension) => file.toLowerCase().endsWith(`.${extension}`));
  if (!format) refuse(FLAG, `"${file}" ends in neither .csv nor .json. Rename it.`);
  checkWritable(FLAG, file);
  return async () => {
    const list = wordList(format, curves.length > 1);
    const handle = await open(file, 'w');
    await handle.appendFile(list.opening);
    return {
      add: (words, label) => handle.appendFile(list.piece(words, label)),
      close: (complete) => handle.appendFile(list.closing(complete)).finally(() => handle.close()),
    };
  };
}
