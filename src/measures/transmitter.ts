import distortionShader from '../../shaders/measures/distortion.wgsl?raw';
import readingShader from '../../shaders/measures/reading.wgsl?raw';
import type { Link } from '../blocks/link.ts';
import { loader } from '../gpu/values.ts';
import { wgsl } from '../gpu/wgsl.ts';
import { power, subtract, toDb } from '../theory/complex.ts';
import { modulo, sum } from '../theory/integers.ts';
import { gridOf, transformCost, type Job, type Measurement } from './measure.ts';
import { Sums, type Estimated } from './sums.ts';

/** What a link's reduction methods do to the signal, and what they cost. Any measure gives it for such a link. */
export interface TransmitterFacts {
  /** For each symbol, over all antennas. */
  readonly sideInformationBits: number;
  /** The share of those symbols' information bits that the side information would take. No SNR is charged for it. */
  readonly rateLoss: number;
  /** The error power on the subcarriers, after the best real gain, over the signal's. Absent if there is none. */
  readonly evmDb?: Estimated;
  /** The power in the bins not in use over that in the rest, symbol by symbol. Absent if there is none. */
  readonly outOfBandDb?: Estimated;
  /** The means of what blocks report, such as `kappa`. A second block's has its place in the list after the name. */
  readonly readings: Readonly<Record<string, Estimated>>;
}

const [SENT, RECEIVED, ERROR, OUTSIDE, FIRST_READING] = [0, 1, 2, 3, 4];
/** Below this, a figure is f32's rounding and not the signal's. */
const FLOOR_DB = -100;
/** About a million subcarriers, but no fewer frames than an interval needs. */
const [POINTS_WANTED, LEAST_FRAMES, MOST_FRAMES] = [2 ** 20, 16, 4096];

function transmitterJob(link: Link, sums: Sums): Job {
  const { points, subcarriers, frequencies } = gridOf(link);
  const { bins } = link.waveform;
  const dataIndices = (): Uint32Array => {
    const indices = new Uint32Array(points).fill(subcarriers);
    frequencies.forEach((frequency, index) => (indices[modulo(frequency, points)] = index));
    return indices;
  };
  const transmitter = link.burst(1);
  return {
    counters: sums.counters,
    costPerFrame: 4 * link.symbolsPerFrame * link.antennas.transmitters * transformCost(points),
    samplesPerFrame: 0,
    gpu(program) {
      const { symbols, samples, readings } = transmitter.gpu(program);
      const shared = { accumulate: sums.gpu(program), ROWS: samples.rows };
      const columns = Math.ceil(points / 64);
      const distortion = wgsl(distortionShader, {
        ...shared,
        ...{ POINTS: points, SUBCARRIERS: subcarriers, COLUMNS: columns },
        bins: loader(program, bins.gpu.analyse(samples, program)),
        data: loader(program, symbols),
        dataIndices: program.wordTable(dataIndices()),
      });
      program.each('distortion', distortion.get('visit'), samples.rows, columns);
      readings.forEach((values, i) => {
        const reading = wgsl(readingShader, { ...shared, load: loader(program, values), QUANTITY: FIRST_READING + i });
        program.each('reading', reading.get('visit'), samples.rows, 1);
      });
    },
    twin(frame, tally) {
      const { symbols, samples, readings } = transmitter.twin(frame);
      const indices = dataIndices();
      const totals = [0, 0, 0, 0, ...readings.map(sum)];
      samples.map(bins.twin.analyse).forEach((spectrum, row) =>
        spectrum.forEach((y, bin) => {
          const x = symbols[row].at(indices[bin]);
          (x ? [power(x), power(y), power(subtract(y, x))] : [0, 0, 0, power(y)]).forEach(
            (term, i) => (totals[i] += term),
          );
        }),
      );
      totals.forEach((total, quantity) => sums.twin(tally, frame, quantity, total));
    },
  };
}

function evmDb(mean: (quantity: number) => number): number {
  // With E = Y − X, the best gain is 1 + Re(E·X*)/|X|².
  const overlap = (mean(RECEIVED) - mean(SENT) - mean(ERROR)) / 2;
  return toDb((mean(ERROR) - overlap ** 2 / mean(SENT)) / ((1 + overlap / mean(SENT)) ** 2 * mean(SENT)));
}

/** A short run of the transmitter alone. Nothing is run for a link that cannot distort. */
export function measureTransmitter(link: Link): Measurement<TransmitterFacts> {
  const { reductions, code, antennas, symbolsPerFrame } = link;
  const names = reductions.flatMap(({ gauges = [] }, i) =>
    gauges.map((name) =>
      reductions.slice(0, i).some((earlier) => earlier.gauges?.includes(name)) ? `${name}.${i}` : name,
    ),
  );
  const sums = new Sums(FIRST_READING + names.length);
  const sideInformationBits = sum(reductions.map((method) => method.sideInformationBits ?? 0));
  const costs = {
    sideInformationBits,
    rateLoss: (sideInformationBits * symbolsPerFrame) / (antennas.transmitters * code.dataBits),
  };
  const rows = symbolsPerFrame * antennas.transmitters;
  const frames = Math.min(
    MOST_FRAMES,
    Math.max(LEAST_FRAMES, Math.ceil(POINTS_WANTED / (rows * gridOf(link).subcarriers))),
  );
  const distorts = reductions.some(({ domain }) => domain === 'samples');
  return {
    unit: 'symbols',
    parts: distorts || names.length > 0 ? [{ job: transmitterJob(link, sums), frames }] : [],
    summarise(tallies) {
      const estimate = tallies.length > 0 ? sums.read(tallies[0]) : undefined;
      if (!estimate) return { ...costs, readings: {} };
      const aboveFloor = (figure: Estimated): Estimated | undefined => (figure.value > FLOOR_DB ? figure : undefined);
      return {
        ...costs,
        evmDb: aboveFloor(estimate(evmDb)),
        outOfBandDb: aboveFloor(estimate((mean) => toDb(mean(OUTSIDE) / mean(RECEIVED)))),
        readings: Object.fromEntries(
          names.map((name, i) => [name, estimate((mean) => mean(FIRST_READING + i) / rows)]),
        ),
      };
    },
  };
}

/** Adds the facts of the transmitter to a measurement, for a link with reduction methods. */
export function withTransmitter<Outcome>(measurement: Measurement<Outcome>, link: Link): Measurement<Outcome> {
  if (link.reductions.length === 0) return measurement;
  const facts = measureTransmitter(link);
  const { length } = facts.parts;
  return {
    ...measurement,
    parts: [...facts.parts, ...measurement.parts],
    summarise: (tallies) => ({
      transmitter: facts.summarise(tallies.slice(0, length)),
      ...measurement.summarise(tallies.slice(length)),
    }),
  };
}
