import { expect, test } from 'vitest';
import { generate, merge, run, transmit } from '../../src/index.ts';
import { report } from '../../src/report/report.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { expectWithin } from '../support/statistics.ts';

const ON_GPU = { backend: 'webgpu' };
const splitting = { method: 'splitting', symbols: 1 };
const figures = ({ curves }) => curves.map((curve) => ({ ...curve, seconds: 0, setupSeconds: 0, plan: {} }));

function paprDb(re, im) {
  const powers = re.map((x, i) => x ** 2 + im[i] ** 2);
  return 10 * Math.log10((Math.max(...powers) * powers.length) / sum(powers));
}

test('QPSK on 64 subcarriers has the levels of an independent float64 run of importance sampling', async () => {
  const known = { 1e-3: 10.676, 1e-5: 12.008, 1e-9: 13.736 };
  const measure = { ...splitting, probabilities: Object.keys(known).map(Number) };
  const [{ levels, method }] = (await run({ link: { waveform: { subcarriers: 64 } }, measure }, ON_GPU)).curves;
  expect([method, levels.length]).toEqual(['splitting', 3]);
  for (const level of levels) expectWithin(level.db, level, known[level.probability]);
});

/** It has all four random inputs, and two symbols to a frame. */
const EVERY_INPUT = {
  source: { type: 'biased', ones: 0.3 },
  scrambler: '802.11',
  code: { type: 'convolutional', generators: [5, 7], frameBits: 12 },
  waveform: { subcarriers: 12, pilotSpacing: 6, oversampling: 2 },
};
const small = { link: EVERY_INPUT, measure: { ...splitting, moves: 4, probabilities: [1e-2] } };

test('the GPU moves every frame as the twin does, and shards add up to the single run', async () => {
  const [gpu, twin] = [await run(small, ON_GPU), await run(small, { backend: 'cpu' })];
  const [own, other] = [gpu, twin].map(({ curves }) => curves[0]);
  expect(own.splitting).toEqual(other.splitting);
  expect(own.worst).toEqual(other.worst);
  expect(own.levels).toEqual(other.levels);
  own.ccdf.high.forEach((high, i) => expect(high / other.ccdf.high[i]).toBeCloseTo(1, 3));

  const shards = [];
  for (const index of [1, 2, 3]) shards.push(await run(small, { ...ON_GPU, shard: { index, count: 3 } }));
  expect(figures(merge(shards))).toEqual(figures(gpu));
});

test('a worst word has the PAPR that the result gives it, sent once or over and over', async () => {
  const [word] = (await run(small, ON_GPU)).curves[0].worst;
  expect(Object.keys(word)).toEqual(['db', 'symbol', 'data', 'padding', 'pilots', 'scrambler']);
  for (const backend of ['webgpu', 'cpu']) {
    const { re, im } = (await transmit(small, word, { backend })).samples;
    const own = (values) => values.slice(24 * word.symbol, 24 * (word.symbol + 1));
    expect(Math.abs(paprDb(own(re), own(im)) - word.db)).toBeLessThan(0.0051);
  }
  const { re } = (await transmit(small, word, { backend: 'cpu' })).stream;
  const samples = [];
  for await (const chunk of (await generate(small, { word, symbols: 6, backend: 'cpu' })).chunks())
    samples.push(...chunk);
  expect(samples).toHaveLength(2 * 3 * re.length);
  for (const i of range(3 * re.length)) expect(samples[2 * i]).toBeCloseTo(re[i % re.length], 5);
  await expect(transmit(small, { data: word.data })).rejects.toThrow(/word\.padding: these are 0 bits/);
});

test('a run for a precision stops once it has it, and says so when it cannot', async () => {
  const link = { waveform: { subcarriers: 64 } };
  const curveOf = async (measure) => (await run({ link, measure }, ON_GPU)).curves[0];
  for (const [method, probability] of [
    ['monte-carlo', 1e-2],
    ['splitting', 1e-9],
  ]) {
    const [rough, fine] = [
      await curveOf({ method, probabilities: [probability], precisionDb: 0.2 }),
      await curveOf({ method, probabilities: [probability], precisionDb: 0.02 }),
    ];
    const [{ db, low, high }] = fine.levels;
    expect(Math.max(db - low, high - db)).toBeLessThanOrEqual(0.02);
    expect(fine.samples).toBeGreaterThan(rough.samples);
    expect(fine.samples).toBeLessThan(1e7);
  }
  const capped = await curveOf({ probabilities: [1e-2], precisionDb: 0.01, maxSymbols: 5000 });
  expect([capped.samples, capped.warnings]).toEqual([5000, [expect.stringMatching(/±0\.01 was asked for/)]]);
});

test('a level beyond the sample says what would reach it', async () => {
  const link = { waveform: { subcarriers: 8 }, reduction: ['slm'] };
  const { notes, offers } = report(
    await run({ link, measure: { symbols: 10, probabilities: [1e-7] } }, { backend: 'cpu' }),
  );
  expect(notes.join()).toMatch(/1e8 for 1e-7.*--method auto/);
  expect(offers).toMatchObject([{ measure: { method: 'auto' } }]);
});
