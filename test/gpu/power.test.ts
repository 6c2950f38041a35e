import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { run } from '../../src/index.ts';
import { meanPower, toDb } from '../../src/theory/complex.ts';
import { sum } from '../../src/theory/integers.ts';
import { readRows } from '../support/gpu.ts';
import { bpskBer, expectWithin, meanOf } from '../support/statistics.ts';

const spread = { type: 'sc-fdma', subcarriers: 16, oversampling: 1 };
const pairs = { type: 'repetition', unit: 'point', modified: true };

test.each([
  ['(a, −a) through a DFT', { code: pairs, waveform: spread, weighting: 'half-sine' }],
  [
    'repeated bits through a DFT',
    { code: { type: 'repetition', repetitions: 8 }, waveform: spread, weighting: 'gaussian' },
  ],
  ['Golay pairs through a DFT', { code: 'golay-repetition', waveform: spread, weighting: 'raised-cosine' }],
  [
    'a codebook whose mean is not 0',
    { code: { type: 'codebook', words: ['0001', '0012', '1001', '0031'] }, waveform: spread, weighting: 'chebyshev' },
  ],
  [
    'inner points of QAM on the low weights, and padding on the high',
    {
      code: { type: 'repetition', repetitions: 4, frameBits: 8 },
      modulation: { type: '16qam', labelling: 'natural' },
      waveform: { subcarriers: 16, oversampling: 1 },
      weighting: 'chebyshev',
    },
  ],
])('the mean power sent is 1 with %s', async (_, written) => {
  const link = buildLink(written);
  const rows = await readRows((program) => link.samples.gpu(program), { frames: 4000 });
  const { value, ...interval } = meanOf(rows.map(meanPower));
  expectWithin(value, interval, 1);
  expect(Math.abs(link.power().weightingGain - 1)).toBeGreaterThan(10 * (interval.high - value));
});

test('(a, −a) under half-sine weights cannot beat the matched-filter bound of 1.25e-2 at 4 dB', async () => {
  const link = { code: pairs, waveform: { ...spread, subcarriers: 64 }, weighting: 'half-sine' };
  const [{ points }] = (await run({ link, measure: { type: 'ber', snrDb: 4, frameErrors: 4000 } })).curves;
  expect(points[0].high).toBeGreaterThan(bpskBer(4));
});

test("Eb is the codeword's own energy, where the padding has the low weights", async () => {
  const weights = [3, 3, 3, 3, 1, 1, 1, 1];
  const link = { code: { frameBits: 8 }, waveform: { subcarriers: 8 }, weighting: { type: 'custom', weights } };
  const [{ points, closedForm }] = (await run({ link, measure: { type: 'ber', snrDb: 4, frameErrors: 4000 } })).curves;
  // The codeword has 9/5 of the mean power on each of its points, and equal weights, so it is plain QPSK.
  expect(points[0].esn0Db).toBeCloseTo(4 + toDb(2) - toDb(9 / (sum(weights.map((w) => w * w)) / 8)), 9);
  expectWithin(points[0].ber, points[0], bpskBer(4));
  expect(closedForm.ber[0]).toBeCloseTo(bpskBer(4), 6);
});

test('`compare` gives the rate without and with padding: 40/132 and 40/512 for a short turbo frame', async () => {
  const measure = { type: 'compare', symbols: 10, snrDb: 0, maxFrames: 1, aclr: false };
  const [curve] = (await run({ link: { code: { type: 'turbo', frameBits: 40 } }, measure }, { backend: 'cpu' })).curves;
  expect([curve.rate, curve.rateWithPadding]).toEqual([40 / 132, 40 / 512]);
});
