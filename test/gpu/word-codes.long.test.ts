import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { golayCosets, golayWord } from '../../src/theory/codes/golay.ts';
import { pskBer, steadySnr } from '../../src/theory/error-rate.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { digitsOf } from '../../src/theory/words/space.ts';
import { expectRowsClose, readRows, twinRows } from '../support/gpu.ts';
import { expectTwinDecisions } from '../support/receiver.ts';
import { expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure, backend = 'webgpu') => (await run({ link, measure }, { backend })).curves[0];
const pairs = { type: 'repetition', unit: 'point', modified: true };
const listed = { type: 'codebook', words: ['0123', '7700', '2461', '5555', '1030'] };

test.each([
  [2, 2, 8],
  [3, 2, 48],
  [5, 2, 3840],
  [3, 4, 768],
  [4, 4, 12288],
])('m = %i over Z_%i gives the %i different words of Davis and Jedwab', (m, alphabet, count) => {
  const all = range(alphabet ** (m + 1)).map((b) => digitsOf(b, { alphabet, length: m + 1 }));
  const words = range(golayCosets(m)).flatMap((coset) => all.map((b) => golayWord(coset, b, alphabet).join('')));
  expect(new Set(words).size).toBe(count);
});

test.each([
  ['bpsk', 1024],
  ['8psk', 64],
])('Golay words of %s at N = %i match the twin, and stay within 3.01 dB', async (modulation, subcarriers) => {
  const written = { code: 'golay', modulation, waveform: { subcarriers } };
  const { symbols } = buildLink(written);
  expectRowsClose(await readRows(symbols.gpu, { frames: 5 }), twinRows(symbols.twin, { frames: 5 }), 1e-6);
  expect((await curveOf(written, { type: 'ccdf', symbols: 500 })).largestDb).toBe(3.01);
});

test.each([
  { code: 'golay', modulation: 'bpsk' },
  { code: { type: 'golay', length: 8 }, modulation: '8psk', channel: { type: 'rayleigh', fading: 'subcarrier' } },
  { code: 'golay-repetition', modulation: 'qpsk', channel: { type: 'awgn', frequencyOffset: 0.2 } },
  { code: listed, modulation: '8psk' },
  {
    code: pairs,
    modulation: '16qam',
    mimo: 'alamouti',
    channel: { type: 'rayleigh', fading: 'subcarrier', frequencyOffset: -0.1 },
  },
])('%j decides as the twin does, which tries every word', async (link) => {
  await expectTwinDecisions(buildLink({ ...link, waveform: { subcarriers: 16, oversampling: 2 } }), {
    frames: 24,
    parameter: 4,
  });
});

test('(a, −a) with combining has the BER of uncoded 8-PSK at the same Eb/N0', async () => {
  const link = { code: pairs, modulation: '8psk', waveform: { subcarriers: 16, oversampling: 1 } };
  const [point] = (await curveOf(link, { type: 'ber', snrDb: 6, frameErrors: 5000 })).points;
  expectWithin(point.ber, point, pskBer(buildLink(link).modulation.constellation.points, steadySnr(3 * 10 ** 0.6)));
});

test("under a frequency offset, BPSK's BER is the mean of Q over the interference of eq. 4, and (a, −a) does far better", async () => {
  const [n, offset, snrDb] = [8, 0.25, 8];
  const s = (k) => Math.sin(Math.PI * (k + offset)) / (n * Math.sin((Math.PI * (k + offset)) / n));
  const exact = sum(
    range(2 ** (n - 1)).map((word) => {
      const others = range(n - 1).map(
        (i) => (1 - 2 * ((word >> i) & 1)) * s(i + 1) * Math.cos(Math.PI * (1 - 1 / n) * (i + 1)),
      );
      const { points } = buildLink({ modulation: 'bpsk' }).modulation.constellation;
      return pskBer(points, steadySnr((s(0) + sum(others)) ** 2 * 10 ** (snrDb / 10))) / 2 ** (n - 1);
    }),
  );
  const link = {
    modulation: 'bpsk',
    waveform: { subcarriers: n, oversampling: 1 },
    channel: { frequencyOffset: offset },
  };
  const measure = { type: 'ber', snrDb, frameErrors: 3000, maxFrames: 2e5 };
  const [plain] = (await curveOf(link, measure)).points;
  expectWithin(plain.ber, plain, exact);
  expect((await curveOf({ ...link, code: pairs }, measure)).points[0].high).toBeLessThan(exact / 5);
});

test('exhaustive CCDFs count the words that the search does', async () => {
  const link = { modulation: 'qpsk', waveform: { subcarriers: 7 } };
  for (const [type, threshold, db] of [
    ['ccdf', 'maxParDb', 4.505],
    ['picr', 'maxPicrDb', -11.505],
  ]) {
    const { ccdf, samples, exact } = await curveOf(link, { type, method: 'exhaustive' });
    const { count } = await curveOf(link, { type: 'codebook', [threshold]: db });
    const at = ccdf.db.findIndex((edge) => Math.abs(edge - db) < 1e-6);
    expect([samples, exact]).toEqual([4 ** 7, true]);
    expect([ccdf.probability[at], ccdf.low[at], ccdf.high[at]]).toEqual(Array(3).fill(1 - count / 4 ** 7));
  }
});

test.each([
  [
    'picr',
    { modulation: '16qam', mimo: 'alamouti', waveform: { subcarriers: 12, dcNull: true }, reduction: 'mu-law' },
    { symbols: 300 },
  ],
  [
    'ccdf',
    { code: 'linear-block', modulation: 'bpsk', mimo: 'alamouti', waveform: { subcarriers: 7 } },
    { method: 'exhaustive' },
  ],
])('%s of %j matches the twin', async (type, link, options) => {
  const [gpu, twin] = await Promise.all(
    ['webgpu', 'cpu'].map((backend) => curveOf(link, { type, ...options }, backend)),
  );
  expect(gpu.ccdf.db).toEqual(twin.ccdf.db);
  expect(Math.max(...gpu.ccdf.probability.map((p, i) => Math.abs(p - twin.ccdf.probability[i])))).toBeLessThan(
    1.5 / gpu.samples,
  );
});

test.each([
  [{ code: 'golay', modulation: '16qam' }, 'ccdf', /^link\.code: .*16-QAM\. Use bpsk/],
  [{ code: 'golay', waveform: { subcarriers: 48 } }, 'ccdf', /^link\.code\.length: 48 .* 32 and 64/],
  [{ code: 'golay' }, 'ber', /"Golay\(256\)" is too large to decode/],
  [{ code: 'golay', interleaver: 'random' }, 'ccdf', /^link\.interleaver: "random" would break up/],
  [{ code: { type: 'codebook', words: ['0010', 110] } }, 'ccdf', /^link\.code\.words\[1\]: "110" has 3 digits/],
  [{}, { method: 'exhaustive' }, /^measure\.method: .* this link has 2\^512/],
])('%j is refused under %j', (link, measure, message) => {
  expect(() => prepare({ link, measure })).toThrow(message);
});
