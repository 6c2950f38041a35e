import type { Link } from '../blocks/link.ts';
import { noiseless, SubcarrierResponse } from '../blocks/receiver/response.ts';
import { LEAST_LOOP_SYMBOLS } from '../blocks/transmit-chain.ts';
import { afterSetUp } from './compose.ts';
import {
  antennasApart,
  codewordsWithin,
  framesFor,
  gridOf,
  transmitterCost,
  type Job,
  type Measurement,
} from './measure.ts';
import { ownReceiver, responsePass, type Demodulator } from './response.ts';
import { byAntenna, Sums, type Estimator } from './sums.ts';
import type { Estimated, TransmitterFacts } from './facts.ts';
import { errorVectors, EVM_SUMS, worstEvmDb } from './error-vectors.ts';

// The EVM as a signal analyser takes it: zero-force each subcarrier, undo any weights, selection and DFT spreading, and
// compare with the mapper's points. Under a 3GPP preset the worse of two FFT windows counts (TS 38.101-1, annex F).

/** Below this, a figure is f32's rounding and not the signal's. */
const FLOOR_DB = -100;
const SUBCARRIERS_WANTED = 2 ** 20;

export function aboveFloor(figure: Estimated | undefined): Estimated | undefined {
  return figure && figure.value > FLOOR_DB ? figure : undefined;
}

export type EvmFacts = Pick<TransmitterFacts, 'evmDb' | 'antennaEvmsDb'>;

/** The EVM in dB, of all antennas together and of each. */
export function evmFacts(
  { pooled, each }: ReturnType<typeof byAntenna>,
  statistic: Parameters<Estimator>[0],
): EvmFacts {
  const evmDb = aboveFloor(pooled(statistic));
  return { evmDb, antennaEvmsDb: evmDb && each.length > 0 ? each.map((estimate) => estimate(statistic)) : undefined };
}

/** How many samples before a symbol's body each FFT of a standard's EVM window starts. Nothing where the receiver's own FFT serves. */
export function standardAdvances(link: Link): number[] | undefined {
  const [{ prefixSamples, windowSamples }, share] = [gridOf(link), link.standard?.evm?.window];
  if (share === undefined) return undefined;
  const late = Math.round((prefixSamples * (1 - share)) / 2);
  // An FFT that keeps clear of the ramp and of the transmitter's memory sees the same wherever it lies.
  return windowSamples + link.memory > late ? [prefixSamples - late, late] : undefined;
}

/** Whether the gain differs between the subcarriers, or may turn their phase. */
function hasResponse({ memory, precoder, reductions, distorts }: Link): boolean {
  return memory > 0 || (distorts && precoder !== undefined) || reductions.some(({ userCode }) => userCode);
}

/** Whether a link has an EVM that differs from the error on its subcarriers after one real gain. */
export function needsAnalyser(link: Link): boolean {
  const { waveform, weighting, layout, reductions, distorts, memory } = link;
  if (waveform.constantEnvelope) return memory > 0;
  const unequal = distorts && (weighting.weights !== undefined || layout.repeated !== undefined);
  return (
    hasResponse(link) ||
    unequal ||
    standardAdvances(link) !== undefined ||
    reductions.some(({ movesPoints }) => movesPoints)
  );
}

/** An FFT, by default the receiver's. An analyser has no expander, but for a constant envelope it needs the phase detector. */
export function analyserAt({ waveform: { inBand, constantEnvelope } }: Link, advance?: number): Demodulator {
  if (constantEnvelope) return ownReceiver;
  return {
    gpu: ({ at, samplesFrom }, program) =>
      inBand.gpu(advance === undefined ? at.samples() : samplesFrom(advance), program),
    twin: ({ at, samplesFrom }) => (advance === undefined ? at.samples() : samplesFrom(advance)).map(inBand.twin),
  };
}

function evmJob(
  link: Link,
  analysers: readonly Demodulator[],
  response: SubcarrierResponse | undefined,
  sums: Sums,
  wanted: number,
): Job {
  const [transmitter, errors] = [link.transmitter(wanted), errorVectors(link, sums, EVM_SUMS * analysers.length)];
  return {
    counters: sums.counters,
    costPerFrame: ((1 + 2 * analysers.length) * transmitter.symbols * transmitterCost(link)) / link.symbolsPerFrame,
    samplesPerFrame: 0,
    gpu(program) {
      const transmission = transmitter.gpu(program);
      analysers.forEach((analyser, i) => {
        const subcarriers = noiseless.gpu(analyser.gpu(transmission, program));
        errors.gpu(transmission, response?.equalise.gpu(subcarriers) ?? subcarriers, EVM_SUMS * i, program);
      });
    },
    twin(frame, tally) {
      const transmission = transmitter.twin(frame);
      analysers.forEach((analyser, i) => {
        const subcarriers = noiseless.twin(analyser.twin(transmission));
        errors.twin(
          transmission,
          response?.equalise.twin(subcarriers, frame) ?? subcarriers,
          EVM_SUMS * i,
          frame,
          tally,
        );
      });
    },
  };
}

/** The EVM in dB. Nothing where there is no error. */
export function measureEvm(link: Link): Measurement<EvmFacts> {
  const { subcarriers } = gridOf(link);
  const advances = link.waveform.constantEnvelope ? undefined : standardAdvances(link);
  const analysers = (advances ?? [undefined]).map((advance) => analyserAt(link, advance));
  const response = hasResponse(link) ? new SubcarrierResponse(subcarriers, link.memory > 0) : undefined;
  const [antennas, quantities] = [antennasApart(link), EVM_SUMS * analysers.length];
  const sums = new Sums(antennas * quantities);
  // An FFT that reaches into the ramp must find another symbol there.
  const { codewords, symbols } = link.transmitter(advances ? codewordsWithin(link, LEAST_LOOP_SYMBOLS) : 1);
  const frames = framesFor({ ...link, symbolsPerFrame: symbols }, SUBCARRIERS_WANTED);
  const measurement: Measurement<EvmFacts> = {
    unit: 'symbols',
    parts: [{ name: 'evm', job: evmJob(link, analysers, response, sums, codewords), frames, preliminary: true }],
    summarise([tally]) {
      const estimate = sums.read(tally);
      if (!estimate) return { evmDb: undefined, antennaEvmsDb: undefined };
      return evmFacts(byAntenna(estimate, antennas, quantities), (mean) => worstEvmDb(mean, analysers.length));
    },
  };
  if (!response) return measurement;
  // The equaliser forces zeros whatever the distortion.
  const pass = responsePass(link, response, analyserAt(link), ({ gain }) => ({ gain, distortion: 0 }));
  return afterSetUp(pass, measurement);
}
