import shader from '../../../shaders/receiver/pilot-symbols.wgsl?raw';
import { axisSize } from '../../gpu/graph/axes.ts';
import { computed } from '../../gpu/graph/values.ts';
import { wgsl, wordArray, type Externals } from '../../gpu/wgsl.ts';
import { phasor, type Signal } from '../../theory/complex.ts';
import { range } from '../../theory/integers.ts';
import { estimateOf, type Stage } from '../stage.ts';
import type { Grid } from '../waveform/grid.ts';

/** Which symbols carry pilots: those at some rising positions of each period. */
export interface SymbolPattern {
  readonly period: number;
  readonly pilots: readonly number[];
}

export interface PilotSymbols extends SymbolPattern {
  /** The subcarriers in use at each of the positions. */
  readonly symbols: readonly Signal[];
}

export function dataPositions({ period, pilots }: SymbolPattern): number[] {
  return range(period).filter((position) => !pilots.includes(position));
}

/** The share of the symbols that carry data. */
export function dataShare(pattern: SymbolPattern | undefined): number {
  return pattern ? 1 - pattern.pilots.length / pattern.period : 1;
}

/** The symbols that go out for some data symbols, which fill whole periods. */
export function symbolsWithPilots(dataSymbols: number, pattern: SymbolPattern | undefined): number {
  return Math.round(dataSymbols / dataShare(pattern));
}

function patternConstants({ period, pilots }: SymbolPattern): Externals {
  return { PERIOD: period, PILOTS: pilots.length, POSITIONS: wordArray(pilots) };
}

/** `pilotSymbol` and `dataSymbol`, each `fn(number: u32) -> u32`: the position of such a symbol among all. */
export function symbolNumbering(pattern: SymbolPattern): Externals {
  return wgsl(shader, patternConstants(pattern)).pick('pilotSymbol', 'dataSymbol');
}

/** A chirp over the band, X[f] = exp(jπf²/width), whose PAPR is about 2.6 dB. */
export function chirpSymbols(pattern: SymbolPattern, { frequencies, lowest, width, subcarriers }: Grid): PilotSymbols {
  const spacing = Math.max(1, Math.floor((width - 1) / (subcarriers - 1)));
  const chirp = frequencies.map((frequency) =>
    phasor((frequency - lowest) ** 2 / (2 * spacing * (width - 1 + spacing))),
  );
  return { ...pattern, symbols: pattern.pilots.map(() => chirp) };
}

/** Puts pilot symbols among the data symbols of each antenna. The receiver drops them again. */
export function amongData(sent: PilotSymbols, antennas: number): Stage<'symbols', 'symbols'> {
  const { period, pilots, symbols } = sent;
  const positions = dataPositions(sent);
  const sentRow = (row: number): number => {
    const symbol = Math.floor(row / antennas);
    return (
      (Math.floor(symbol / positions.length) * period + positions[symbol % positions.length]) * antennas +
      (row % antennas)
    );
  };
  return {
    gpu(data, program) {
      const sizes = { ...patternConstants(sent), ANTENNAS: antennas, LENGTH: data.length };
      const mixed = wgsl(shader, { ...sizes, data, pilots: program.complexTable(symbols.flat()) });
      const axes = { ...data.axes, symbol: symbolsWithPilots(axisSize(data, 'symbol'), sent) };
      return {
        output: computed(axes, mixed.get('withPilotSymbols')),
        receive({ signal, noise }) {
          const received = wgsl(shader, { ...sizes, input: signal, before: noise });
          return estimateOf(computed(data.axes, received.get('dataValue')), received.get('dataNoise'));
        },
      };
    },
    twin(rows) {
      const output = range(symbolsWithPilots(rows.length, sent)).map(
        (row) => symbols[pilots.indexOf(Math.floor(row / antennas) % period)],
      );
      rows.forEach((data, row) => (output[sentRow(row)] = data));
      return {
        output,
        receive: ({ signal, noise }) => ({
          signal: rows.map((_, row) => signal[sentRow(row)]),
          noise: (row, k) => noise(sentRow(row), k),
        }),
      };
    },
  };
}
