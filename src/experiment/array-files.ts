import { type WrittenVector, type WrittenMatrix, writtenComplex } from '../options/arrays.ts';
import type { OptionInfo } from '../options/describe.ts';
import { within } from '../options/errors.ts';
import { vectorIn, textArray, binaryArray } from '../recordings/read-array.ts';
import type { FileBytes } from '../recordings/recording.ts';
import type { ComplexMatrix } from '../theory/matrices.ts';
import { type TableOptions, parseWeights, jsonList } from './lists.ts';

// The value of an option that is a vector or a matrix, from a user's file. The page and the command read it alike.

type ArrayOption = Pick<OptionInfo, 'name' | 'arrayShape'>;

function valueOf(rows: ComplexMatrix, { name, arrayShape }: ArrayOption): WrittenVector | WrittenMatrix {
  // Beside a column of weights, a second is more likely their numbers than their imaginary parts.
  if (arrayShape === 'vector') return vectorIn(rows, name !== 'weights').map(writtenComplex);
  return rows.map((row) => row.map(writtenComplex));
}

/** From a .npy or .mat file. */
export async function arrayInBinary(file: FileBytes, option: ArrayOption): Promise<unknown> {
  const rows = await binaryArray(file, option.name);
  return within(file.name, () => valueOf(rows, option));
}

/** From JSON, or from a table. A table of real weights may have other columns too, and may be in dB. */
export function arrayInText(text: string, option: ArrayOption, table: TableOptions = {}): unknown {
  if (option.name === 'weights' && !/\d ?\*?[ij]\)?\s*([,;"]|$)/m.test(text)) return parseWeights(text, table);
  return jsonList(text, option.name, table) ?? valueOf(textArray(text), option);
}
