import shader from '../../../shaders/receiver/pilot-symbols.wgsl?raw';
import { loader, store } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { phasor, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import type { Stage } from '../stage.ts';
import type { Grid } from '../waveform/grid.ts';

/** A chirp over the band, X[f] = exp(jπf²/width), whose PAPR is about 2.6 dB. */
function pilotSymbol({ frequencies, lowest, width, subcarriers }: Grid): Signal {
  const spacing = Math.max(1, Math.floor((width - 1) / (subcarriers - 1)));
  return frequencies.map((frequency) => phasor((frequency - lowest) ** 2 / (2 * spacing * (width - 1 + spacing))));
}

/** Puts a pilot symbol on each antenna before each `interval` data symbols of it. The receiver drops them again. */
export function pilotSymbols(grid: Grid, antennas: number, interval: number): Stage<'symbols', 'symbols'> {
  const pilot = pilotSymbol(grid);
  const dataRows = antennas * interval;
  const sentRow = (row: number): number => row + antennas * (1 + Math.floor(row / dataRows));
  return {
    gpu(data, program) {
      const sizes = { ANTENNAS: antennas, DATA_ROWS: dataRows };
      const { rows, length } = data;
      const sent = wgsl(shader, { ...sizes, input: loader(program, data), pilot: program.complexTable(pilot) });
      const withPilots = { rows: rows + rows / interval, length, load: () => sent.get('withPilotSymbols') };
      return {
        output: store(program, withPilots, 'pilot-symbols'),
        receive({ signal, noise }) {
          const received = wgsl(shader, { ...sizes, input: loader(program, signal), before: noise });
          return { signal: { rows, length, load: () => received.get('dataSymbol') }, noise: received.get('dataNoise') };
        },
      };
    },
    twin: (rows) => ({
      output: rows.flatMap((data, row) =>
        row % dataRows === 0 ? [...range(antennas).map(() => pilot), data] : [data],
      ),
      receive: ({ signal, noise }) => ({
        signal: rows.map((_, row) => signal[sentRow(row)]),
        noise: (row, k) => noise(sentRow(row), k),
      }),
    }),
  };
}
