import kaiser from 'window-function/kaiser';
import { clamp, range, sum } from './integers.ts';

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** Kaiser's window of some length, at any position from 0 to length − 1. Outside those it keeps the value of its ends. */
export function kaiserWindow(position: number, length: number, beta: number): number {
  return length > 1 ? kaiser(clamp(position, 0, length - 1), length, beta) : 1;
}

/**
 * h[n] = sinc(width·(n − shift))·Kaiser_β[n − shift], for n from −(taps − 1)/2 to (taps − 1)/2: a low-pass pulse whose
 * band, from edge to edge, is the share `width` of the sample rate.
 */
export function windowedSinc(taps: number, width: number, beta: number, shift = 0): number[] {
  return range(taps).map((i) => sinc(width * (i - shift - (taps - 1) / 2)) * kaiserWindow(i - shift, taps, beta));
}

/** The same taps with a gain of 1 at DC. */
export function withUnitSum(taps: readonly number[]): number[] {
  const total = sum(taps);
  return taps.map((tap) => tap / total);
}
