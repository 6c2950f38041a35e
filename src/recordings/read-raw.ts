import { fullScaleOf, RAW_ENCODINGS } from './encoding.ts';
import { interleavedChunks } from './layouts.ts';
import type { FileBytes, ReadOptions, Recording } from './recording.ts';
import { chooseChannel, cutShort } from './refusals.ts';

/** Samples with no header: little-endian, I first. */
export function readRaw(file: FileBytes, format: keyof typeof RAW_ENCODINGS, options: ReadOptions): Recording {
  const encoding = RAW_ENCODINGS[format];
  const { notes } = chooseChannel(file, 1, options);
  if (file.size % (2 * encoding.bytes) !== 0) {
    const cause = `${file.size} bytes are not a whole number of ${format} samples of ${2 * encoding.bytes} bytes`;
    notes.push(cutShort(file, cause, options));
  }
  const layout = { encoding, stride: 2, first: 0, complex: true };
  return {
    format: `raw ${format}`,
    data: file,
    fullScale: fullScaleOf(encoding),
    notes,
    chunks: interleavedChunks(file, [{ offset: 0, length: file.size }], layout),
  };
}
