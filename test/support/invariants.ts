import { expect } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { restoreTally } from '../../src/experiment/tallies.ts';
import { merge, run } from '../../src/index.ts';
import { binDb, BINS } from '../../src/measures/ccdf/histogram.ts';
import { splitCounters } from '../../src/measures/frame-groups.ts';
import { runPrepared } from '../../src/run/run.ts';
import { selectBackend } from '../../src/run/select.ts';
import { fromDb } from '../../src/theory/complex.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { bpskBer, expectWithin, meanOf } from './statistics.ts';

// What physics demands of any link. Each has the measure that it runs, the links that it holds for, and its check.

/** Half a bin of the histogram, and the error in an amplifier's operating point. */
const POWER_MARGIN = 0.005;

function prepared(link, measure) {
  return prepare({ link, measure }).curves[0];
}

/** `backend` is the name of one, or one that is open. */
async function curveOf(link, measure, { backend, ...options }) {
  const opened = typeof backend === 'string' ? await selectBackend({ backend, ...options }) : backend;
  return (await runPrepared(prepare({ link, measure }), opened, { plan: {} })).curves[0];
}

/** At least 16 frames, which is one for each group of a tally. */
function symbolsFor(link, symbols) {
  return Math.max(symbols, 16 * prepared(link, 'ccdf').link.symbolsPerFrame);
}

/** The BER below which no code can go at an Eb/N0, however much bandwidth it has: 1 − H(p) ≤ (Eb/N0)/ln 2. */
function shannonBer(ebn0) {
  const entropy = (p) => -p * Math.log2(p) - (1 - p) * Math.log2(1 - p);
  return (
    range(499)
      .map((i) => (i + 1) / 1000)
      .findLast((p) => 1 - entropy(p) > ebn0 / Math.LN2) ?? 0
  );
}

export const unitPower = {
  name: 'the mean power at the antennas is the one that SNR and back-off use',
  measure: { type: 'ccdf', statistic: 'sample', normalisation: 'ensemble' },
  async check(given, options) {
    // A block on the stream keeps the stream's power, and a CCDF leaves the prefix out. A code or pilots may put a peak there.
    const { onStream, code, waveform, antennas } = prepared(given, 'ccdf').link;
    const uneven = onStream && (code.facts || waveform.pilots?.size);
    const channel = antennas.precode ? 'rayleigh' : 'awgn';
    const link = uneven
      ? { ...given, waveform: { ...given.waveform, cyclicPrefix: 0, window: undefined }, channel }
      : given;
    const measure = { ...this.measure, symbols: symbolsFor(link, 400) };
    const { tallies } = await curveOf(link, measure, options);
    const { counters } = restoreTally(tallies.at(-1), prepared(link, measure).measurement.parts.at(-1));
    const powers = splitCounters(counters, BINS).map(
      (counts) => sum(counts.map((count, bin) => count && count * fromDb(binDb(bin)))) / sum(counts),
    );
    const { value, ...interval } = meanOf(powers);
    expectWithin(value, interval, 1, POWER_MARGIN);
  },
};

export const errorBound = {
  name: "no BER beats the matched filter, or with a code Shannon's limit",
  measure: { type: 'ber', frameErrors: 1e6, maxFrames: 96 },
  async check(link, options) {
    const { settings, antennas } = prepared(link, this.measure).link;
    const gainless = ['none', 'repetition'].includes(settings.code.type);
    const combinedDb = gainless ? 1 : -4;
    const snrDb = combinedDb - 10 * Math.log10(antennas.precode ? antennas.transmitters : antennas.receivers);
    const [{ ber, high }] = (await curveOf(link, { ...this.measure, snrDb }, options)).points;
    expect(2 * high - ber).toBeGreaterThan(gainless ? bpskBer(combinedDb) : shannonBer(fromDb(combinedDb)));
  },
};

export const noiseless = {
  name: 'without noise, a link that does not distort makes no error',
  measure: { type: 'ber', snrDb: 150, maxFrames: 16 },
  // Between comb pilots, a selective channel is known only in part.
  holdsFor: ({ distorts, channel, waveform, receiver, dmrs, shaping, antennas, code, settings }) =>
    // Where a CRC takes up all the redundancy, the bits that NR's LDPC code punctures are lost.
    !(settings.code.type === 'nr-ldpc' && settings.code.crc && code.codedBits <= code.dataBits + 16) &&
    !(receiver.estimation && (dmrs ?? !receiver.estimation.pattern) && (channel.selective || shaping?.transparent)) &&
    // Users hear each other unless the precoder forces them apart, and so do more layers than a receiver has antennas.
    !(antennas.multiplexed && (settings.mimo.precoder === 'mrt' || antennas.receivers < antennas.layers)) &&
    !distorts &&
    !channel.oscillator &&
    !channel.convolution &&
    !waveform.constantEnvelope,
  async check(link, options) {
    expect((await curveOf(link, this.measure, options)).points[0]).toMatchObject({
      bitErrors: 0,
      frames: expect.toSatisfy((frames) => frames >= 16),
    });
  },
};

export const parseval = {
  name: 'the spectrum adds up to the mean power',
  measure: { type: 'spectrum', symbols: 360 },
  // A prefix repeats the end of a symbol, where a code may have put more or less of the power.
  holdsFor: ({ waveform, code }) => waveform.grid.prefixSamples === 0 || !code.facts,
  async check(link, options) {
    const { psd } = await curveOf(link, this.measure, options);
    const { samplesPerSymbol, subcarriers } = prepared(link, this.measure).link.waveform.grid;
    const total = (densities) => ((sum(densities.map(fromDb)) / densities.length) * samplesPerSymbol) / subcarriers;
    const halfWidths = psd.db.map((db, i) => (fromDb(db) * (psd.high[i] - psd.low[i]) * Math.LN10) / 20);
    // Bands within a subcarrier's width are not independent, so their errors add as if there were an eighth as many.
    const halfWidth = ((Math.sqrt(8) * Math.hypot(...halfWidths)) / psd.db.length) * (samplesPerSymbol / subcarriers);
    expect(Math.abs(total(psd.db) - 1)).toBeLessThan(2 * halfWidth + POWER_MARGIN);
  },
};

export function shardsAddUp(measure) {
  return {
    name: `shards of ${measure.type} add up to the single run`,
    measure,
    async check(link, options) {
      const whole = await run({ link, measure }, options);
      const count = 2 + (JSON.stringify(link).length % 4);
      const shards = [];
      for (const i of range(count))
        shards.push(await run({ link, measure }, { ...options, shard: { index: i + 1, count } }));
      const figures = ({ curves }) => curves.map((curve) => ({ ...curve, seconds: 0, setupSeconds: 0 }));
      expect(figures(merge(shards))).toEqual(figures(whole));
    },
  };
}
