import shader from '../../shaders/measures/transmitter.wgsl?raw';
import type { Link } from '../blocks/link.ts';
import { FAULTS, NOT_UNDONE, POWER_RATIO, toldBits } from '../blocks/reduction/reduction.ts';
import { joined } from '../gpu/graph/values.ts';
import { wgsl } from '../gpu/wgsl.ts';
import { refuse } from '../options/errors.ts';
import { power, subtract, toDb } from '../theory/complex.ts';
import { modulo, range, sum } from '../theory/integers.ts';
import { afterSetUp, inSuccession } from './compose.ts';
import { errorRatio } from './error-vectors.ts';
import { aboveFloor, evmFacts, measureEvm, needsAnalyser } from './evm.ts';
import type { CurveFacts, TransmitterFacts } from './facts.ts';
import {
  antennasApart,
  framesFor,
  gridOf,
  transmitterCost,
  type Job,
  type Measurement,
  type Tally,
} from './measure.ts';
import { byAntenna, Sums } from './sums.ts';

/** The sums of each antenna. The blocks' metrics follow those of the last. */
const [SENT, RECEIVED, ERROR, OUTSIDE, ANTENNA_SUMS] = [0, 1, 2, 3, 4];
const SUBCARRIERS_WANTED = 2 ** 20;
const UNCHANGED = { value: 0, low: 0, high: 0 };

function transmitterJob(link: Link, sums: Sums): Job {
  const { samplesPerSymbol, subcarriers, frequencies } = gridOf(link);
  const { bins } = link.waveform;
  const dataIndices = (): Uint32Array => {
    const indices = new Uint32Array(samplesPerSymbol).fill(subcarriers);
    frequencies.forEach((frequency, index) => (indices[modulo(frequency, samplesPerSymbol)] = index));
    return indices;
  };
  const [transmitter, antennas] = [link.transmitter(1), antennasApart(link)];
  return {
    counters: sums.counters,
    costPerFrame: 4 * transmitterCost(link),
    samplesPerFrame: 0,
    gpu(program) {
      const { at, metrics } = transmitter.gpu(program);
      const [symbols, samples, readings] = [at.symbols(), at.samples(), metrics()];
      const shared = { accumulate: sums.gpu(program) };
      const columns = Math.ceil(samplesPerSymbol / 64);
      const distortion = wgsl(shader, {
        ...shared,
        POINTS: samplesPerSymbol,
        SUBCARRIERS: subcarriers,
        COLUMNS: columns,
        ANTENNAS: antennas,
        bins: bins.gpu.analyse(samples, program),
        data: symbols,
        dataIndices: program.wordTable(dataIndices()),
      });
      program.each('distortion', distortion.get('visit'), samples.rows, columns);
      if (readings.length === 0) return;
      const all = readings.reduce(joined);
      const metricKernel = wgsl(shader, { ...shared, load: all, FIRST_QUANTITY: antennas * ANTENNA_SUMS });
      program.each('metrics', metricKernel.get('addMetric'), samples.rows, all.length);
    },
    twin(frame, tally) {
      const { at, metrics } = transmitter.twin(frame);
      const [symbols, samples, readings] = [at.symbols(), at.samples(), metrics()];
      const indices = dataIndices();
      const totals = [...range(antennas * ANTENNA_SUMS).fill(0), ...readings.map(sum)];
      samples.map(bins.twin.analyse).forEach((spectrum, row) =>
        spectrum.forEach((y, bin) => {
          const x = symbols[row].at(indices[bin]);
          (x ? [power(x), power(y), power(subtract(y, x))] : [0, 0, 0, power(y)]).forEach(
            (term, i) => (totals[(row % antennas) * ANTENNA_SUMS + i] += term),
          );
        }),
      );
      totals.forEach((total, quantity) => sums.twin(tally, frame, quantity, total));
    },
  };
}

export function costsOf(link: Link): Pick<TransmitterFacts, 'sideInformationBits' | 'rateLoss'> {
  const { reductions, code, antennas, layout } = link;
  const sideInformationBits = sum(reductions.map((method) => method.sideInformationBits ?? 0));
  const sideShare = (toldBits(reductions) * link.symbolsPerCodeword) / (antennas.layers * code.dataBits);
  const reserved =
    new Set(reductions.flatMap((method) => [...(method.reserved ?? []), ...(method.signalling?.values.keys() ?? [])]))
      .size + (layout.repeated ?? 0);
  const reservedShare = code.fixedPayload ? 0 : reserved / (layout.dataPoints + reserved);
  return { sideInformationBits, rateLoss: reservedShare + sideShare * (1 - reservedShare) };
}

/** The facts, with the EVM after one real gain. Nothing is run for a link that cannot distort. */
function measureSymbols(link: Link): Measurement<TransmitterFacts> {
  const { reductions, antennas, symbolsPerFrame } = link;
  const apart = antennasApart(link);
  const metrics = reductions
    .flatMap(({ metrics: names = [] }, method) => names.map((name) => ({ name, method })))
    .map((metric, i) => ({ ...metric, quantity: apart * ANTENNA_SUMS + i }));
  const named = (name: string): typeof metrics => metrics.filter((metric) => metric.name === name);
  const sums = new Sums(apart * ANTENNA_SUMS + metrics.length);
  const rows = symbolsPerFrame * antennas.transmitters;

  const costs = costsOf(link);

  const firstRaised = (name: string, { counters }: Tally): (typeof metrics)[number] | undefined => {
    const totals = sums.totals(counters);
    return named(name).find(({ quantity }) => totals[quantity] > 0);
  };
  const warn = (tally: Tally): string | undefined => {
    const wrong = firstRaised(NOT_UNDONE, tally);
    return (
      wrong &&
      `link.reduction[${wrong.method}]: "undo" does not give back the points that went into "candidate", even with no noise. The BER and the EVM include that error.`
    );
  };
  const check = (tally: Tally): void => {
    const faulty = firstRaised(FAULTS, tally);
    if (faulty)
      refuse(
        `link.reduction[${faulty.method}]`,
        'for some symbols this gives an infinity, a NaN or nothing but zeros. Keep its result finite, also for x = 0.',
      );
  };
  const measurable = (link.distorts && !link.waveform.constantEnvelope) || metrics.length > 0;
  return {
    unit: 'symbols',
    parts: measurable
      ? [
          {
            name: 'transmitter',
            job: transmitterJob(link, sums),
            frames: framesFor(link, SUBCARRIERS_WANTED),
            preliminary: true,
            check,
            warn,
          },
        ]
      : [],
    summarise(tallies) {
      const estimate = tallies.length > 0 ? sums.read(tallies[0]) : undefined;
      if (!estimate) return { ...costs, powerChangeDb: measurable ? undefined : UNCHANGED, readings: {} };
      const readings = metrics
        .filter(({ name }) => ![POWER_RATIO, FAULTS, NOT_UNDONE].includes(name))
        .map(
          ({ name, method, quantity }) =>
            [
              named(name)[0].method === method ? name : `${name}.${method}`,
              estimate((mean) => mean(quantity) / rows),
            ] as const,
        );
      const found = byAntenna(estimate, apart, ANTENNA_SUMS);
      return {
        ...costs,
        powerChangeDb: estimate((mean) => sum(named(POWER_RATIO).map(({ quantity }) => toDb(mean(quantity) / rows)))),
        ...evmFacts(found, (mean) => toDb(errorRatio([SENT, RECEIVED, ERROR].map(mean)))),
        outOfBandDb: aboveFloor(found.pooled((mean) => toDb(mean(OUTSIDE) / mean(RECEIVED)))),
        readings: Object.fromEntries(readings),
      };
    },
  };
}

/** A short run of the transmitter alone. */
export function measureTransmitter(link: Link): Measurement<TransmitterFacts> {
  const facts = measureSymbols(link);
  return needsAnalyser(link) ? inSuccession(facts, measureEvm(link), (own, evm) => ({ ...own, ...evm })) : facts;
}

/** Adds the facts of the transmitter to a measurement, for a link with reduction methods, a front end or an amplifier, or a measure that judges the EVM. */
export function withTransmitter<Outcome>(measurement: Measurement<Outcome>, link: Link): Measurement<Outcome> {
  if (link.reductions.length === 0 && !link.distorts && !(measurement.judgesEvm && needsAnalyser(link)))
    return measurement;
  const facts = measureTransmitter(link);
  return afterSetUp({ parts: facts.parts, uniforms: () => new Map() }, measurement, (outcome, found) => {
    const { transmitter } = outcome as Partial<CurveFacts>;
    return { ...outcome, transmitter: { ...transmitter, ...facts.summarise(found) } };
  });
}
