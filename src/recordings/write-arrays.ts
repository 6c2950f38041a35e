// WAV, NumPy and MAT files, all little-endian and in single precision.
import { refuse } from '../options/errors.ts';
import type { OutgoingSignal } from './recording.ts';
import { bytesOf, floatLength } from './write-samples.ts';

/** Text as a byte a character, and numbers as 32-bit words. */
function pack(...fields: (string | number)[]): Uint8Array {
  return Uint8Array.from(
    fields.flatMap((field) =>
      typeof field === 'string'
        ? Array.from(field, (character) => character.charCodeAt(0))
        : Array.from(bytesOf(Uint32Array.of(field))),
    ),
  );
}

function checkLength(name: string, signal: OutgoingSignal, kind: string, gibibytes: number): void {
  const most = Math.floor((gibibytes * 2 ** 30 - 128) / (8 * signal.channels));
  if (signal.samples <= most) return;
  refuse(
    '',
    `${name} cannot hold ${signal.samples} samples: ${kind} ends at ${gibibytes} GiB, or ${most} samples. ` +
      'Write fewer, or use sigmf or npy.',
  );
}

export function wavHeader(name: string, signal: OutgoingSignal): Uint8Array {
  if (signal.sampleRateHz === undefined) {
    refuse('', `${name} needs a sample rate, as every WAV file does. Give "sampleRateHz" (--sample-rate-hz).`);
  }
  const [rate, largestWord] = [Math.round(signal.sampleRateHz), 2 ** 32 - 1];
  if (!(rate >= 1 && rate <= largestWord)) {
    refuse('', `${name} cannot state ${signal.sampleRateHz} Hz: WAV holds 1 to ${largestWord} Hz. Use sigmf.`);
  }
  checkLength(name, signal, 'a WAV file', 4);
  const length = floatLength(signal);
  const [floatStereo, frameBytesAndBits] = [3 + (2 << 16), 8 + (32 << 16)];
  return pack(
    ...['RIFF', 50 + length, 'WAVE'],
    ...['fmt ', 18, floatStereo, rate, Math.min(8 * rate, largestWord), frameBytesAndBits, '\0\0'],
    ...['fact', 4, signal.samples],
    ...['data', length],
  );
}

/** A vector of complex64, or a matrix with a column a channel. */
export function npyHeader({ samples, channels }: OutgoingSignal): Uint8Array {
  const shape = channels === 1 ? `(${samples},)` : `(${samples}, ${channels})`;
  const text = `${`{'descr': '<c8', 'fortran_order': False, 'shape': ${shape}, }`.padEnd(117)}\n`;
  return pack('\x93NUMPY\x01\0', String.fromCharCode(text.length, 0), text);
}

const [MI_INT8, MI_INT32, MI_UINT32, MI_SINGLE, MI_DOUBLE, MI_MATRIX] = [1, 5, 6, 7, 9, 14];
const [DOUBLE_CLASS, COMPLEX_SINGLE_CLASS] = [6, 0x807];

/** The start of a variable whose name has at most 4 characters, and whose data takes `length` bytes with its tags. */
function matrixHeader(name: string, flags: number, shape: readonly number[], length: number): Uint8Array {
  return pack(
    ...[MI_MATRIX, 40 + length],
    ...[MI_UINT32, 8, flags, 0],
    ...[MI_INT32, 8, ...shape],
    ...[MI_INT8 + (name.length << 16), name.padEnd(4, '\0')],
  );
}

/** `iq` is a column, or has a row a channel, which is the order in which the samples come. */
export function matBytes(name: string, signal: OutgoingSignal): () => AsyncGenerator<Uint8Array> {
  checkLength(name, signal, 'a variable of a MAT file', 2);
  const { samples, channels, sampleRateHz } = signal;
  const length = floatLength(signal) / 2;
  const padding = length % 8;
  return async function* () {
    yield pack('MATLAB 5.0 MAT-file, written by Crestlab'.padEnd(116), 0, 0, '\0\x01IM');
    if (sampleRateHz !== undefined) {
      yield matrixHeader('fs', DOUBLE_CLASS, [1, 1], 16);
      yield pack(MI_DOUBLE, 8);
      yield bytesOf(Float64Array.of(sampleRateHz));
    }
    const shape = channels === 1 ? [samples, 1] : [channels, samples];
    yield matrixHeader('iq', COMPLEX_SINGLE_CLASS, shape, 2 * (8 + length + padding));
    for (const part of [0, 1]) {
      yield pack(MI_SINGLE, length);
      for await (const chunk of signal.chunks()) {
        const plane = new Float32Array(chunk.length / 2);
        for (let i = 0; i < plane.length; i++) plane[i] = chunk[2 * i + part];
        yield bytesOf(plane);
      }
      if (padding > 0) yield new Uint8Array(padding);
    }
  };
}
