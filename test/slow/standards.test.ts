import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PRESET_NAMES } from '../../src/experiment/presets.ts';
import { generate, run } from '../../src/index.ts';
import { scratchFolder } from '../support/command.ts';
import { analyse, STANDARDS } from '../support/signal-analyser.ts';

// Presets against a signal analyser that was written apart from the product, and that reads only the exported signal.

const folder = scratchFolder();
const SYMBOLS = { '802.11a': 2000, '802.11ax-80': 120, 'dvb-t2-32k': 8 };

async function analyserReading(link, overrides) {
  const [path, symbols] = [join(folder, 'signal.cf32'), SYMBOLS[link.preset] ?? 60];
  const chunks = [];
  for await (const chunk of (await generate({ link }, { symbols })).chunks()) chunks.push(Buffer.from(chunk.buffer));
  writeFileSync(path, Buffer.concat(chunks));
  const reading = analyse(path, link.preset, overrides);
  // The analyser fits each subcarrier's gain to these symbols, which takes one symbol's share of the error with it.
  return { ...reading, evmDb: reading.evmDb - 10 * Math.log10(1 - 1 / symbols) };
}

async function spectrumOf(link) {
  return (await run({ link, measure: { type: 'spectrum', symbols: SYMBOLS[link.preset] ?? 120 } })).curves[0];
}

describe.each(PRESET_NAMES)('%s with a linear amplifier', (preset) => {
  test("meets its standard's limits, by the analyser and by its own measure", async () => {
    const { evmLimitDb = 0, aclr } = STANDARDS[preset];
    // The analyser wants a band about DC, and only CP-OFDM fills all 51 blocks.
    const link = { preset, ...(preset === 'nr-uplink' && { waveform: 'ofdm' }) };
    const { limits, transmitter, aclrDb, maskMarginDb } = await spectrumOf(link);
    expect([limits.maxEvmDb ?? 0, limits.minAclrDb]).toEqual([expect.closeTo(evmLimitDb, 6), aclr?.limitDb]);
    const own = {
      evmDb: transmitter.evmDb?.value ?? -Infinity,
      aclrDb: aclrDb.value,
      maskMarginDb: maskMarginDb?.value,
    };
    for (const reading of [own, await analyserReading(link)]) {
      expect(reading.evmDb).toBeLessThan(evmLimitDb);
      expect(aclr ? reading.aclrDb - aclr.limitDb : reading.maskMarginDb).toBeGreaterThan(0);
    }
  });
});

/** Its ripple is about −20 dB, and its delay lies between its first two taps. */
const WITH_MEMORY = {
  type: 'memory-polynomial',
  orders: 3,
  taps: 3,
  coefficients: [0.5, [0.4, 0.3], 0.2, 0, 0, 0, -0.2, -0.1, 0],
  inputBackoffDb: 14,
};
const rapp = (inputBackoffDb) => ({ type: 'rapp', inputBackoffDb });

// 60 symbols leave the analyser about 0.1 dB of scatter in the EVM, and 0.3 dB in the ACLR.
test.each([
  [{ preset: 'lte-20-down', waveform: { window: 32 } }, {}],
  [{ preset: 'nr-100', waveform: { window: 128 }, modulation: '64qam' }, { modulation: '64qam' }],
  [{ preset: 'nr-100-dfts', amplifier: rapp(5) }, {}],
  [
    { preset: 'lte-20-up', waveform: { subcarriers: 600, window: 32 }, modulation: 'qpsk', amplifier: rapp(0) },
    { subcarriers: 600, modulation: 'qpsk' },
  ],
  [{ preset: '802.11ax-80', modulation: '64qam', amplifier: WITH_MEMORY }, { modulation: '64qam' }],
  [{ preset: '802.11a', modulation: '16qam', amplifier: rapp(5) }, { modulation: '16qam' }],
])("%j has the analyser's EVM and ACLR", async (link, overrides) => {
  const [{ transmitter, aclrDb }, reading] = [await spectrumOf(link), await analyserReading(link, overrides)];
  expect(Math.abs(transmitter.evmDb.value - reading.evmDb)).toBeLessThan(0.4);
  if (reading.aclrDb && link.amplifier) expect(Math.abs(aclrDb.value - reading.aclrDb)).toBeLessThan(1);
});
