import shader from '../../../shaders/waveform/despread.wgsl?raw';
import { rowAxes } from '../../gpu/graph/axes.ts';
import type { Values } from '../../gpu/graph/nodes.ts';
import { rowSums } from '../../gpu/graph/reductions.ts';
import { forwardTransform, inverseTransform } from '../../gpu/graph/transforms.ts';
import { computed, pointwise } from '../../gpu/graph/values.ts';
import type { Program } from '../../gpu/program.ts';
import { complex, f32, wgsl } from '../../gpu/wgsl.ts';
import { choice } from '../../options/fields.ts';
import { add, conjugate, multiply, scale, scaleSignal, type Complex, type Signal } from '../../theory/complex.ts';
import { dft, inverseDft } from '../../theory/dft.ts';
import { sum } from '../../theory/integers.ts';
import { estimateOf, type OnGpu, type TwinEstimate } from '../stage.ts';
import { mirrorOf } from './extension.ts';
import type { Precoder } from './precoder.ts';

export type Equaliser = 'mmse' | 'zf';

export const equaliserOption = choice('mmse', 'zf')
  .default('mmse')
  .describe('Frequency-domain equaliser: MMSE, or zero forcing');

/** A matrix P from a symbol's points to as many outputs or more, which have the points' mean power. */
export interface PointTransform {
  readonly points: number;
  readonly outputs: number;
  /** `adjoint` is Pᴴ·points/outputs, and so the inverse where the columns are orthogonal. */
  readonly gpu: Readonly<Record<'forward' | 'adjoint', (rows: Values, program: Program) => Values>>;
  readonly twin: Readonly<Record<'forward' | 'adjoint', (row: Signal) => Signal>>;
}

/** The unitary DFT. */
export function fourier(points: number): PointTransform {
  const factor = points ** -0.5;
  return {
    points,
    outputs: points,
    gpu: {
      forward: (rows, program) => forwardTransform(program, rows, { scale: factor }),
      adjoint: (rows) => inverseTransform(rows, points, { scale: factor }),
    },
    twin: { forward: (row) => scaleSignal(dft(row), factor), adjoint: (row) => scaleSignal(inverseDft(row), factor) },
  };
}

type GpuEstimate = OnGpu['symbols']['received'];

function pairedOnGpu({ signal, noise: before }: GpuEstimate, pairing: Complex): GpuEstimate {
  const externals = { before, LENGTH: signal.length, PAIRING: complex(pairing) };
  return estimateOf(pointwise(signal, [shader, 'paired'], externals), wgsl(shader, externals).get('pairedNoise'));
}

function paired({ signal, noise }: TwinEstimate, pairing: Complex): TwinEstimate {
  const [{ length }] = signal;
  const snr = (row: number, k: number): number => 1 / (noise(row, k) + 1e-30);
  const variance = (row: number, k: number): number => 1 / (snr(row, k) + snr(row, mirrorOf(k, length)));
  const combined = (y: Signal, row: number, k: number): Complex => {
    const other = mirrorOf(k, length);
    const total = add(scale(y[k], snr(row, k)), scale(multiply(pairing, conjugate(y[other])), snr(row, other)));
    return scale(total, variance(row, k));
  };
  return { signal: signal.map((y, row) => y.map((_, k) => combined(y, row, k))), noise: variance };
}

/**
 * Spreads the points with a transform. The receiver equalises each output and applies the adjoint, which is unbiased with either
 * equaliser. With a `pairing` it is widely linear: all the noise that it leaves lies on the points' own axis.
 */
export function spreading(transform: PointTransform, equaliser: Equaliser, pairing?: Complex): Precoder {
  const { points, outputs, gpu, twin } = transform;
  const mmse = equaliser === 'mmse';
  const noiseGain = ((pairing ? 2 : 1) * points) / outputs;
  return {
    points,
    widelyLinear: pairing !== undefined,
    gpu: (rows, program) => ({
      output: gpu.forward(rows, program),
      receive(received) {
        const { signal, noise: before } = pairing ? pairedOnGpu(received, pairing) : received;
        const terms = wgsl(shader, { before, MMSE: mmse }).get('terms');
        const totals = rowSums(program, computed({ ...rowAxes(signal), output: outputs }, terms));
        const equalised = pointwise(signal, [shader, 'equalised'], { before, totals, MMSE: mmse, LENGTH: outputs });
        return estimateOf(
          gpu.adjoint(equalised, program),
          wgsl(shader, { totals, NOISE_GAIN: f32(noiseGain) }).get('pointNoise'),
        );
      },
    }),
    twin: (rows) => ({
      output: rows.map(twin.forward),
      receive(received) {
        const { signal, noise } = pairing ? paired(received, pairing) : received;
        const weights = signal.map((bins, row) => bins.map((_, k) => (mmse ? 1 / (1 + noise(row, k)) : 1)));
        const totals = weights.map(sum);
        const errors = weights.map((own, row) => sum(own.map((weight, k) => weight * noise(row, k))) / totals[row]);
        return {
          signal: signal.map((bins, row) =>
            twin.adjoint(bins.map((y, k) => scale(y, (weights[row][k] * outputs) / totals[row]))),
          ),
          noise: (row) => noiseGain * errors[row],
        };
      },
    }),
  };
}
