import shader from '../../../shaders/waveform/roll-off.wgsl?raw';
import { pointwise, store } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { add, scale, ZERO } from '../../theory/complex.ts';
import { modulo, range, sum } from '../../theory/integers.ts';
import { boundedOnSymbols } from '../fusion.ts';
import { chain, type Stage } from '../stage.ts';
import type { Layout } from './layout.ts';

/**
 * Root-raised-cosine pulses, as a cyclic extension of the DFT's outputs over all of a layout's data subcarriers. Those then
 * carry 1/(1 + roll-off) as many points. The receiver combines the two copies of an output by their SNRs.
 */
export function withRollOff(layout: Layout, rollOff = 0): Layout {
  const subcarriers = layout.dataPoints;
  const points = Math.max(Math.ceil(subcarriers / 2), Math.round(subcarriers / (1 + rollOff)));
  const extra = subcarriers - points;
  if (extra === 0) return layout;
  const outputOn = (subcarrier: number): number => modulo(subcarrier - Math.floor(extra / 2), points);
  const gains = range(subcarriers).map((subcarrier) => {
    const fromEdge = Math.min(subcarrier, subcarriers - 1 - subcarrier) + 0.5;
    return Math.sqrt(subcarriers / points) * Math.sin((Math.PI / 2) * Math.min(1, fromEdge / extra));
  });
  const copies = range(points).map((): number[] => []);
  for (const subcarrier of range(subcarriers)) copies[outputOn(subcarrier)].push(subcarrier);

  const extension: Stage<'symbols', 'symbols'> = {
    gpu(outputs, program) {
      const sizes = { POINTS: points, EXTRA: extra, gains: program.complexTable(gains.map((re) => ({ re, im: 0 }))) };
      return {
        output: pointwise(outputs, [shader, 'extended'], sizes, subcarriers),
        receive: ({ signal, noise: before }) => ({
          signal: store(program, pointwise(signal, [shader, 'combined'], { ...sizes, before }, points), 'combine'),
          noise: wgsl(shader, { ...sizes, before }).get('combinedNoise'),
        }),
      };
    },
    twin: (rows) => ({
      output: rows.map((row) => gains.map((gain, subcarrier) => scale(row[outputOn(subcarrier)], gain))),
      receive({ signal, noise }) {
        const weight = (row: number, copy: number): number => gains[copy] / (noise(row, copy) + 1e-30);
        const variance = (row: number, k: number): number =>
          1 / sum(copies[k].map((copy) => weight(row, copy) * gains[copy]));
        return {
          signal: signal.map((y, row) =>
            copies.map((own, k) =>
              own.map((copy) => scale(y[copy], weight(row, copy) * variance(row, k))).reduce(add, ZERO),
            ),
          ),
          noise: variance,
        };
      },
    }),
  };
  return {
    ...layout,
    ...chain<'symbols', 'symbols', 'symbols'>(boundedOnSymbols(extension), layout),
    dataPoints: points,
    dataPower: (layout.dataPower * subcarriers) / points,
    repeated: extra,
  };
}
