import { expect, test } from 'vitest';
import { computed } from '../../src/gpu/graph/values.ts';
import { gaussians, gaussiansFrom, twinGaussiansFrom, twinGaussians } from '../../src/blocks/random.ts';
import { wgsl, wordArray } from '../../src/gpu/wgsl.ts';
import { run } from '../../src/index.ts';
import { expectRowsClose, readRows, twinRows } from '../support/gpu.ts';
import { expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure) =>
  (await run({ link, measure: { type: 'ber', ...measure } }, { backend: 'webgpu' })).curves[0];
const PER_POINT = { type: 'rayleigh', fading: 'subcarrier' };

test("the noise is the twin's, to f32 rounding", async () => {
  const load = gaussians('noise', 1);
  const expected = twinRows((frame) => [twinGaussians(frame, 'noise', 0, 20000)]);
  expectRowsClose(await readRows(() => computed({ row: 1, index: 20000 }, load)), expected, 1e-5);
});

test('the radius goes on past 6.76σ with the low bits of the angles, and all other draws stay as 32 bits give them', async () => {
  const vectors = [
    [0, 0, 0, 0],
    [0, 0x1234_8000, 255, 0x4000_0001],
    [256, 0x1234_8000, 2 ** 31, 7],
  ];
  const source = `fn vector(row: u32, index: u32) -> vec4u {
  return vec4u(WORDS[4u * index], WORDS[4u * index + 1u], WORDS[4u * index + 2u], WORDS[4u * index + 3u]);
}`;
  const load = gaussiansFrom(wgsl(source, { WORDS: wordArray(vectors.flat()) }).get('vector'));
  const twin = twinGaussiansFrom(vectors.flat());
  expectRowsClose(await readRows(() => computed({ row: 1, index: 6 }, load)), [twin], 1e-5);
  const uniforms = twin.map(({ re, im }) => Math.exp(-(re ** 2 + im ** 2)) * 2 ** 32);
  expect(Math.SQRT2 * twin[0].re).toBeCloseTo(9.49, 2);
  expect(uniforms.slice(2)).toEqual([0.5, 255.5, 256.5, 2 ** 31 + 0.5].map((word) => expect.closeTo(word, 4)));
});

// From the reference curves of AFF3CT (Cassagne and others), with frames of 4003 bits.
test.each([
  ['bpsk', 'awgn', 6, 503, 4818],
  ['8psk', 'awgn', 6, 547, 44464],
  ['16qam', 'awgn', 6, 516, 57174],
  ['bpsk', PER_POINT, 12, 1003, 60178],
  ['8psk', PER_POINT, 12, 1003, 97500],
  ['16qam', PER_POINT, 12, 1003, 113422],
])("%s over %j at %i dB has AFF3CT's BER", async (modulation, channel, snrDb, frames, errors) => {
  const link = { code: { frameBits: 4003 }, modulation, waveform: 'none', channel };
  const [point] = (await curveOf(link, { snrDb, frameErrors: 500 })).points;
  expectWithin(point.ber, point, errors / frames / 4003, (4 * Math.sqrt(errors)) / frames / 4003);
});

test("32-fold repetition at 4 dB has AFF3CT's BER", async () => {
  const link = { code: { type: 'repetition', repetitions: 32, frameBits: 128 }, modulation: 'bpsk', waveform: 'none' };
  const [point] = (await curveOf(link, { snrDb: 4, frameErrors: 500 })).points;
  expectWithin(point.ber, point, 1061 / 617 / 128, (4 * Math.sqrt(1061)) / 617 / 128);
});

test.each([
  { modulation: { type: 'qpsk', labelling: 'natural' }, snrDb: 4 },
  { modulation: { type: '16psk', labelling: 'natural' }, snrDb: 12, channel: 'rayleigh' },
  { modulation: '1024qam', snrDb: 20, channel: PER_POINT },
])('OFDM with %j meets its closed form', async ({ snrDb, ...link }) => {
  const waveform = { subcarriers: 12, fftSize: 16, oversampling: 2, cyclicPrefix: 0.25 };
  const { points, closedForm } = await curveOf({ ...link, waveform }, { snrDb, frameErrors: 2e4 });
  expect(points[0].high / points[0].low).toBeLessThan(1.05);
  expectWithin(points[0].ber, points[0], closedForm.ber[0]);
});

// Es/N0 at BER 1e-3 with natural QPSK, from an independent float64 simulation, and its own 4σ.
test.each([
  ['none', 7.3, 0.1],
  ['continuous', 6.69, 0.18],
])('hard (133, 171) with the termination %s needs %f dB', async (termination, db, margin) => {
  const code = { type: 'convolutional', termination, decision: 'hard', traceback: 30, frameBits: 256 };
  const link = { code, modulation: { type: 'qpsk', labelling: 'natural' }, waveform: 'none' };
  const [target] = (await curveOf(link, { axis: 'esn0', snrDb: [db - 0.5, db + 0.5], frameErrors: 150 })).targets;
  expectWithin(target.snrDb, target, db, margin);
});

test('the stop rule and the counts are those of the cpu backend, and Eb/N0 charges the tail', async () => {
  const link = { code: { type: 'convolutional', generators: '5 7', frameBits: 18 }, waveform: 'none' };
  const measure = { type: 'ber', snrDb: [1, 3], frameErrors: 30 };
  const { points } = await curveOf(link, measure);
  expect(points).toEqual((await run({ link, measure }, { backend: 'cpu' })).curves[0].points);
  expect(points[0].esn0Db).toBeCloseTo(1 + 10 * Math.log10(18 / 20));
});

test('compare ranks links by net gain over the reference', async () => {
  const { curves } = await run({
    link: { waveform: { subcarriers: 16, oversampling: 1 } },
    curves: [{ label: 'Dense', link: { modulation: '16qam' } }, { label: 'Plain' }],
    measure: {
      type: 'compare',
      symbols: 2e4,
      snrDb: '5:0.5:12',
      frameErrors: 500,
      weights: [0, 1],
      reference: 'Plain',
    },
  });
  expect(curves.map(({ rank }) => rank)).toEqual([2, 1]);
  // At BER 1e-3, QPSK needs an Eb/N0 of 6.79 dB, and 16-QAM 10.52 dB.
  expectWithin(curves[0].gains.net.db, curves[0].gains.net, 6.79 - 10.52);
});
