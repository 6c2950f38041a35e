import type { ListedWord } from '../measures/measure.ts';
import { csvLines } from './csv.ts';

/** A file of words, written in pieces as a search finds them. */
export interface WordList {
  readonly opening: string;
  piece(words: readonly ListedWord[], label: string): string;
  closing(complete: boolean): string;
}

export const WORD_FORMATS = ['csv', 'json'] as const;
export type WordFormat = (typeof WORD_FORMATS)[number];

/** Words carry the label of their curve only where there are several. */
export function wordList(format: WordFormat, labelled: boolean, countSoFar = 0): WordList {
  const withLabel = (word: ListedWord, label: string): object => (labelled ? { ...word, label } : word);
  if (format === 'csv') {
    return {
      opening: csvLines([['word', 'parDb', 'picrDb', ...(labelled ? ['label'] : [])]]),
      piece: (words, label) =>
        csvLines(words.map(({ word, parDb, picrDb }) => [word, parDb, picrDb, ...(labelled ? [label] : [])])),
      closing: () => '',
    };
  }
  let count = countSoFar;
  return {
    opening: '{\n  "words": [',
    piece: (words, label) =>
      words.map((word) => `${count++ > 0 ? ',' : ''}\n    ${JSON.stringify(withLabel(word, label))}`).join(''),
    closing: (complete) => `\n  ],\n  "count": ${count},\n  "complete": ${complete}\n}\n`,
  };
}
