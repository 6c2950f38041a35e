import gatherShader from '../../../shaders/waveform/gather.wgsl?raw';
import pilotsShader from '../../../shaders/waveform/pilots.wgsl?raw';
import { storedBits } from '../../gpu/bits.ts';
import { pointwise, scattered } from '../../gpu/values.ts';
import { wgsl, type Declaration } from '../../gpu/wgsl.ts';
import { refuse } from '../../options/errors.ts';
import { numbers, integer, real, type Parsed } from '../../options/fields.ts';
import { nearest, quote } from '../../options/phrases.ts';
import { scale, ZERO } from '../../theory/complex.ts';
import { range, sum } from '../../theory/integers.ts';
import { normaliser } from '../power.ts';
import { randomBits, twinRandomBits } from '../random.ts';
import { chain, passThrough, type Stage } from '../stage.ts';
import type { Grid } from './grid.ts';

export const pilotOptions = {
  pilots: numbers(integer(-65536, 65536), 4096)
    .optional()
    .describe('Subcarriers that carry no data but a known value, in spacings from DC'),
  pilotValues: numbers(real(-10, 10), 4096)
    .optional()
    .describe("The values of the pilots, repeated as needed. By default 1. A symbol's pilots share one random sign"),
};

/** The value of each pilot, by its place among the subcarriers in use. */
export type Pilots = ReadonlyMap<number, number>;

/** The places of some subcarriers among those in use. Refuses any that is not in use, or is named twice. */
export function placesOf(option: string, chosen: readonly number[], { frequencies }: Grid): number[] {
  const places = new Map(frequencies.map((frequency, place) => [frequency, place]));
  return chosen.map((frequency, i) => {
    const closest = (): number =>
      frequencies.reduce((a, b) => (Math.abs(b - frequency) < Math.abs(a - frequency) ? b : a));
    if (chosen.indexOf(frequency) < i) refuse(`${option}[${i}]`, `${frequency} is in the list twice. Remove one.`);
    return (
      places.get(frequency) ??
      refuse(`${option}[${i}]`, `${frequency} is no subcarrier in use. ${nearest([closest()])}`)
    );
  });
}

export function pilotsOf({ pilots = [], pilotValues }: Parsed<typeof pilotOptions>, grid: Grid): Pilots {
  if (pilotValues && pilots.length === 0)
    refuse('pilotValues', `${quote(pilotValues)} has no pilots to go to. Set pilots, or remove it.`);
  if (pilots.length >= grid.subcarriers)
    refuse('pilots', `${pilots.length} pilots leave no subcarrier for data. Use fewer.`);
  return new Map(
    placesOf('pilots', pilots, grid).map((place, i) => [place, pilotValues?.[i % pilotValues.length] ?? 1]),
  );
}

/** From the data of a symbol to all its subcarriers in use. */
export interface Layout extends Stage<'symbols', 'symbols'> {
  readonly dataPoints: number;
  /** The power of a data subcarrier, over the mean of all in use. */
  readonly dataPower: number;
  /** The places of the data subcarriers among those in use. */
  readonly places: readonly number[];
  /** The subcarriers that only repeat others, for a roll-off. */
  readonly repeated?: number;
}

/** Puts the data between the pilots and the reserved subcarriers, which are left empty. */
export function layoutOf(subcarriers: number, pilots: Pilots = new Map(), reserved: readonly number[] = []): Layout {
  const taken = new Set([...pilots.keys(), ...reserved]);
  const places = range(subcarriers).filter((place) => !taken.has(place));
  if (taken.size === 0) return { ...passThrough<'symbols'>(), dataPoints: subcarriers, dataPower: 1, places };
  const values = range(subcarriers).map((place) => ({ re: pilots.get(place) ?? 0, im: 0 }));
  const meanPower = (places.length + sum(values.map(({ re }) => re ** 2))) / subcarriers;

  const placing: Stage<'symbols', 'symbols'> = {
    gpu(data, program) {
      const spread = scattered(program, data, places, subcarriers);
      const polarity = (): Declaration => storedBits(program)(randomBits('pilots', data.rows, 1));
      const bins = program.wordTable(places);
      return {
        output:
          pilots.size > 0
            ? pointwise(spread, pilotsShader, { pilots: program.complexTable(values), polarity: polarity() })
            : spread,
        receive: ({ signal, noise }) => ({
          signal: pointwise(signal, gatherShader, { bins }, places.length),
          noise: wgsl(gatherShader, { bins, before: noise }).get('gatheredNoise'),
        }),
      };
    },
    twin(rows, frame) {
      const output = twinRandomBits(frame, 'pilots', rows.length, 1).map(([negative], row) => {
        const all = values.map((value) => (value.re === 0 ? ZERO : scale(value, 1 - 2 * negative)));
        places.forEach((place, k) => (all[place] = rows[row][k]));
        return all;
      });
      return {
        output,
        receive: ({ signal, noise }) => ({
          signal: signal.map((row) => places.map((place) => row[place])),
          noise: (row, k) => noise(row, places[k]),
        }),
      };
    },
  };
  return { ...chain(placing, normaliser(meanPower)), dataPoints: places.length, dataPower: 1 / meanPower, places };
}
