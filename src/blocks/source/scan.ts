import { z } from 'zod';
import { refuse } from '../../options/errors.ts';
import { flag, integer, list, real, text, type Parsed } from '../../options/fields.ts';
import type { Recording } from '../../recordings/recording.ts';
import { fromDb } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import { BandFinder, occupiedBandField } from './occupied-band.ts';

// The first pass over a recording. It checks the samples, and finds what the GPU's passes need beforehand: their number and scale.

/** Silence is judged by the mean power of stretches of this many samples. */
const STRETCH = 64;
const SILENCE_DB = 25;
/** A recording with more than this share of silence has bursts. */
const NOTABLE_SILENCE = 0.05;
const LEAST_SAMPLES = 64;
/** The levels of stretches are counted in whole dB, about this middle. The power of an f32 lies within ±900 dB. */
const LEVEL_OFFSET = 1000;

export const contentsFields = {
  format: text(),
  samples: integer(LEAST_SAMPLES, 2 ** 44),
  sampleRateHz: real(0, Number.MAX_VALUE).optional(),
  centreFrequencyHz: z.number().optional(),
  meanPower: real(Number.MIN_VALUE, Number.MAX_VALUE),
  peakPower: real(0, Number.MAX_VALUE),
  dcOffset: z.strictObject({ re: z.number(), im: z.number() }),
  /** For integer formats: the samples whose I or Q is the lowest or the highest value. */
  fullScaleSamples: integer(0, 2 ** 44).optional(),
  /** The share of the samples in stretches that lie SILENCE_DB under the strongest. */
  silentShare: real(0, 1),
  /** The mean power of the strongest stretch. */
  burstPower: real(0, Number.MAX_VALUE),
  /** For a recording with bursts: the mean power of the stretches that are not silent. */
  meanPowerInBursts: real(0, Number.MAX_VALUE).optional(),
  band: occupiedBandField.optional(),
  /** I and Q are all but the same signal, or one of them is absent. */
  oneDimensional: flag(),
  notes: list(text(), 0, 64),
};
export type Contents = Parsed<typeof contentsFields>;

function stretchPower(values: Float32Array, from: number, to: number): number {
  let energy = 0;
  for (let i = from; i < to; i++) energy += values[i] * values[i];
  return (2 * energy) / (to - from);
}

/** The same samples, in chunks of whole stretches but for the last. */
async function* inStretches(chunks: AsyncGenerator<Float32Array>): AsyncGenerator<Float32Array> {
  let rest = new Float32Array();
  for await (let chunk of chunks) {
    if (rest.length > 0) {
      const joined = new Float32Array(rest.length + chunk.length);
      joined.set(rest);
      joined.set(chunk, rest.length);
      chunk = joined;
    }
    const whole = chunk.length - (chunk.length % (2 * STRETCH));
    rest = chunk.slice(whole);
    yield chunk.subarray(0, whole);
  }
  yield rest;
}

/** A recording without the stretches that lie more than `gateDb` under its strongest. */
export function gated(recording: Recording, { burstPower }: Contents, gateDb: number): Recording {
  const least = burstPower * fromDb(-gateDb);
  return {
    ...recording,
    async *chunks(onRead) {
      for await (const chunk of inStretches(recording.chunks(onRead))) {
        const kept = new Float32Array(chunk.length);
        let length = 0;
        for (let from = 0; from < chunk.length; from += 2 * STRETCH) {
          const to = Math.min(chunk.length, from + 2 * STRETCH);
          if (stretchPower(chunk, from, to) < least) continue;
          kept.set(chunk.subarray(from, to), length);
          length += to - from;
        }
        yield kept.subarray(0, length);
      }
    },
  };
}

class Totals {
  samples = 0;
  re = 0;
  im = 0;
  reSquared = 0;
  imSquared = 0;
  product = 0;
  peakPower = 0;
  burstPower = 0;
  atFullScale = 0;
  /** The samples and the energy of the stretches at each level. */
  readonly samplesAt = new Float64Array(2 * LEVEL_OFFSET);
  readonly energyAt = new Float64Array(2 * LEVEL_OFFSET);

  add(chunk: Float32Array, low: number, high: number): void {
    for (let from = 0; from < chunk.length; from += 2 * STRETCH)
      this.addStretch(chunk, from, Math.min(chunk.length, from + 2 * STRETCH), low, high);
  }

  bursts(): Pick<Contents, 'silentShare' | 'meanPowerInBursts'> {
    const leastLevel = Math.max(1, Math.round(10 * Math.log10(this.burstPower)) + LEVEL_OFFSET - SILENCE_DB);
    const [samples, energy] = [this.samplesAt, this.energyAt].map((byLevel) => sum(byLevel.subarray(leastLevel)));
    const silentShare = 1 - samples / this.samples;
    return { silentShare, meanPowerInBursts: silentShare > NOTABLE_SILENCE ? energy / samples : undefined };
  }

  private countFullScale(values: Float32Array, low: number, high: number): void {
    for (let at = 0; at < values.length; at += 2)
      if (Math.min(values[at], values[at + 1]) <= low || Math.max(values[at], values[at + 1]) >= high)
        this.atFullScale++;
  }

  private addStretch(values: Float32Array, from: number, to: number, low: number, high: number): void {
    let re = 0,
      im = 0,
      reSquared = 0,
      imSquared = 0,
      product = 0,
      peak = 0;
    for (let at = from; at < to; at += 2) {
      const i = values[at];
      const q = values[at + 1];
      re += i;
      im += q;
      reSquared += i * i;
      imSquared += q * q;
      product += i * q;
      if (i * i + q * q > peak) peak = i * i + q * q;
    }
    if (peak >= Math.min(low ** 2, high ** 2)) this.countFullScale(values.subarray(from, to), low, high);
    const power = (2 * (reSquared + imSquared)) / (to - from);
    this.samples += (to - from) / 2;
    this.re += re;
    this.im += im;
    this.reSquared += reSquared;
    this.imSquared += imSquared;
    this.product += product;
    this.peakPower = Math.max(this.peakPower, peak);
    if (to - from === 2 * STRETCH) this.burstPower = Math.max(this.burstPower, power);
    const level = Math.max(0, Math.round(10 * Math.log10(power)) + LEVEL_OFFSET);
    this.samplesAt[level] += (to - from) / 2;
    this.energyAt[level] += reSquared + imSquared;
  }
}

/** The powers of a signal that is wholly in memory, as I, Q, I, Q, …. */
export function powersOf(values: Float32Array): Pick<Contents, 'meanPower' | 'peakPower' | 'meanPowerInBursts'> {
  const totals = new Totals();
  totals.add(values, -Infinity, Infinity);
  const { reSquared, imSquared, samples, peakPower } = totals;
  return { meanPower: (reSquared + imSquared) / samples, peakPower, ...totals.bursts() };
}

/** Refuses a recording that is too short, holds no signal, or holds what is not a number. */
export async function scan(recording: Recording, onRead: (fraction: number) => void): Promise<Contents> {
  const { format, sampleRateHz, centreFrequencyHz, fullScale, notes, data } = recording;
  const [low, high] = fullScale ?? [-Infinity, Infinity];
  const [totals, finder] = [new Totals(), new BandFinder()];
  for await (const chunk of inStretches(recording.chunks(onRead))) {
    const before = totals.samples;
    totals.add(chunk, low, high);
    finder.add(chunk);
    if (Number.isFinite(totals.reSquared + totals.imSquared)) continue;
    const at = chunk.findIndex((value) => !Number.isFinite(value));
    refuse(
      '',
      `sample ${before + (at >> 1)} of "${data.name}" is ${chunk[at]}. Remove such samples; or if the file has another sample type, give "format" (--format).`,
    );
  }

  const { samples, reSquared, imSquared, product, peakPower, burstPower } = totals;
  const energy = reSquared + imSquared;
  if (samples < LEAST_SAMPLES)
    refuse(
      '',
      `"${data.name}" gives ${samples} samples, too few for a CCDF or a spectrum. Give at least ${LEAST_SAMPLES}.`,
    );
  if (energy === 0)
    refuse(
      '',
      `all ${samples} samples of "${data.name}" are zeros. Check the capture, or choose another "channel" (--channel) or "variable" (--variable).`,
    );
  return {
    format,
    samples,
    sampleRateHz,
    centreFrequencyHz,
    meanPower: energy / samples,
    peakPower,
    burstPower,
    dcOffset: { re: totals.re / samples, im: totals.im / samples },
    fullScaleSamples: fullScale && totals.atFullScale,
    ...totals.bursts(),
    band: finder.band(),
    // The determinant of the covariance of I and Q, which is a quarter of its squared trace for a circular signal.
    oneDimensional: reSquared * imSquared - product ** 2 < 1e-3 * energy ** 2,
    notes: [...notes],
  };
}
