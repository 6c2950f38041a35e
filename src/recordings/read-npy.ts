import { refuse } from '../options/errors.ts';
import { quote } from '../options/phrases.ts';
import { plainStream } from './byte-stream.ts';
import { encodingOf, fullScaleOf, latin1, typeName, viewOf, type Encoding } from './encoding.ts';
import { arrayReading, interleavedChunks, inTimeOrder, planarChunks, planeOfLane, type Plane } from './layouts.ts';
import type { FileBytes, ReadOptions, Recording } from './recording.ts';
import { checkClaim, damaged, notOfFormat } from './refusals.ts';

const LONGEST_HEADER = 2 ** 14;

interface NpyHeader {
  readonly encoding: Encoding;
  readonly complex: boolean;
  readonly shape: readonly number[];
  readonly columnMajor: boolean;
  readonly offset: number;
}

export async function npyHeader(file: FileBytes): Promise<NpyHeader> {
  const start = await file.read(0, 12);
  if (start.length < 12 || latin1(start.subarray(0, 6)) !== '\x93NUMPY') notOfFormat(file, 'a NumPy file');
  const [at, length] = start[6] === 1 ? [10, viewOf(start).getUint16(8, true)] : [12, viewOf(start).getUint32(8, true)];
  if (length > LONGEST_HEADER || at + length > file.size) damaged(file, `it claims a header of ${length} bytes`);
  const text = latin1(await file.read(at, length)).replaceAll('"', "'");
  const dtype = /'descr':\s*(?:'([^']*)'|\[)/.exec(text);
  const order = /'fortran_order':\s*(True|False)/.exec(text);
  const shape = /'shape':\s*\(([\dL, ]*)\)/.exec(text);
  if (!dtype || !order || !shape) damaged(file, 'its header gives no type, order or shape');
  const descr = dtype.at(1) ?? 'structured';
  const type = /^([<>|=]?)(c8|c16|f[48]|[iu][1248])$/.exec(descr);
  if (!type) refuse('', `${file.name} holds an array of type ${quote(descr)}. Save it as complex64 or complex128.`);
  const [letter, bytes] = [type[2][0], Number(type[2].slice(1))];
  const kind = letter === 'i' ? 'int' : letter === 'u' ? 'uint' : 'float';
  return {
    encoding: encodingOf(kind, letter === 'c' ? bytes / 2 : bytes, type[1] !== '>'),
    complex: letter === 'c',
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    columnMajor: order[1] === 'True',
    offset: at + length,
  };
}

/** NumPy's format for one array, versions 1 to 3. */
export async function readNpy(file: FileBytes, options: ReadOptions): Promise<Recording> {
  const header = await npyHeader(file);
  const { encoding, complex, offset } = header;
  const reading = arrayReading(file, header, options);
  const { samples, lanes, alternating, chosen } = reading;
  const parts = complex ? 2 : 1;
  const laneBytes = samples * parts * encoding.bytes;
  const notes = [...checkClaim(file, offset, lanes * laneBytes, options), ...reading.notes];

  function chunks(): Recording['chunks'] {
    if (alternating) {
      const layout = { encoding, stride: lanes * parts, first: chosen[0] * parts, complex: complex || lanes === 2 };
      return interleavedChunks(file, [{ offset, length: lanes * laneBytes }], layout);
    }
    if (chosen.length === 1) {
      const range = { offset: offset + chosen[0] * laneBytes, length: laneBytes };
      return interleavedChunks(file, [range], { encoding, stride: parts, first: 0, complex });
    }
    const planes = (): Promise<Plane[]> =>
      Promise.all(chosen.map((lane) => planeOfLane(plainStream(file, offset), encoding, reading, lane)));
    return planarChunks(file, samples, planes, options);
  }

  return {
    format: `NumPy, ${complex ? `complex${16 * encoding.bytes}` : typeName(encoding)}`,
    data: file,
    fullScale: fullScaleOf(encoding),
    notes,
    chunks: inTimeOrder(file, reading, chunks()),
  };
}
