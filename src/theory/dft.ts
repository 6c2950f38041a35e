import { conjugate, phasor, type Signal } from './complex.ts';
import { modulo, primeFactors, range } from './integers.ts';

let lastRoots: Signal = [];

/** exp(j2πk/size) for k = 0..size − 1. The last table is kept, since a run asks for one size again and again. */
export function rootsOfUnity(size: number): Signal {
  if (lastRoots.length !== size) lastRoots = range(size).map((k) => phasor(k / size));
  return lastRoots;
}

/** x[n] = Σ X[k]·exp(+j2πkn/N), unscaled, in float64: Cooley–Tukey, one prime factor a pass, in Stockham's order. */
export function inverseDft(spectrum: Signal): Signal {
  const size = spectrum.length;
  const roots = rootsOfUnity(size);
  let [re, im] = [new Float64Array(size), new Float64Array(size)];
  let [nextRe, nextIm] = [new Float64Array(size), new Float64Array(size)];
  spectrum.forEach((value, k) => ([re[k], im[k]] = [value.re, value.im]));

  // Element n·stride + j is output n of the transform of X[j], X[j + stride], X[j + 2·stride], ...
  let stride = size;
  for (const radix of primeFactors(size)) {
    const length = size / stride;
    stride /= radix;
    nextRe.fill(0);
    nextIm.fill(0);
    for (let n = 0; n < length * radix; n++) {
      for (let i = 0; i < radix; i++) {
        const root = roots[(i * n * stride) % size];
        const from = ((n % length) * radix + i) * stride;
        for (let j = 0; j < stride; j++) {
          nextRe[n * stride + j] += re[from + j] * root.re - im[from + j] * root.im;
          nextIm[n * stride + j] += re[from + j] * root.im + im[from + j] * root.re;
        }
      }
    }
    [re, im, nextRe, nextIm] = [nextRe, nextIm, re, im];
  }
  return spectrum.map((_, n) => ({ re: re[n], im: im[n] }));
}

/** X[k] = Σ x[n]·exp(−j2πkn/N), unscaled. */
export function dft(signal: Signal): Signal {
  return inverseDft(signal.map(conjugate)).map(conjugate);
}

/** The frequency of a bin, or of any of its aliases, from −size/2 up. */
export function signedBin(bin: number, size: number): number {
  const half = Math.floor(size / 2);
  return modulo(bin + half, size) - half;
}
