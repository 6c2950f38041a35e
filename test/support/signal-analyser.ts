// A vector signal analyser for the .cf32 files of `crestlab generate`. It knows the standard and not the data, and
// shares no code with the product. Complex arrays are float64, with real and imaginary parts interleaved.
import { readFileSync } from 'node:fs';

export interface Standard {
  grid: { subcarriers: number; fftSize: number; cyclicPrefix: number; spacingHz: number; dcNulls: number };
  pilots?: number[]; // The positive half of a symmetric set.
  transformPrecoding?: boolean;
  modulation: string;
  evmLimitDb?: number; // For `modulation` at its highest code rate. DVB-T2 has no limit.
  evmWindow: number; // W, in the prefix's samples. With 0, one FFT starts at the middle of the prefix.
  aclr?: { limitDb: number; bandwidthHz: number; spacingHz: number };
  /** Levels are those in the resolution bandwidth, against the highest such level or against the total power. */
  mask?: { offsetsHz: number[]; levelsDb: number[]; resolutionHz: number; reference: 'peak' | 'total' };
}
export type Overrides = { modulation?: string; subcarriers?: number };
export type Reading = { evmDb: number; aclrDb?: number; maskMarginDb?: number };

const OVERSAMPLING = 4;
const decibels = (ratio: number) => 10 * Math.log10(ratio);
const percent = (evm: number) => decibels((evm / 100) ** 2);
const LTE = { subcarriers: 1200, fftSize: 2048, cyclicPrefix: 144, spacingHz: 15e3, dcNulls: 0 };
const NR = { subcarriers: 3276, fftSize: 4096, cyclicPrefix: 288, spacingHz: 30e3, dcNulls: 0 };
const WIFI_MASK = { levelsDb: [0, -20, -28, -40], resolutionHz: 100e3, reference: 'peak' as const };

// prettier-ignore
export const STANDARDS: Record<string, Standard> = {
  '802.11a': { modulation: '64qam', evmLimitDb: -25, evmWindow: 0, pilots: [7, 21],
    grid: { subcarriers: 52, fftSize: 64, cyclicPrefix: 16, spacingHz: 312.5e3, dcNulls: 1 },
    mask: { ...WIFI_MASK, offsetsHz: [9e6, 11e6, 20e6, 30e6] } },
  '802.11ax-80': { modulation: '1024qam', evmLimitDb: -35, evmWindow: 0, pilots: [24, 92, 158, 226, 266, 334, 400, 468],
    grid: { subcarriers: 996, fftSize: 1024, cyclicPrefix: 64, spacingHz: 78.125e3, dcNulls: 5 },
    mask: { ...WIFI_MASK, offsetsHz: [39.5e6, 40.5e6, 80e6, 120e6] } },
  'lte-20-down': { modulation: '64qam', evmLimitDb: percent(8), evmWindow: 136,
    grid: { ...LTE, dcNulls: 1 }, aclr: { limitDb: 45, bandwidthHz: 18.015e6, spacingHz: 20e6 } },
  'lte-20-up': { modulation: '16qam', evmLimitDb: percent(12.5), evmWindow: 136, transformPrecoding: true,
    grid: LTE, aclr: { limitDb: 30, bandwidthHz: 18e6, spacingHz: 20e6 } },
  'nr-100': { modulation: '256qam', evmLimitDb: percent(3.5), evmWindow: 172,
    grid: NR, aclr: { limitDb: 45, bandwidthHz: 98.28e6, spacingHz: 100e6 } },
  'nr-100-dfts': { modulation: '64qam', evmLimitDb: percent(8), evmWindow: 144, transformPrecoding: true,
    grid: { ...NR, subcarriers: 3240 }, aclr: { limitDb: 30, bandwidthHz: 98.31e6, spacingHz: 100e6 } },
  'nr-uplink': { modulation: 'qpsk', evmLimitDb: percent(17.5), evmWindow: 36,
    grid: { ...NR, subcarriers: 612, fftSize: 1024, cyclicPrefix: 72 },
    aclr: { limitDb: 30, bandwidthHz: 19.095e6, spacingHz: 20e6 } },
  'dvb-t2-32k': { modulation: '256qam', evmWindow: 0,
    grid: { subcarriers: 27265, fftSize: 32768, cyclicPrefix: 256, spacingHz: 64e6 / 7 / 32768, dcNulls: 0 },
    mask: { offsetsHz: [3.81e6, 4.2e6, 6e6, 12e6], levelsDb: [-32.8, -73, -85, -110],
      resolutionHz: 4e3, reference: 'total' } },
};

type Complex = Float64Array;
function fill(length: number, at: (i: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = at(i);
  return values;
}
const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);
const add = (rows: Float64Array[]) => rows.reduce((total, row) => fill(row.length, (i) => total[i] + row[i]));
const conjugate = (x: Complex) => x.map((value, i) => (i & 1 ? -value : value));
const times = (x: Complex, y: Complex) =>
  fill(x.length, (i) => (i & 1 ? x[i - 1] * y[i] + x[i] * y[i - 1] : x[i] * y[i] - x[i + 1] * y[i + 1]));
const power = (x: Complex) => fill(x.length / 2, (k) => x[2 * k] ** 2 + x[2 * k + 1] ** 2);
const angle = (x: Complex, k: number) => Math.atan2(x[2 * k + 1], x[2 * k]);
const twiddles: Record<number, Complex> = {};
const phasors = (phases: Float64Array) => fill(2 * phases.length, (i) => (i & 1 ? Math.sin : Math.cos)(phases[i >> 1]));

/** The unitary DFT of any length, or with `sign` 1 its inverse: Stockham's mixed-radix FFT. */
function dft(input: Complex, sign = -1): Complex {
  const size = input.length / 2;
  const w = (twiddles[sign * size] ??= phasors(fill(size, (k) => (sign * 2 * Math.PI * k) / size)));
  let [x, y] = [fill(2 * size, (i) => input[i] / Math.sqrt(size)), fill(2 * size, () => 0)];
  for (let done = 1, radix = 2; done < size; done *= radix, [x, y] = [y, x.fill(0)]) {
    while ((size / done) % radix) radix++;
    const stride = size / done / radix;
    for (let k = 0; k < done * radix; k++)
      for (let term = 0; term < radix; term++) {
        const turn = 2 * ((k * term * stride) % size);
        let from = 2 * stride * ((k % done) * radix + term);
        for (let to = 2 * stride * k; to < 2 * stride * (k + 1); to += 2, from += 2) {
          y[to] += x[from] * w[turn] - x[from + 1] * w[turn + 1];
          y[to + 1] += x[from] * w[turn + 1] + x[from + 1] * w[turn];
        }
      }
  }
  return x;
}

/** Moving average over `reach` subcarriers on each side. `step` is 2 for a complex array. */
function smooth(x: Float64Array, reach: number, step = 1): Float64Array {
  const running = new Float64Array(x.length + step);
  x.forEach((value, i) => (running[i + step] = running[i] + value));
  return x.map((_, i) => {
    const low = Math.max(i - reach * step, i % step);
    const high = Math.min(i + (reach + 1) * step, x.length + (i % step));
    return ((running[high] - running[low]) * step) / (high - low);
  });
}

/** Zero-forcing weights 1/H, with H = ΣY·X* / Σ|X|² over all symbols and `reach` subcarriers on each side. */
function equaliser(received: Complex[], sent: Complex[], reach = 0): Complex {
  const correlation = smooth(add(received.map((y, symbol) => times(conjugate(y), sent[symbol]))), reach, 2);
  const [energy, norm] = [smooth(add(sent.map(power)), reach), power(correlation)];
  return correlation.map((value, i) => (value * energy[i >> 1]) / norm[i >> 1]);
}

/** What each subcarrier carried, up to a quarter turn and a cyclic shift, which the equaliser absorbs. */
function recoverSent(received: Complex[], bins: Float64Array, standard: Standard): Complex[] {
  const { grid, modulation, pilots = [], transformPrecoding } = standard;
  const levels = /^(bpsk|pi\/2-bpsk|qpsk)$/.test(modulation) ? 2 : Math.sqrt(Number(modulation.replace('qam', '')));
  if (!Number.isInteger(levels)) throw new Error(`The analyser decides BPSK and square QAM, not ${modulation}.`);
  const unit = Math.sqrt(1.5 / (levels ** 2 - 1));
  const onAxis = bins.map((bin) => +(modulation === 'bpsk' || pilots.includes(Math.abs(bin))));
  const slice = (value: number, i: number, z: Complex) =>
    onAxis[i >> 1]
      ? Math.sign(value) * +(Math.abs(value) > Math.abs(z[i ^ 1]))
      : unit * Math.max(1 - levels, Math.min(levels - 1, 2 * Math.floor(value / unit / 2) + 1));
  const reach = (pointCount: number) => Math.floor(Math.min(pointCount / received.length / 2, bins.length / 12));

  // Blind acquisition: magnitude from the power, then delay (±2 samples) and phase from E[z⁴], negative for QAM.
  const level = smooth(add(received.map(power)), reach(2000)).map((total) => Math.sqrt(total / received.length));
  const weigh = (phases: Float64Array) => phasors(phases).map((value, i) => value / level[i >> 1]);
  const ramp = (delay: number) => bins.map((bin) => (2 * Math.PI * bin * delay) / grid.fftSize);
  const fourthPower = (rows: Complex[], weights: Complex) => {
    const points = rows.map((y) => (transformPrecoding ? dft(times(y, weights), 1) : times(y, weights)));
    return add(points.map((z) => times(z, z)).map((z) => times(z, z))).map((z4, i) => (onAxis[i >> 1] ? z4 : -z4));
  };
  const [few, delays] = [received.slice(0, Math.ceil(3000 / bins.length)), fill(65, (step) => (step - 32) / 16)];
  const scores = delays.map((delay) => power(smooth(fourthPower(few, weigh(ramp(delay))), bins.length, 2))[0]);
  const slope = ramp(delays[scores.indexOf(Math.max(...scores))]);
  const moments = fourthPower(received, weigh(slope));
  const common = smooth(moments, bins.length, 2);
  const local = times(smooth(moments, transformPrecoding ? bins.length : reach(2000), 2), conjugate(common));
  const initial = weigh(slope.map((phase, k) => phase - (angle(common, k) + angle(local, k)) / 4));
  let rows = received.map((y) => times(y, initial));

  // Decision-directed refinement. Each gain first rests on many points, so that wrong decisions cannot lock it.
  let sent: Complex[] = [];
  for (const count of [1000, 500, 200, 200, 100, 50, 50]) {
    sent = rows.map((z) => (transformPrecoding ? dft(dft(z, 1).map(slice)) : z.map(slice)));
    const correction = equaliser(rows, sent, reach(count));
    rows = rows.map((z) => times(z, correction));
  }
  return sent;
}

/** Welch's spectrum. A Hann segment's noise bandwidth is 1.5 bins, and at 75% overlap all samples weigh the same. */
function spectrum(samples: Complex, rateHz: number, resolutionHz: number) {
  const length = Math.round((1.5 * rateHz) / resolutionHz);
  const size = 2 ** Math.ceil(Math.log2(length));
  const hann = fill(2 * size, (i) => (i >> 1 < length ? Math.sin((Math.PI * (i >> 1)) / length) ** 2 : 0));
  let density: Float64Array = new Float64Array(size);
  for (let start = 0; start + 2 * length <= samples.length; start += 2 * Math.round(length / 4))
    density = add([density, power(dft(fill(2 * size, (i) => hann[i] && hann[i] * samples[start + i])))]);
  return { density, binHz: rateHz / size, hertz: fill(size, (k) => ((k < size / 2 ? k : k - size) * rateHz) / size) };
}

/** With S symbols, the fitted gains absorb 1/S of the error power: the EVM reads 0.15 dB low at 30, 0.8 dB at 6. */
export function analyse(path: string, presetName: string, overrides: Overrides = {}): Reading {
  const standard = { ...STANDARDS[presetName], modulation: overrides.modulation ?? STANDARDS[presetName].modulation };
  const { grid, evmWindow, aclr, mask } = standard;
  const samples = new Float64Array(new Float32Array(new Uint8Array(readFileSync(path)).buffer));
  const [size, prefix] = [OVERSAMPLING * grid.fftSize, OVERSAMPLING * grid.cyclicPrefix];
  const symbols = samples.length / 2 / (size + prefix);
  if (!Number.isInteger(symbols) || symbols < 2) throw new Error(`${path} holds ${symbols} symbols of ${presetName}.`);
  const count = overrides.subcarriers ?? grid.subcarriers;
  const bins = fill(count, (k) => k - (count >> 1) - (grid.dcNulls >> 1) + (k < count >> 1 ? 0 : grid.dcNulls));
  // The FFT starts `offset` samples into the prefix. A cyclic shift of its input removes that timing's phase ramp.
  const demodulate = (offset: number) =>
    Array.from({ length: symbols }, (_, symbol) => {
      const start = 2 * (symbol * (size + prefix) + offset);
      const all = dft(fill(2 * size, (i) => samples[start + ((i + 2 * (prefix - offset)) % (2 * size))]));
      return fill(2 * count, (i) => all[2 * ((bins[i >> 1] + size) % size) + (i & 1)]);
    });
  // Deciding late in the prefix, clear of the transmit window, keeps wrong decisions from hiding that window's error.
  const sent = recoverSent(demodulate(0.75 * prefix), bins, standard);
  // The DFT is unitary, so the error has the same power on the subcarriers as on the points. Pilots count.
  const errors = (evmWindow ? [-evmWindow, evmWindow] : [0]).map((edge) => {
    const received = demodulate((prefix + OVERSAMPLING * edge) / 2);
    const weights = equaliser(received, sent);
    return sum(add(received.map((y, symbol) => power(times(y, weights).map((z, i) => z - sent[symbol][i])))));
  });
  const reading: Reading = { evmDb: decibels(Math.max(...errors) / sum(add(sent.map(power)))) };
  // An ACLR needs only a resolution far finer than the guard band between channels, 1.69 MHz at the least.
  const { density, binHz, hertz } = spectrum(samples, size * grid.spacingHz, mask?.resolutionHz ?? 45e3);
  if (aclr) {
    const share = (hz: number) => Math.max(0, Math.min(1, (aclr.bandwidthHz / 2 - Math.abs(hz)) / binHz + 0.5));
    const band = (centreHz: number) => sum(density.map((value, k) => value * share(hertz[k] - centreHz)));
    reading.aclrDb = decibels(band(0) / Math.max(band(-aclr.spacingHz), band(aclr.spacingHz)));
  }
  if (mask) {
    const { offsetsHz: offsets, levelsDb: levels } = mask;
    const reference = mask.reference === 'peak' ? Math.max(...density) : (sum(density) * binHz) / mask.resolutionHz;
    // Straight lines in dB join the mask's points, from the first outwards. The last level holds beyond its point.
    const margins = hertz.map(Math.abs).map((hz, k) => {
      const i = offsets.findLastIndex((offset) => offset <= hz);
      const slope = i + 1 < offsets.length ? (levels[i + 1] - levels[i]) / (offsets[i + 1] - offsets[i]) : 0;
      return i < 0 ? Infinity : levels[i] + slope * (hz - offsets[i]) - decibels(density[k] / reference);
    });
    reading.maskMarginDb = Math.min(...margins);
  }
  return reading;
}
