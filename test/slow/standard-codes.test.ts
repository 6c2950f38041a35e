import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { bpskBer } from '../support/statistics.ts';

const curveOf = async (link, measure) => (await run({ link, measure }, { backend: 'webgpu' })).curves[0];
const pointsOf = async (link, snrDb, more) =>
  (await curveOf({ waveform: 'none', modulation: 'bpsk', ...link }, { type: 'ber', snrDb, frameErrors: 400, ...more }))
    .points;

const flooding = { type: 'nr-ldpc', schedule: 'flooding', algorithm: 'sum-product' };
const wifi = { type: 'wifi-ldpc', length: 648, rate: '5/6', iterations: 10 };
const polar = { type: 'nr-polar', frameBits: 64, codedBits: 128 };

// Eb/N0, frames and wrong frames, from the tutorials of NVIDIA's Sionna and from AFF3CT's error_rate_references.
test.each([
  [
    'Sionna',
    { code: { ...flooding, frameBits: 500, codedBits: 1000 } },
    [
      [1.0, 2000, 924],
      [1.5, 7000, 521],
    ],
  ],
  [
    'Sionna',
    {
      code: { ...flooding, frameBits: 600, codedBits: 1200 },
      modulation: { type: '16qam', labelling: '3gpp', llr: 'exact' },
    },
    [
      [3.0, 1000, 559],
      [3.5, 1000, 112],
    ],
  ],
  [
    'AFF3CT',
    { code: { ...wifi, scaling: 1 } },
    [
      [3.4, 624, 200],
      [4.0, 3496, 127],
    ],
  ],
  [
    'AFF3CT',
    { code: { ...wifi, algorithm: 'sum-product' } },
    [
      [3.0, 243, 108],
      [3.75, 3106, 103],
    ],
  ],
  [
    'Sionna',
    { code: { ...polar, listSize: 1 } },
    [
      [1.0, 10000, 7933],
      [3.0, 10000, 1752],
      [4.0, 40000, 1168],
    ],
  ],
  [
    'Sionna',
    { code: { ...polar, listSize: 8 } },
    [
      [1.0, 10000, 4330],
      [2.0, 10000, 1026],
      [3.0, 130000, 1015],
    ],
  ],
])('%s has the frame error rates of %j', async (_, link, published) => {
  const points = await pointsOf(
    link,
    published.map(([snrDb]) => snrDb),
    { maxFrames: 8000 },
  );
  published.forEach(([snrDb, frames, errors], i) => {
    const fer = errors / frames;
    const deviation = Math.sqrt(fer * (1 - fer) * (1 / frames + 1 / points[i].frames));
    expect(Math.abs(points[i].fer - fer), `${snrDb} dB`).toBeLessThan(4 * deviation);
  });
});

test.each([
  { type: 'nr-ldpc', frameBits: 8448, codedBits: 25344, algorithm: 'sum-product' },
  { type: 'nr-polar', frameBits: 1012, codedBits: 1024 },
])('the largest code, %j, is decoded to its end', async (code) => {
  const [low, high] = await pointsOf({ code }, [-1, 12], { maxFrames: 8 });
  expect([low.fer, high.fer]).toEqual([1, 0]);
});

test.each([
  ['rs-15-11', 15, 11, 4, 2, 6],
  ['rs-255-223', 255, 223, 8, 16, 5.3],
  ['bch-63-36', 63, 36, 1, 5, 4],
])('%s fails as a bounded-distance decoder does', async (name, n, k, symbolBits, errors, ebn0Db) => {
  const code = { type: 'linear-block', name, decoder: 'berlekamp-massey', frameBits: k * symbolBits };
  const [{ fer, frames }] = await pointsOf({ code }, [ebn0Db], { frameErrors: 1000 });
  const wrong = 1 - (1 - bpskBer(ebn0Db + 10 * Math.log10(k / n))) ** symbolBits;
  const atMost = (size, most) =>
    sum(
      range(most + 1).map(
        (i) => range(i).reduce((ways, j) => (ways * (size - j)) / (j + 1), 1) * wrong ** i * (1 - wrong) ** (size - i),
      ),
    );
  // A word whose errors all lie in its parity symbols loses no data, unless it is taken for another.
  const [failing, harmless] = [1 - atMost(n, errors), (1 - wrong) ** k * (1 - atMost(n - k, errors))];
  const margin = 4 * Math.sqrt((failing * (1 - failing)) / frames);
  expect(fer).toBeLessThan(failing + margin);
  expect(fer).toBeGreaterThan(failing - harmless - margin);
});

test('constant data peaks at N, and a scrambler gives it the peaks of random data', async () => {
  const levelOf = async (link) =>
    (await curveOf({ waveform: { subcarriers: 64 }, ...link }, { type: 'ccdf', symbols: 2e4, probabilities: [0.01] }))
      .levels[0].db;
  const source = { type: 'biased', ones: 0 };
  expect(await levelOf({ source })).toBeCloseTo(10 * Math.log10(64), 1);
  expect(Math.abs((await levelOf({ source, scrambler: 'gold' })) - (await levelOf({})))).toBeLessThan(0.15);
});
