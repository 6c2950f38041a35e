import type { Command } from 'commander';
import { open } from 'node:fs/promises';
import type { Prepared } from '../experiment/prepare.ts';
import { parseExperiment } from '../experiment/text.ts';
import type { ListedWord } from '../measures/measure.ts';
import { refuse, within } from '../options/errors.ts';
import { isRecord } from '../options/fields.ts';
import { WORD_FORMATS, wordList } from '../report/word-list.ts';
import { checkWritable, readText } from './files.ts';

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

/** The words of a file that a search saved, or of any text with a word at the start of each line. */
export async function readWordFile(file: string): Promise<unknown> {
  const text = await readText(file, 'a list of words');
  if (!/^\s*[[{]/.test(text)) {
    const firstCells = text.split(/\r?\n/).map((line) =>
      line
        .trim()
        .split(/[,;\s]/)[0]
        .replaceAll('"', ''),
    );
    return firstCells.filter((cell) => cell !== '' && cell !== 'word');
  }
  const parsed = within(file, () => parseExperiment(text));
  const words = isRecord(parsed) ? parsed.words : parsed;
  if (!Array.isArray(words)) refuse(file, `has no list of words. Give a file that ${FLAG} wrote.`);
  return words.map((word: unknown) => (isRecord(word) ? word.word : word));
}
