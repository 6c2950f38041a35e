// The variables of a level 5 MAT file, after MathWorks' "MAT-File Format".
import { refuse } from '../options/errors.ts';
import { inflatedStream, LARGEST_EXPANSION, plainStream, type ByteStream } from './byte-stream.ts';
import { encodingOf, latin1, storedNumbers, viewOf, type Encoding, type NumberType } from './encoding.ts';
import type { FileBytes, ReadOptions } from './recording.ts';
import { checkClaim, cutShort, damaged, notOfFormat } from './refusals.ts';

const [MI_MATRIX, MI_COMPRESSED] = [14, 15];
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const MOST_VARIABLES = 10_000;
const LONGEST_FIELD = 1024;

type Types = Partial<Record<number, readonly [NumberType['kind'], number]>>;
// prettier-ignore
const STORAGE_TYPES: Types = {
  1: ['int', 1], 2: ['uint', 1], 3: ['int', 2], 4: ['uint', 2], 5: ['int', 4], 6: ['uint', 4],
  7: ['float', 4], 9: ['float', 8], 12: ['int', 8], 13: ['uint', 8],
};
// prettier-ignore
const NUMERIC_CLASSES: Types = {
  6: ['float', 8], 7: ['float', 4], 8: ['int', 1], 9: ['uint', 1], 10: ['int', 2], 11: ['uint', 2],
  12: ['int', 4], 13: ['uint', 4], 14: ['int', 8], 15: ['uint', 8],
};
const OPAQUE_CLASS = 17;
const OTHER_CLASSES: Partial<Record<number, string>> = {
  1: 'a cell array',
  2: 'a struct',
  4: 'text',
  5: 'a sparse matrix',
};

export interface MatVariable {
  readonly name: string;
  readonly shape: readonly number[];
  readonly elements: number;
  readonly complex: boolean;
  /** The class of a numeric array. */
  readonly numeric?: Encoding;
  /** What any other variable is, such as "a struct". */
  readonly kind: string;
  /** The real (0) or imaginary (1) part. MATLAB may store it in a narrower type than its class. */
  part(index: number): Promise<{ stream: ByteStream; type: NumberType }>;
}

interface MatFile {
  readonly file: FileBytes;
  readonly littleEndian: boolean;
}

interface Tag {
  readonly type: number;
  readonly length: number;
  /** The bytes that follow the tag, with their padding. */
  readonly padded: number;
  /** Up to 4 bytes of data may lie within the tag. */
  readonly small?: Uint8Array;
}

async function takeWhole({ file }: MatFile, stream: ByteStream, length: number): Promise<Uint8Array> {
  const bytes = await stream.take(length);
  return bytes.length === length ? bytes : damaged(file, 'a variable ends before its first whole sample');
}

async function readTag(mat: MatFile, stream: ByteStream): Promise<Tag> {
  const bytes = await takeWhole(mat, stream, 8);
  const [type, length] = [0, 4].map((at) => viewOf(bytes).getUint32(at, mat.littleEndian));
  if (type < 2 ** 16) return { type, length, padded: Math.ceil(length / 8) * 8 };
  const small = bytes.subarray(4, 4 + (type >>> 16));
  return { type: type & 0xffff, length: small.length, padded: 0, small };
}

async function readField(mat: MatFile, stream: ByteStream): Promise<Uint8Array> {
  const { length, padded, small } = await readTag(mat, stream);
  if (length > LONGEST_FIELD) damaged(mat.file, `a variable claims a header of ${length} bytes`);
  return small ?? (await takeWhole(mat, stream, padded)).subarray(0, length);
}

async function readHeader(mat: MatFile, stream: ByteStream): Promise<Omit<MatVariable, 'part'>> {
  const words = async (): Promise<number[]> =>
    Array.from(storedNumbers(await readField(mat, stream), encodingOf('uint', 4, mat.littleEndian)));
  if ((await readTag(mat, stream)).type !== MI_MATRIX) damaged(mat.file, 'it holds an element that is no variable');
  const [flags = 0] = await words();
  const shape = (flags & 0xff) === OPAQUE_CLASS ? [] : await words();
  const numeric = flags & LOGICAL_FLAG ? undefined : NUMERIC_CLASSES[flags & 0xff];
  return {
    name: latin1(await readField(mat, stream)),
    shape,
    elements: shape.reduce((product, side) => product * side, 1),
    complex: (flags & COMPLEX_FLAG) !== 0,
    numeric: numeric && encodingOf(...numeric),
    kind: flags & LOGICAL_FLAG ? 'logical' : (OTHER_CLASSES[flags & 0xff] ?? 'an object'),
  };
}

/** `open` gives the variable from its first tag on, and `room` is the most bytes that it can have. */
async function readVariable(mat: MatFile, open: () => ByteStream, room: number): Promise<MatVariable> {
  const { file, littleEndian } = mat;
  const header = await readHeader(mat, open());
  if (header.numeric && !(header.elements <= room)) {
    damaged(file, `${header.name} claims ${header.elements} elements, more than it has room for`);
  }
  async function part(index: number): ReturnType<MatVariable['part']> {
    const stream = open();
    await readHeader(mat, stream);
    if (index === 1) await stream.skip((await readTag(mat, stream)).padded);
    const { type, length, small } = await readTag(mat, stream);
    const stored = STORAGE_TYPES[type];
    if (!stored || length !== header.elements * stored[1]) {
      damaged(file, `the data of ${header.name} does not match its size`);
    }
    const withinTag = small && {
      name: file.name,
      size: small.length,
      read: (offset: number, count: number) => Promise.resolve(small.subarray(offset, offset + count)),
    };
    return {
      stream: withinTag ? plainStream(withinTag, 0) : stream,
      type: { kind: stored[0], bytes: stored[1], littleEndian },
    };
  }
  return { ...header, part };
}

async function openMat(file: FileBytes): Promise<MatFile> {
  const start = await file.read(0, 128);
  const mark = latin1(start.subarray(126));
  const littleEndian = mark === 'IM';
  const version = littleEndian || mark === 'MI' ? viewOf(start).getUint16(124, littleEndian) : 0;
  if (version === 0x100) return { file, littleEndian };
  // Only a version 4 file has a zero among its first four bytes.
  const other = version === 0x200 ? '7.3 (HDF5)' : start.length >= 20 && start.subarray(0, 4).includes(0) && '4';
  const remedy = "save it again with save(file, variable, '-v7')";
  if (other) refuse('', `${file.name} is a MAT file of version ${other}, which is not read. Load it and ${remedy}.`);
  if (latin1(start).startsWith('# Created by Octave')) {
    refuse('', `${file.name} is in Octave's text format. Load it and ${remedy}.`);
  }
  notOfFormat(file, 'a MAT file');
}

export async function matVariables(
  file: FileBytes,
  options: ReadOptions,
): Promise<{ variables: MatVariable[]; notes: string[] }> {
  const mat = await openMat(file);
  const variables: MatVariable[] = [];
  const notes: string[] = [];
  for (let offset = 128; offset < file.size;) {
    if (offset + 8 > file.size) {
      notes.push(cutShort(file, 'it ends within the tag of a variable', options));
      break;
    }
    if (variables.length === MOST_VARIABLES) {
      refuse('', `${file.name} holds more than ${MOST_VARIABLES} variables. Save the samples by themselves.`);
    }
    const { type, length } = await readTag(mat, plainStream(file, offset));
    const [start, end] = [offset, offset + 8 + length];
    notes.push(...checkClaim(file, start + 8, length, options));
    variables.push(
      await (type === MI_COMPRESSED
        ? readVariable(mat, () => inflatedStream(file, start + 8, end), length * LARGEST_EXPANSION)
        : readVariable(mat, () => plainStream(file, start, end), length)),
    );
    offset = end;
  }
  // MATLAB keeps the contents of objects in a variable with no name.
  return { variables: variables.filter(({ name }) => name !== ''), notes };
}
