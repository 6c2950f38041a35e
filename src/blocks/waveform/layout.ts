import gatherShader from '../../../shaders/waveform/gather.wgsl?raw';
import pilotsShader from '../../../shaders/waveform/pilots.wgsl?raw';
import signallingShader from '../../../shaders/waveform/signalling.wgsl?raw';
import { gathered, pointwise, scattered } from '../../gpu/graph/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { integer, numbers, real, type Parsed } from '../../options/fields.ts';
import { nearest, quote } from '../../options/phrases.ts';
import { prominence } from '../../options/prominence.ts';
import { add, multiply, phasor, scale, ZERO } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { normaliser } from '../power.ts';
import { fairInput, twinFairInput } from '../random-inputs.ts';
import { chain, estimateOf, passThrough, type Stage } from '../stage.ts';
import type { Grid } from './grid.ts';

export const pilotOptions = {
  pilots: numbers(integer(-65536, 65536), 4096)
    .optional()
    .describe('Subcarriers that carry no data but a known value, in spacings from DC'),
  pilotSpacing: integer(2, 65536)
    .optional()
    .describe(
      'A comb of pilots: the lowest subcarrier in use, every so many after it, and the highest. Give this or pilots',
    ),
  pilotValues: numbers(real(-10, 10), 4096)
    .optional()
    .describe("The values of the pilots, repeated as needed. By default 1. A symbol's pilots share one random sign")
    .register(prominence, { applies: ({ pilots, pilotSpacing }) => (pilots ?? pilotSpacing) !== undefined }),
};

/** The value of each pilot, by its position among the subcarriers in use. */
export type Pilots = ReadonlyMap<number, number>;

/** The positions of some subcarriers among those in use. Refuses any that is not in use, or is named twice. */
export function positionsOf(option: string, chosen: readonly number[], { frequencies }: Grid): number[] {
  const positions = new Map(frequencies.map((frequency, position) => [frequency, position]));
  const seen = new Set<number>();
  return chosen.map((frequency, i) => {
    const closest = (): number =>
      frequencies.reduce((a, b) => (Math.abs(b - frequency) < Math.abs(a - frequency) ? b : a));
    if (seen.has(frequency)) refuse(`${option}[${i}]`, `${frequency} is in the list twice. Remove one.`);
    seen.add(frequency);
    return (
      positions.get(frequency) ??
      refuse(`${option}[${i}]`, `${frequency} is no subcarrier in use. ${nearest([closest()])}`)
    );
  });
}

function combOf(spacing: number, { frequencies, subcarriers }: Grid): number[] {
  return frequencies.toSorted((a, b) => a - b).filter((_, k) => k % spacing === 0 || k === subcarriers - 1);
}

export function pilotsOf(
  { pilots: listed, pilotSpacing, pilotValues }: Parsed<typeof pilotOptions>,
  grid: Grid,
): Pilots {
  if (pilotSpacing && listed?.length)
    refuse('pilotSpacing', `${pilotSpacing} is given as well as a list of pilots. Remove one, or set pilots to [].`);
  const pilots = pilotSpacing ? combOf(pilotSpacing, grid) : (listed ?? []);
  if (pilotValues && pilots.length === 0)
    refuse('pilotValues', `${quote(pilotValues)} has no pilots to go to. Set pilots, or remove it.`);
  if (pilots.length >= grid.subcarriers)
    refuse(
      pilotSpacing ? 'pilotSpacing' : 'pilots',
      `${pilots.length} pilots leave no subcarrier for data. Use fewer.`,
    );
  return new Map(
    positionsOf('pilots', pilots, grid).map((position, i) => [position, pilotValues?.[i % pilotValues.length] ?? 1]),
  );
}

/** From the data of a symbol to all its subcarriers in use. */
export interface Layout extends Stage<'symbols', 'symbols'> {
  readonly dataPoints: number;
  /** The power of a data subcarrier, over the mean of all in use. */
  readonly dataPower: number;
  /** The positions of the data subcarriers among those in use. */
  readonly positions: readonly number[];
  /** The data subcarriers beyond one for each point. It is negative for a truncated spectrum. */
  readonly repeated?: number;
}

/** The layout with its data power shared among another number of points. */
export function carrying(layout: Layout, points: number): Layout {
  if (points === layout.dataPoints) return layout;
  const dataPower = (layout.dataPower * layout.dataPoints) / points;
  return { ...layout, dataPoints: points, dataPower, repeated: layout.positions.length - points };
}

/** The known values of the subcarriers that carry side information. The second of two antennas sends j times as much. */
interface SignallingValues {
  readonly values?: Pilots;
  readonly antennas: number;
}

function withSignalling(subcarriers: number, { values, antennas }: SignallingValues): Stage<'symbols', 'symbols'> {
  if (!values) return passThrough();
  const added = range(subcarriers).map((position) => ({ re: values.get(position) ?? 0, im: 0 }));
  return {
    gpu: (rows, program) => ({
      output: pointwise(rows, signallingShader, { values: program.complexTable(added), ANTENNAS: antennas }),
      receive: (received) => received,
    }),
    twin: (rows) => ({
      output: rows.map((own, row) =>
        own.map((x, position) => add(x, multiply(added[position], phasor((row % antennas) / 4)))),
      ),
      receive: (received) => received,
    }),
  };
}

/** Puts the data between the pilots, the signalling subcarriers, and the reserved ones, which are left empty. */
export function layoutOf(
  subcarriers: number,
  pilots: Pilots = new Map(),
  reserved: readonly number[],
  signalling: SignallingValues,
): Layout {
  const signalled = [...(signalling.values?.keys() ?? [])];
  const taken = new Set([...pilots.keys(), ...reserved, ...signalled]);
  const positions = range(subcarriers).filter((position) => !taken.has(position));
  if (taken.size === 0) return { ...passThrough<'symbols'>(), dataPoints: subcarriers, dataPower: 1, positions };
  const values = range(subcarriers).map((position) => ({ re: pilots.get(position) ?? 0, im: 0 }));
  const meanPower = (positions.length + signalled.length + sum(values.map(({ re }) => re ** 2))) / subcarriers;

  const placing: Stage<'symbols', 'symbols'> = {
    gpu(data, program) {
      const spread = scattered(program, data, positions, { subcarrier: subcarriers });
      const polarity = fairInput(program, 'pilots', data.rows, 1);
      const bins = program.wordTable(positions);
      return {
        output:
          pilots.size > 0
            ? pointwise(spread, pilotsShader, { pilots: program.complexTable(values), polarity })
            : spread,
        receive: ({ signal, noise }) =>
          estimateOf(
            gathered(program, signal, positions, 'point'),
            wgsl(gatherShader, { bins, before: noise }).get('gatheredNoise'),
          ),
      };
    },
    twin(rows, frame) {
      const output = twinFairInput(frame, 'pilots', rows.length, 1).map(([negative], row) => {
        const all = values.map((value) => (value.re === 0 ? ZERO : scale(value, 1 - 2 * negative)));
        positions.forEach((position, k) => (all[position] = rows[row][k]));
        return all;
      });
      return {
        output,
        receive: ({ signal, noise }) => ({
          signal: signal.map((row) => positions.map((position) => row[position])),
          noise: (row, k) => noise(row, positions[k]),
        }),
      };
    },
  };
  return {
    ...[placing, withSignalling(subcarriers, signalling), normaliser(meanPower)].reduce(chain),
    dataPoints: positions.length,
    dataPower: 1 / meanPower,
    positions,
  };
}
