import { html, nothing, type TemplateResult } from 'lit';
import { arrayInBinary, arrayInText } from '../experiment/array-files.ts';
import type { BlockPath } from '../experiment/edit.ts';
import { textIn } from '../experiment/text.ts';
import type { OptionInfo } from '../options/describe.ts';
import { InputError } from '../options/errors.ts';
import { isBinaryArray } from '../recordings/read-array.ts';
import { bytesOfBlob } from '../recordings/recording.ts';
import { product } from '../theory/integers.ts';
import { fileButton } from './controls.ts';
import type { Editor } from './document/editor.ts';
import { redraw } from './element.ts';
import { parsedFile } from './files.ts';
import { alertView } from './wording.ts';

// What a form adds to the field of a vector or a matrix: a button for a file, and a summary in place of one that is too long to read.

const MOST_SHOWN = 1024;

/** Why the last file for each field could not be read. */
const failures = new Map<string, string>();

/** Such as "64 × 64 values", for an array that is too long to show. */
export function summaryOfArray(value: unknown, { arrayShape }: OptionInfo): string | undefined {
  if (!arrayShape || !Array.isArray(value)) return undefined;
  const sides = arrayShape === 'matrix' && Array.isArray(value[0]) ? [value.length, value[0].length] : [value.length];
  return product(sides) > MOST_SHOWN ? `${sides.join(' × ')} values` : undefined;
}

async function read(file: File, info: OptionInfo): Promise<unknown> {
  if (isBinaryArray(file.name)) return arrayInBinary(bytesOfBlob(file.name, file), info);
  return parsedFile(file, (contents) => arrayInText(textIn(contents), info));
}

export function arrayButtons(editor: Editor, path: BlockPath, info: OptionInfo): TemplateResult {
  const key = [...path, info.name].join('.');
  const open = async ([file]: File[]): Promise<void> => {
    failures.delete(key);
    try {
      editor.set(path, info, JSON.stringify(await read(file, info)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.set(key, error.message);
    }
    redraw();
  };
  const clear = (): void => (failures.delete(key), editor.set(path, info, ''));
  return html`<div class="buttons">
      ${fileButton('Open .npy, .mat or .csv…', `Open the ${info.name} from a file`, open)}
      ${editor.written(path, info.name) === undefined ? nothing : html`<button type="button" @click=${clear}>Clear</button>`}
    </div>
    ${alertView(failures.get(key))}`;
}
