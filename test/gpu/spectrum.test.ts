import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { fromDb, toDb } from '../../src/theory/complex.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { expectWithin } from '../support/statistics.ts';

const [SUBCARRIERS, POINTS] = [32, 128];

/** Each subcarrier is a rectangular pulse of `length` samples, whose spectrum is the Dirichlet kernel. */
function density(frequency, length) {
  const kernel = (offset) =>
    (Math.sin((Math.PI * offset * length) / POINTS) / Math.sin((Math.PI * offset) / POINTS)) ** 2;
  return sum(range(SUBCARRIERS).map((k) => kernel(frequency - k + SUBCARRIERS / 2)));
}

function powerBetween(from, to, length) {
  const steps = 2000;
  return (
    (sum(range(steps).map((i) => density(from + ((i + 0.5) * (to - from)) / steps, length))) * (to - from)) / steps
  );
}

test.each([0, 8])('plain OFDM with a prefix of %i has the ACLR and bandwidth of rectangular pulses', async (prefix) => {
  const link = { waveform: { subcarriers: SUBCARRIERS, cyclicPrefix: prefix } };
  const measure = { type: 'spectrum', symbols: 20_000, channelSpacing: 40 };
  const [{ aclrDb, bandwidth99 }] = (await run({ link, measure })).curves;
  const length = POINTS + 4 * prefix;
  const channel = (centre) => powerBetween(centre - 16.5, centre + 15.5, length);
  // The window smears the channel's edge by a quarter of a subcarrier, which moves 0.01 dB of its power.
  expectWithin(aclrDb.value, aclrDb, toDb(channel(0) / channel(40)), 0.02);
  const within = (width) =>
    powerBetween(-0.5 - width / 2, -0.5 + width / 2, length) / powerBetween(-64.5, 63.5, length);
  expect(within(2 * bandwidth99.low - bandwidth99.value - 0.5)).toBeLessThan(0.99);
  expect(within(2 * bandwidth99.high - bandwidth99.value + 0.5)).toBeGreaterThan(0.99);
});

test('the spectrum of a long codeword is that of all its symbols, and not of its first ones', async () => {
  // The interleaver sends a frame's 32 symbols of data first. The other 32 are all 0s.
  const code = { type: 'linear-block', matrix: ['10'], frameBits: 32 * 16 };
  const link = { modulation: 'bpsk', waveform: { subcarriers: 16 }, interleaver: { type: 'block', columns: 2 }, code };
  const [{ psd }] = (await run({ link, measure: { type: 'spectrum', symbols: 64 * 400 } })).curves;
  const at = (frequency) => fromDb(psd.db[psd.frequency.indexOf(frequency)]);
  // Equal symbols make lines on the subcarriers, with nothing between them, so half of the power there is gone.
  expect(at(2.5)).toBeGreaterThan(0.4);
  expect(at(2.5)).toBeLessThan(0.65);
});
