import erfc from '@stdlib/math-base-special-erfc';
import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { modulate } from '../../src/blocks/waveform/ofdm.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { InputError, run } from '../../src/index.ts';
import { runPrepared } from '../../src/run/run.ts';
import { selectBackend } from '../../src/run/select.ts';
import { multiply, peakPower, phasor, power } from '../../src/theory/complex.ts';
import { dft } from '../../src/theory/dft.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { expectRowsClose, readRows, twinRows } from '../support/gpu.ts';
import { bpskBer, expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure, backend = 'webgpu') => (await run({ link, measure }, { backend })).curves[0];
const rowOf = ({ re, im }) => [re.map((x, i) => ({ re: x, im: im[i] }))];
const small = { modulation: '16qam', waveform: { subcarriers: 16, oversampling: 2 } };

test.each([
  {
    reduction: [
      { type: 'slm', candidates: 5 },
      { type: 'tone-reservation', levelDb: 3, tones: 3 },
    ],
    weighting: 'bartlett',
  },
  {
    reduction: [
      { type: 'pts', search: 'greedy', partition: 'random' },
      { type: 'clip', filterPasses: 2, levelDb: 3 },
    ],
  },
  { reduction: [{ type: 'a-law' }, { type: 'exponential', degree: 2, expander: 'known' }] },
  {
    amplifier: { type: 'saleh', outputBackoffDb: 4 },
    waveform: { ...small.waveform, pilots: [-3, 4], pilotValues: [1.5, -1] },
  },
  { amplifier: { type: 'rapp', inputBackoffDb: 1 }, channel: { type: 'rayleigh', fading: 'subcarrier' } },
])('%j sends and receives as the twin does', async (own) => {
  const [prepared] = prepare({ link: { ...small, ...own }, measure: { type: 'scope', symbols: 5, esn0Db: 45 } }).curves;
  // The parts that come first are cut short, for the twin's sake.
  for (const part of prepared.measurement.parts.slice(0, -1)) part.frames = 20;
  const [gpu, twin] = await Promise.all(
    ['webgpu', 'cpu'].map(async (backend) => {
      const whole = { experiment: { seed: 1 }, curves: [prepared], relate: (curves) => curves };
      return (await runPrepared(whole, await selectBackend({ backend }), {})).curves[0];
    }),
  );
  for (const trace of ['signal', 'received']) expectRowsClose(rowOf(gpu[trace]), rowOf(twin[trace]), 2e-3, trace);
  expect(gpu.transmitter.powerChangeDb.value).toBeCloseTo(twin.transmitter.powerChangeDb.value, 3);
});

test('selected mapping follows the plain CCDF to the power of its candidates', async () => {
  const waveform = { subcarriers: 64, oversampling: 2 };
  const plain = await curveOf({ waveform }, { type: 'ccdf', symbols: 1e5, probabilities: [0.01 ** (1 / 4)] });
  const slm = await curveOf(
    { waveform, reduction: { type: 'slm', candidates: 4 } },
    { type: 'ccdf', symbols: 2e4, probabilities: [0.01] },
  );
  expectWithin(slm.levels[0].db, slm.levels[0], plain.levels[0].db, plain.levels[0].high - plain.levels[0].low);
  expect(slm.transmitter).toMatchObject({ sideInformationBits: 2, rateLoss: 2 / 128, powerChangeDb: { value: 0 } });
});

test.each([
  ['adjacent', 2, 11],
  ['interleaved', 4, 3],
])(
  'exhaustive PTS of %s subblocks with %i phases finds the lowest peak that brute force does',
  async (partition, phases, subblocks) => {
    const written = { ...small, waveform: { subcarriers: 16, oversampling: 2 } };
    const { waveform, symbols } = buildLink(written);
    const link = buildLink({ ...written, reduction: { type: 'pts', partition, phases, subblocks } });
    const owner = (k) => (partition === 'adjacent' ? Math.floor((k * subblocks) / 16) : k % subblocks);
    const lowest = (row) =>
      Math.min(
        ...range(phases ** subblocks).map((choice) => {
          const rotated = row.map((x, k) =>
            multiply(x, phasor((Math.floor(choice / phases ** owner(k)) % phases) / phases)),
          );
          return peakPower(modulate(rotated, waveform.grid));
        }),
      );
    const peaks = (await readRows(link.samples.gpu, { frames: 4, hardware: true })).map(peakPower);
    twinRows(symbols.twin, { frames: 4 }).forEach((row, i) => expect(peaks[i]).toBeCloseTo(lowest(row), 4));
  },
);

test.each([
  ['SLM and PTS leave the BER as it was', { reduction: ['slm', 'pts'] }],
  ["weighting costs the mean of each subcarrier's BER", { weighting: 'half-sine' }],
])('%s', async (_, own) => {
  const measure = { type: 'ber', snrDb: 8, frameErrors: 1500 };
  const { points, closedForm } = await curveOf({ ...small, ...own }, measure);
  expectWithin(points[0].ber, points[0], closedForm.ber[0]);
  const plain = prepare({ link: small, measure }).curves[0].measurement.summarise([{ frames: 0 }]).closedForm.ber[0];
  expect(closedForm.ber[0] > 3 * plain).toBe('weighting' in own);
});

test('tone reservation lowers the peaks, leaves the data whole, and is charged its tones and their power', async () => {
  const waveform = { subcarriers: 64, oversampling: 2 };
  const link = { waveform, reduction: { type: 'tone-reservation', tones: 8, levelDb: 6 } };
  const [plain, reserved] = [await curveOf({ waveform }, { symbols: 2000 }), await curveOf(link, { symbols: 2000 })];
  expect(reserved.levels[1].high).toBeLessThan(plain.levels[1].low - 1.5);
  expect(reserved.transmitter).toMatchObject({ rateLoss: 1 / 8, evmDb: undefined });
  expect(reserved.transmitter.powerChangeDb.low).toBeGreaterThan(0);
  const { sent, received } = await curveOf(link, { type: 'scope', esn0Db: 200 });
  expectRowsClose(rowOf(received), rowOf(sent), 1e-5);
});

test('reserved tones cost SNR by the power that they send, and nothing while they send none', async () => {
  const waveform = { subcarriers: 64, oversampling: 2 };
  const measure = { type: 'ber', snrDb: 4, frameErrors: 1e9, maxFrames: 4000 };
  for (const levelDb of [30, 2]) {
    const reduction = { type: 'tone-reservation', tones: 8, levelDb };
    const { points, transmitter } = await curveOf({ waveform, reduction }, measure);
    const [point, spentDb] = [points[0], transmitter.powerChangeDb.value];
    expect(point.esn0Db).toBeCloseTo(4 + 10 * Math.log10((2 * 56) / 64), 9);
    expect(spentDb > 0.3).toBe(levelDb === 2);
    // The power spent differs from symbol to symbol, which adds up to 2% to the mean BER.
    expectWithin(point.ber, point, bpskBer(4 - spentDb), 0.02 * point.ber);
  }
});

test.each([
  ['slm', {}],
  ['pts', {}],
  ['ss-cari', {}],
  ['ss-cari', { 'ss-cari 4 of 64': 'storage' }],
])('%s leaves the pilots as they are, under the plan %j', async (type, plan) => {
  const waveform = { subcarriers: 32, oversampling: 2, pilots: [-11, -3, 5, 13], pilotValues: [1, 1, 1, -1] };
  const [plain, reduced] = [[], [type]].map((reduction) =>
    buildLink({ modulation: '256qam', waveform, mimo: 'alamouti', reduction }),
  );
  const rows = await readRows((program) => reduced.symbols.gpu(program), { frames: 16, plan });
  const before = twinRows(plain.symbols.twin, { frames: 16 });
  const pilotsOf = (all) => all.map((row) => waveform.pilots.map((frequency) => row[frequency + 16]));
  expectRowsClose(pilotsOf(rows), pilotsOf(before), 1e-6);
  expectRowsClose(rows, twinRows(reduced.symbols.twin, { frames: 16 }), 1e-5);
  expect(() => expectRowsClose(rows, before, 1)).toThrow();
});

test("the soft limiter's gain and distortion are Bussgang's for a Gaussian signal", async () => {
  const gamma = 10 ** (3 / 20);
  const outputPower = 1 - Math.exp(-(gamma ** 2));
  const alpha = outputPower + (Math.sqrt(Math.PI) / 2) * gamma * erfc(gamma);
  // Without oversampling all of the distortion falls on the subcarriers.
  const link = {
    modulation: '64qam',
    waveform: { subcarriers: 1024, oversampling: 1 },
    amplifier: { type: 'soft-limiter', inputBackoffDb: 3 },
  };
  const { transmitter, amplifier } = await curveOf(link, { symbols: 10 });
  expectWithin(transmitter.evmDb.value, transmitter.evmDb, 10 * Math.log10(outputPower / alpha ** 2 - 1));
  expect(Math.abs(amplifier.outputBackoffDb - (3 - 10 * Math.log10(outputPower)))).toBeLessThan(0.01);
});

test('at the back-off that `backoff` gives, the link just meets its limit', async () => {
  const link = { ...small, waveform: { subcarriers: 16, fftSize: 32 }, amplifier: 'rapp' };
  const { required } = await curveOf(link, {
    type: 'backoff',
    maxEvmDb: -22,
    minAclrDb: 10,
    backoffsDb: '2:0.5:8',
    symbols: 100,
  });
  expect(required.limitedBy).toBe('evm');
  const { transmitter } = await curveOf(
    { ...link, amplifier: { type: 'rapp', outputBackoffDb: required.outputBackoffDb } },
    { symbols: 10 },
  );
  expect(transmitter.evmDb.value).toBeCloseTo(-22, 1);
});

const HALVE = 'fn apply(x: vec2f, peak: f32, rms: f32) -> vec2f { return x * bend(max(length(x) / peak, 1e-9)); }';

test('`backoff` meets a limit on the ACLR too, and the power outside the band is what the signal lacks within it', async () => {
  const link = {
    waveform: { subcarriers: 32, oversampling: 4 },
    amplifier: { type: 'soft-limiter', inputBackoffDb: 0 },
  };
  const measure = {
    type: 'backoff',
    backoffsDb: '-6:2:8',
    symbols: 200,
    channelSpacing: 40,
    maxEvmDb: 0,
    minAclrDb: 20,
  };
  const { backoffs, required } = await curveOf(link, measure);
  const after = backoffs.findIndex(({ inputBackoffDb }) => inputBackoffDb > required.inputBackoffDb);
  expect([required.limitedBy, backoffs[after - 1].aclrDb.value < 20, backoffs[after].aclrDb.value > 20]).toEqual([
    'aclr',
    true,
    true,
  ]);

  const { signal, transmitter } = await curveOf(link, { type: 'scope', symbols: 64 });
  const spectra = range(64).map((i) => dft(rowOf(signal)[0].slice(128 * i, 128 * (i + 1))).map(power));
  const [inside, outside] = [true, false].map((wanted) =>
    sum(spectra.flatMap((bins) => bins.filter((_, k) => (k < 16 || k >= 112) === wanted))),
  );
  // 64 symbols give that power to about 0.25 dB.
  expect(Math.abs(transmitter.outOfBandDb.value - 10 * Math.log10(outside / inside))).toBeLessThan(1);
});

test("a user's μ-law, with its inverse, is the built-in one", async () => {
  const wgsl = [
    '  /* μ-law */ const ONE = 1.0; fn bend(r: f32) -> f32 { const mu = 10.0; return log(ONE + mu * r) / (log(ONE + mu) * r); }',
    HALVE,
    'fn undo(y: vec2f, peak: f32, rms: f32) -> vec2f { // the inverse',
    '  let r = length(y) / peak; return y * (pow(1.0 + parameter(0), r) - 1.0) / (parameter(0) * r); }',
  ];
  const own = await curveOf({ ...small, reduction: { type: 'custom', wgsl, parameters: 10 } }, 'scope');
  const builtIn = await curveOf({ ...small, reduction: { type: 'mu-law', expander: 'known' } }, 'scope');
  for (const trace of ['signal', 'received']) expectRowsClose(rowOf(own[trace]), rowOf(builtIn[trace]), 1e-4);
});

test.each([
  [['// mine', '', HALVE], 'webgpu', /^link\.reduction\[0\]\.wgsl: line 3, column 63: .*'bend'/],
  [['fn apply(x: f32) -> f32 { return x; }'], 'webgpu', /after line 1: .*The functions are fn apply\(x: vec2f/],
  [['', '@group(0) @binding(9) var<storage> a: u32;', HALVE], 'webgpu', /line 2: "@group" has no place/],
  [['fn bend(r: f32) -> f32 { return 0.0; }', HALVE], 'webgpu', /^link\.reduction\[0\]: .*nothing but zeros/],
  [['fn bend(r: f32) -> f32 { return r; }', HALVE], 'cpu', /needs WebGPU/],
])('the code %j on %s is refused', async (wgsl, backend, message) => {
  const error = await curveOf({ ...small, reduction: { type: 'custom', wgsl } }, 'ccdf', backend).catch(
    (caught) => caught,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
