import { refuse } from '../options/errors.ts';
import { encodingOf, fullScaleOf, latin1, typeName, viewOf, type Encoding } from './encoding.ts';
import { interleavedChunks, type ByteRange } from './layouts.ts';
import type { FileBytes, ReadOptions, Recording } from './recording.ts';
import { checkClaim, chooseChannel, cutShort, damaged, notOfFormat, realOnly } from './refusals.ts';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const UNKNOWN_LENGTH = 0xffffffff;
const MOST_CHUNKS = 1000;

interface WaveFormat {
  readonly encoding: Encoding;
  readonly tracks: number;
  readonly sampleRateHz: number;
  /** The bits of each integer that the converter set, from the top. */
  readonly validBits: number;
}

function parseFormat(file: FileBytes, view: DataView, littleEndian: boolean): WaveFormat {
  if (view.byteLength < 16) damaged(file, 'its format chunk is incomplete');
  const [tag, tracks, frameBytes, bits] = [0, 2, 12, 14].map((at) => view.getUint16(at, littleEndian));
  const extended = tag === EXTENSIBLE && view.byteLength >= 28;
  const code = extended ? view.getUint32(24, littleEndian) : tag;
  if (code !== PCM && code !== FLOAT) {
    refuse('', `${file.name} is a compressed WAV file (format ${code}). Save it as PCM or floating point.`);
  }
  const bytes = frameBytes / tracks;
  if (!(code === PCM ? [1, 2, 3, 4] : [4, 8]).includes(bytes) || bits > 8 * bytes) {
    damaged(file, `its header gives ${tracks} channels of ${bits} bits in ${frameBytes} bytes`);
  }
  const signed = encodingOf(code === PCM ? 'int' : 'float', bytes, littleEndian);
  return {
    encoding: bytes === 1 ? { ...signed, kind: 'uint', zero: 128 } : signed,
    tracks,
    sampleRateHz: view.getUint32(4, littleEndian),
    validBits: Math.min((extended && view.getUint16(18, littleEndian)) || bits || 8 * bytes, 8 * bytes),
  };
}

async function parseHeader(file: FileBytes): Promise<WaveFormat & ByteRange> {
  const start = latin1(await file.read(0, 12));
  if (!/^(RIFF|RIFX|RF64|BW64).{4}WAVE$/s.test(start)) notOfFormat(file, 'a WAV file');
  const littleEndian = !start.startsWith('RIFX');
  let format: WaveFormat | undefined;
  let longLength: number | undefined;
  for (let offset = 12, count = 0; offset + 8 <= file.size && count < MOST_CHUNKS; count++) {
    const bytes = await file.read(offset, 48);
    const id = latin1(bytes.subarray(0, 4));
    const length = viewOf(bytes).getUint32(4, littleEndian);
    const body = viewOf(bytes.subarray(8, 8 + length));
    offset += 8;
    if (id === 'fmt ') format = parseFormat(file, body, littleEndian);
    if (id === 'ds64' && body.byteLength >= 16) longLength = Number(body.getBigUint64(8, true));
    if (id === 'data' && format) {
      // A recorder that writes to a pipe cannot go back to state the length.
      return { ...format, offset, length: length === UNKNOWN_LENGTH ? (longLength ?? file.size - offset) : length };
    }
    offset += length + (length % 2);
  }
  damaged(file, `it has no ${format ? 'data' : 'format'} chunk`);
}

/** Left is I and right is Q. Further pairs of tracks are further channels. */
export async function readWav(file: FileBytes, options: ReadOptions): Promise<Recording> {
  const { encoding, tracks, sampleRateHz, validBits, offset, length: stated } = await parseHeader(file);
  const notes = checkClaim(file, offset, stated, options);
  const length = stated || file.size - offset;
  if (length !== stated) notes.push(cutShort(file, 'its header was never given a length', options));
  if (notes.length === 0 && length % (tracks * encoding.bytes) !== 0) {
    notes.push(cutShort(file, 'it ends within a sample', options));
  }
  const complex = tracks % 2 === 0;
  if (!complex) notes.push(realOnly(file, tracks === 1 ? 'it is mono' : `it has ${tracks} tracks`, options));
  const { channel, notes: ofChannel } = chooseChannel(file, complex ? tracks / 2 : tracks, options);
  const layout = { encoding, stride: tracks, first: complex ? 2 * channel : channel, complex };
  const chunks = interleavedChunks(file, [{ offset, length }], layout);
  const extremes = fullScaleOf(encoding);
  return {
    format: `WAV, ${typeName(encoding)}`,
    data: file,
    sampleRateHz: sampleRateHz || undefined,
    fullScale: extremes && [extremes[0], Math.fround(1 - 2 ** (1 - validBits))],
    notes: [...notes, ...ofChannel],
    chunks,
  };
}
