import { refuse } from '../options/errors.ts';
import { listed } from '../options/phrases.ts';
import { RAW_ENCODINGS } from './encoding.ts';
import { extensionOf, formatOf, FORMATS } from './formats.ts';
import { readMat } from './read-mat.ts';
import { readNpy } from './read-npy.ts';
import { readRaw } from './read-raw.ts';
import { readDescribed, readSigmf } from './read-sigmf.ts';
import { readText } from './read-text.ts';
import { readWav } from './read-wav.ts';
import type { FileBytes, FileOpener, ReadOptions, Recording } from './recording.ts';

export { FORMATS };

/** Extensions of raw samples that do not say their type. */
const UNTYPED_EXTENSIONS = ['dat', 'bin', 'iq', 'raw'];

export function isRecordingName(name: string): boolean {
  return formatOf(name) !== undefined || UNTYPED_EXTENSIONS.includes(extensionOf(name));
}

function refuseUnknown(name: string, { size }: FileBytes): never {
  const misfits = Object.entries(RAW_ENCODINGS).flatMap(([format, { bytes }]) => (size % (2 * bytes) ? [format] : []));
  const hint =
    isRecordingName(name) && misfits.length > 0
      ? ` Its ${size} bytes are not a whole number of ${listed(misfits, 'or')} samples.`
      : '';
  refuse('', `The extension of ${name} names no format. Give "format" (--format): ${listed(FORMATS, 'or')}.${hint}`);
}

/** Reads the header of a recording. Damage further in is refused as its chunks are read. */
export async function openRecording(name: string, open: FileOpener, options: ReadOptions): Promise<Recording> {
  const format = formatOf(name, options.format);
  const file = (await open(name)) ?? refuse('', `There is no file ${name}.`);
  if (file.size === 0) refuse('', `${name} is empty.`);
  switch (format) {
    case undefined:
      return (await readDescribed(name, file, open, options)) ?? refuseUnknown(name, file);
    case 'sigmf':
      return readSigmf(name, file, open, options);
    case 'wav':
      return readWav(file, options);
    case 'npy':
      return readNpy(file, options);
    case 'mat':
      return readMat(file, options);
    case 'csv':
      return readText(file, options);
    default:
      return readRaw(file, format, options);
  }
}
