import despreadShader from '../../../shaders/waveform/despread.wgsl?raw';
import unbiasShader from '../../../shaders/waveform/unbias.wgsl?raw';
import { forwardFft, inverseFft } from '../../gpu/fft/transform.ts';
import { loader, rowSums, store, valueBuffer } from '../../gpu/values.ts';
import { f32, wgsl } from '../../gpu/wgsl.ts';
import { choice } from '../../options/fields.ts';
import { scale, scaleSignal } from '../../theory/complex.ts';
import { dft, inverseDft } from '../../theory/dft.ts';
import { sum } from '../../theory/integers.ts';
import type { Stage } from '../stage.ts';

export type Equaliser = 'mmse' | 'zf';

export const equaliserOption = choice('mmse', 'zf')
  .default('mmse')
  .describe('Frequency-domain equaliser: MMSE, or zero forcing');

/** A unitary DFT that spreads each point over all subcarriers. The receiver's estimate is unbiased with either equaliser. */
export function spreading(length: number, equaliser: Equaliser): Stage<'symbols', 'symbols'> {
  const mmse = equaliser === 'mmse';
  return {
    gpu(points, program) {
      const spread = valueBuffer(program, points);
      forwardFft(program, points, length ** -0.5, spread.sink);
      return {
        output: spread.values,
        receive({ signal, noise }) {
          const weights = wgsl(despreadShader, { before: noise, MMSE: mmse });
          const totals = loader(
            program,
            rowSums(program, { rows: points.rows, length, load: () => weights.get('terms') }),
          );
          const externals = { ...weights.pick('weight'), totals, ROOT_LENGTH: f32(Math.sqrt(length)) };
          const equalised = wgsl(unbiasShader, { ...externals, input: loader(program, signal) });
          const despread = valueBuffer(program, points);
          inverseFft(
            program,
            store(program, { rows: points.rows, length, load: () => equalised.get('load') }, 'equalise'),
            length,
            despread.sink,
          );
          return {
            signal: despread.values,
            noise: wgsl(unbiasShader, { ...externals, input: loader(program, despread.values) }).get('noise'),
          };
        },
      };
    },
    twin: (rows) => ({
      output: rows.map((points) => scaleSignal(dft(points), length ** -0.5)),
      receive({ signal, noise }) {
        const weights = signal.map((bins, row) => bins.map((_, k) => (mmse ? 1 / (1 + noise(row, k)) : 1)));
        const totals = weights.map(sum);
        const errors = weights.map((own, row) => sum(own.map((weight, k) => weight * noise(row, k))) / totals[row]);
        return {
          signal: signal.map((bins, row) =>
            inverseDft(bins.map((y, k) => scale(y, (weights[row][k] * Math.sqrt(length)) / totals[row]))),
          ),
          noise: (row) => errors[row],
        };
      },
    }),
  };
}
