import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { report } from '../../src/report/report.ts';
import { expectRowsClose } from '../support/gpu.ts';
import { expectTwinDecisions } from '../support/receiver.ts';
import { expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure, backend = 'webgpu') => (await run({ link, measure }, { backend })).curves[0];
const rowOf = ({ re, im }) => [re.map((x, i) => ({ re: x, im: im[i] }))];
const small = { subcarriers: 12, cyclicPrefix: 3, oversampling: 2 };

test.each([
  {
    waveform: { type: 'sc-fdma', ...small, fftSize: 40, mapping: 'distributed', spacing: 3 },
    channel: 'multipath',
    mimo: 'alamouti',
  },
  {
    waveform: { type: 'sc-fdma', ...small, subcarriers: 11, equaliser: 'zf' },
    channel: { type: 'multipath', powersDb: [0, -3], delays: [0, 2.5] },
  },
  { waveform: { type: 'ce-ofdm', ...small, rmsPhase: 1.5 }, channel: 'multipath' },
  { waveform: { type: 'ce-sc-fdma', ...small, rmsPhase: 0.4, unwrap: false, filterWidth: 1.5 }, channel: 'rayleigh' },
])('%j sends and receives as the twin does', async (link) => {
  const [gpu, twin] = [
    await curveOf(link, { type: 'scope', symbols: 6 }),
    await curveOf(link, { type: 'scope', symbols: 6 }, 'cpu'),
  ];
  for (const trace of ['signal', 'sent', 'received'])
    expectRowsClose(rowOf(gpu[trace]), rowOf(twin[trace]), 1e-4, trace);
  // A soft decoder sees the noise variances too.
  const code = { type: 'repetition', repetitions: 5, frameBits: 24 };
  await expectTwinDecisions(buildLink({ ...link, code, interleaver: 'random' }), { frames: 20, parameter: 5 });
});

test('interleaved SC-FDMA without oversampling sends the points themselves, so QPSK has a PAPR of 0 dB', async () => {
  const waveform = { type: 'sc-fdma', subcarriers: 15, fftSize: 60, oversampling: 1, mapping: 'interleaved' };
  expect((await curveOf({ waveform }, { type: 'ccdf', symbols: 1000 })).largestDb).toBe(0);
});

test('CE-OFDM has a PAPR of 0 dB, and at high SNR the BER of its closed form', async () => {
  const link = { modulation: '16qam', waveform: { type: 'ce-ofdm', subcarriers: 16, rmsPhase: 0.1 } };
  expect((await curveOf(link, { type: 'ccdf', symbols: 1000 })).histogram).toMatchObject({
    firstDb: 0,
    counts: [1000],
  });
  const { points, closedForm } = await curveOf(link, { type: 'ber', snrDb: 28, frameErrors: 3000 });
  // [3·erfc(a) + 2·erfc(3a) − erfc(5a)]/8 at a = rms·√(0.4·Eb/N0) = 1.5887
  expect(closedForm.ber[0]).toBeCloseTo(0.009247, 5);
  expectWithin(points[0].ber, points[0], closedForm.ber[0]);
});

test('each subcarrier of OFDM in multipath is Rayleigh, and SC-FDMA gains diversity with MMSE but not with ZF', async () => {
  const measure = { type: 'ber', snrDb: 15, frameErrors: 2000, maxFrames: 2e4 };
  const curve = (waveform) => curveOf({ waveform: { ...small, ...waveform }, channel: 'multipath' }, measure);
  const { points, closedForm } = await curve({});
  expectWithin(points[0].ber, points[0], closedForm.ber[0]);
  expect((await curve({ type: 'sc-fdma' })).points[0].high).toBeLessThan(closedForm.ber[0] / 2);
  expect((await curve({ type: 'sc-fdma', equaliser: 'zf' })).points[0].low).toBeGreaterThan(closedForm.ber[0]);
});

test('the 99% bandwidth of many subcarriers is nearly their number', async () => {
  const { bandwidth99 } = await curveOf(
    { waveform: { subcarriers: 256, oversampling: 2 } },
    { type: 'spectrum', symbols: 300 },
  );
  expect(Math.abs(bandwidth99.value - 0.99 * 256)).toBeLessThan(1);
});

test.each([
  [{ waveform: { type: 'ce-ofdm', oversampling: 1 } }, /1 gives 512 points, .* needs 514\. Set oversampling to 2/],
  [{ waveform: 'ce-ofdm', reduction: 'mu-law' }, /no peaks to lower/],
])('%j is refused', (link, message) => {
  expect(() => prepare({ link })).toThrow(message);
});

test('interleaved SC-FDMA of a prime number of subcarriers sends its points, and a result names its grid', async () => {
  const waveform = { type: 'sc-fdma', subcarriers: 13, fftSize: 26, mapping: 'interleaved', oversampling: 1 };
  const result = await run({ link: { waveform }, measure: { symbols: 100 } }, { backend: 'webgpu' });
  expect(result.curves[0].largestDb).toBe(0);
  expect(report(result).notes).toContain('The grid has 13 subcarriers on an FFT of 26, before oversampling.');
});
