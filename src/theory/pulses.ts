import { range, sum } from './integers.ts';

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** The modified Bessel function I₀(x) = Σ ((x/2)^k / k!)². */
export function besselI0(x: number): number {
  let [total, term] = [1, 1];
  for (let k = 1; term > 1e-17 * total; k++) total += term *= (x / (2 * k)) ** 2;
  return total;
}

/**
 * h[n] = sinc(width·(n − shift))·Kaiser_β[n − shift], for n from −(taps − 1)/2 to (taps − 1)/2: a low-pass pulse whose
 * band, from edge to edge, is the share `width` of the sample rate.
 */
export function windowedSinc(taps: number, width: number, beta: number, shift = 0): number[] {
  const half = (taps - 1) / 2;
  return range(taps).map((i) => {
    const n = i - half - shift;
    return (sinc(width * n) * besselI0(beta * Math.sqrt(Math.max(0, 1 - (n / half) ** 2)))) / besselI0(beta);
  });
}

/** The same taps with a gain of 1 at DC. */
export function withUnitSum(taps: readonly number[]): number[] {
  const total = sum(taps);
  return taps.map((tap) => tap / total);
}
