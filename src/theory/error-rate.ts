import type { Signal } from './complex.ts';
import { countOnes, range, sum } from './integers.ts';

/** E[exp(−s·γ)] over the symbol SNR γ, which is all that an error rate needs to know of a channel. */
export type SnrTransform = (s: number) => number;

export function steadySnr(snr: number): SnrTransform {
  return (s) => Math.exp(-s * snr);
}

/** The sum of independent Rician branches, each of mean `snr`. A K factor of 0 is Rayleigh fading. */
export function fadingSnr(snr: number, branches: number, kFactor = 0): SnrTransform {
  return (s) => {
    const scattered = (s * snr) / (1 + kFactor);
    return (1 + scattered) ** -branches * Math.exp((-branches * kFactor * scattered) / (1 + scattered));
  };
}

const NODES = 1000;

/** (1/π)·∫ E[exp(−γ·distance²/sin²θ)] dθ from 0 to `angle`: Craig's form. At π/2 it is the mean of Q(distance·√(2γ)). */
function craig(channel: SnrTransform, distance: number, angle: number): number {
  const step = angle / NODES;
  return (sum(range(NODES).map((i) => channel((distance / Math.sin((i + 0.5) * step)) ** 2))) * step) / Math.PI;
}

/** The mean number of wrong bits, from the chance of landing at least `steps` positions away in one direction. */
function wrongBits(
  labels: readonly number[],
  beyond: readonly number[],
  next: (position: number) => number | undefined,
): number {
  const perPoint = labels.flatMap((label, position) =>
    [1, -1].flatMap((direction) =>
      beyond.map((chance, i) => {
        const [near, far] = [next(position + direction * i), next(position + direction * (i + 1))];
        return near === undefined || far === undefined
          ? 0
          : chance * (countOnes(label ^ far) - countOnes(label ^ near));
      }),
    ),
  );
  return sum(perPoint) / labels.length;
}

/** The exact BER of nearest-point decisions on M-PSK, under any labelling. `points` is by label. */
export function pskBer(points: Signal, channel: SnrTransform): number {
  const size = points.length;
  const angle = (label: number): number => Math.atan2(points[label].im, points[label].re);
  const labels = range(size).sort((a, b) => angle(a) - angle(b));
  const edges = range(size / 2).map((i) => ((2 * i + 1) * Math.PI) / size);
  const beyond = edges.map((edge) => craig(channel, Math.sin(edge), Math.PI - edge) / 2);
  return wrongBits(labels, beyond, (position) => labels[(position + size) % size]) / Math.log2(size);
}

/** The same for square QAM whose axes are labelled alike. `levels` are those of one axis, by label. */
export function qamBer(levels: readonly number[], channel: SnrTransform): number {
  const labels = range(levels.length).sort((a, b) => levels[a] - levels[b]);
  const half = (levels[labels[1]] - levels[labels[0]]) / 2;
  const beyond = range(levels.length - 1).map((i) => craig(channel, (2 * i + 1) * half, Math.PI / 2));
  return wrongBits(labels, beyond, (position) => labels[position]) / Math.log2(levels.length);
}
