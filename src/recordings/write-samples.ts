import { refuse } from '../options/errors.ts';
import type { Encoding } from './encoding.ts';
import type { OutgoingSignal } from './recording.ts';

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The length of the signal as cf32. */
export function floatLength({ samples, channels }: OutgoingSignal): number {
  return 8 * samples * channels;
}

/** The signal as cf32, after any header. */
export async function* floatBytes(signal: OutgoingSignal, ...header: Uint8Array[]): AsyncGenerator<Uint8Array> {
  yield* header;
  for await (const chunk of signal.chunks()) yield bytesOf(chunk);
}

export async function* doubleBytes(signal: OutgoingSignal): AsyncGenerator<Uint8Array> {
  for await (const chunk of signal.chunks()) yield bytesOf(new Float64Array(chunk));
}

/** The factor that puts the largest |I| or |Q| a step short of the highest integer, so that none reads as clipped. */
export async function integerScale(name: string, signal: OutgoingSignal, { scale }: Encoding): Promise<number> {
  let largest = 0;
  for await (const chunk of signal.chunks()) {
    for (let i = 0; i < chunk.length; i++) largest = Math.max(largest, Math.abs(chunk[i]));
  }
  if (!Number.isFinite(largest)) refuse('', `${name} cannot hold the signal, which is not finite. Write cf32.`);
  return largest === 0 ? 1 : (1 - 2 * scale) / largest;
}

export async function* integerBytes(
  signal: OutgoingSignal,
  { bytes, zero, scale }: Encoding,
  factor: number,
): AsyncGenerator<Uint8Array> {
  const gain = factor / scale;
  for await (const chunk of signal.chunks()) {
    // A negative byte wraps to its two's complement.
    const integers = bytes === 2 ? new Int16Array(chunk.length) : new Uint8Array(chunk.length);
    for (let i = 0; i < chunk.length; i++) integers[i] = Math.round(chunk[i] * gain + zero);
    yield bytesOf(integers);
  }
}

/** Nine significant digits give any f32 back exactly. */
export async function* textBytes(signal: OutgoingSignal, delimiter: string): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  yield encoder.encode(`I${delimiter}Q\n`);
  for await (const chunk of signal.chunks()) {
    let text = '';
    for (let i = 0; i < chunk.length; i += 2) {
      text += `${chunk[i].toPrecision(9)}${delimiter}${chunk[i + 1].toPrecision(9)}\n`;
    }
    yield encoder.encode(text);
  }
}
