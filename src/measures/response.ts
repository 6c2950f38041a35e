import shader from '../../shaders/measures/response.wgsl?raw';
import type { Frame } from '../blocks/frame.ts';
import type { Link } from '../blocks/link.ts';
import { noiseless, type BandResponse, type SubcarrierResponse } from '../blocks/receiver/response.ts';
import type { OnGpu, OnTwin } from '../blocks/stage.ts';
import type { Transmission } from '../blocks/transmission.ts';
import type { Values } from '../gpu/graph/nodes.ts';
import type { Program } from '../gpu/program.ts';
import type { UniformValues } from '../gpu/uniforms.ts';
import { wgsl } from '../gpu/wgsl.ts';
import { power, subtract, type Signal } from '../theory/complex.ts';
import { clamp, range, sum } from '../theory/integers.ts';
import { afterSetUp, type SetUp } from './compose.ts';
import { gainFrom, gainTerms } from './drive/mean-gain.ts';
import {
  codewordsWithin,
  countedSubcarriers,
  transmitterCost,
  type Job,
  type Measurement,
  type Tally,
} from './measure.ts';
import { Sums } from './sums.ts';

// The best linear description of a transmitter, band by band: Y = gain·X + distortion (Bussgang's decomposition).

const SUBCARRIERS_WANTED = 2 ** 20;
/** An invocation adds up this many symbols before it touches the tally. */
const SYMBOLS_A_FRAME = 8;
/** A band with less than this share of the mean power, such as reserved tones that stayed unused, has no gain to find. */
const LEAST_POWER = 1e-9;
const UNIT = { re: 1, im: 0 };

/** A band's response, and the mean power of X there. */
export interface MeasuredBand extends BandResponse {
  readonly sentPower: number;
}

/** The sums from which each band's gain and distortion follow. */
export class ResponseSums {
  private readonly sums: Sums;
  readonly counters: number;

  constructor(private readonly bands: number) {
    this.sums = new Sums(4 * bands, 1);
    this.counters = this.sums.counters;
  }

  gpu(program: Program, sent: Values, received: Values): void {
    const kernel = wgsl(shader, {
      sent: sent,
      received: received,
      accumulate: this.sums.gpu(program),
      BANDS: this.bands,
      LENGTH: sent.length,
      ROWS: sent.rows,
    });
    program.each('response', kernel.get('visit'), 1, sent.length);
  }

  twin(tally: Float64Array, frame: Frame, sent: readonly Signal[], received: readonly Signal[]): void {
    const [{ length }] = sent;
    for (const index of range(length)) {
      const terms = sent.map((row, i) => gainTerms(row[index], received[i][index]));
      const first = 4 * Math.floor((index * this.bands) / length);
      for (const i of range(4)) this.sums.twin(tally, frame, first + i, sum(terms.map((own) => own[i])));
    }
  }

  /** `countOf` gives the values of X that a band's sums have taken in. */
  read({ counters }: Tally, countOf: (band: number) => number): MeasuredBand[] {
    const totals = this.sums.ofGroup(counters);
    const least = (LEAST_POWER * sum(range(this.bands).map((band) => totals[4 * band]))) / this.bands;
    return range(this.bands).map((band) => {
      const own = totals.slice(4 * band, 4 * band + 4);
      if (!(own[0] > least)) return { sentPower: 0, gain: UNIT, distortion: 0 };
      const [sentPower, { power: powerGain, linear: gain }] = [own[0] / countOf(band), gainFrom(own)];
      return { sentPower, gain, distortion: Math.max(0, powerGain - power(gain)) * sentPower };
    });
  }
}

/** How subcarriers are taken from a transmitter's output. */
export interface Demodulator {
  readonly gpu: (transmission: Transmission<OnGpu, Values>, program: Program) => Values;
  readonly twin: (transmission: Transmission<OnTwin, readonly number[]>) => readonly Signal[];
}

/** The link's own receiver, with its expanders or its phase detector, and without a channel. */
export const ownReceiver: Demodulator = {
  gpu: ({ at, demodulate }) => demodulate(noiseless.gpu(at.samples())).signal,
  twin: ({ at, demodulate }) => demodulate(noiseless.twin(at.samples())).signal,
};

/** A pass that measures a response. `known` gives what is kept of each band. */
export function responsePass(
  link: Link,
  response: SubcarrierResponse,
  demodulator: Demodulator,
  known: (band: MeasuredBand) => BandResponse,
): SetUp {
  const { subcarriers, bands } = response;
  const transmitter = link.transmitter(codewordsWithin(link, SYMBOLS_A_FRAME));
  const { symbols } = transmitter;
  const rows = symbols * link.antennas.transmitters;
  const sums = new ResponseSums(bands);
  const job: Job = {
    counters: sums.counters,
    costPerFrame: (3 * symbols * transmitterCost(link)) / link.symbolsPerFrame,
    samplesPerFrame: 0,
    gpu(program) {
      const sent = transmitter.gpu(program);
      sums.gpu(program, sent.at.symbols(), demodulator.gpu(sent, program));
    },
    twin(frame, tally) {
      const sent = transmitter.twin(frame);
      sums.twin(tally, frame, sent.at.symbols(), demodulator.twin(sent));
    },
  };
  const firstOf = (band: number): number => Math.ceil((band * subcarriers) / bands);
  const uniforms = ([tally]: readonly Tally[]): UniformValues => {
    const countOf = (band: number): number => tally.frames * rows * (firstOf(band + 1) - firstOf(band));
    return response.set(sums.read(tally, countOf).map(known));
  };
  const frames = clamp(Math.ceil(SUBCARRIERS_WANTED / (rows * countedSubcarriers(link))), 4, 512);
  return { parts: [{ name: 'response', job, frames, preliminary: true }], uniforms };
}

/** For a receiver that takes the gain to be 1, all the error is distortion. */
function withUnitGain({ gain, distortion, sentPower }: MeasuredBand): BandResponse {
  return { gain: UNIT, distortion: distortion + power(subtract(gain, UNIT)) * sentPower };
}

/** A measurement that runs the receiver, behind the pass that tells the receiver of the transmitter's distortion and memory. */
export function withResponse<Outcome>(measurement: Measurement<Outcome>, link: Link): Measurement<Outcome> {
  if (!measurement.receives || !link.response) return measurement;
  return afterSetUp(
    responsePass(link, link.response, ownReceiver, link.memory > 0 ? (band) => band : withUnitGain),
    measurement,
  );
}
