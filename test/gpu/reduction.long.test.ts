import { expect, test } from 'vitest';
import muLawShader from '../../shaders/reduction/mu-law.wgsl?raw';
import { computed } from '../../src/gpu/graph/values.ts';
import { buildLink } from '../../src/blocks/link.ts';
import { f32, wgsl } from '../../src/gpu/wgsl.ts';
import { run } from '../../src/index.ts';
import { expectRowsClose, plansOf, readRows, twinRows } from '../support/gpu.ts';
import { expectTwinDecisions } from '../support/receiver.ts';
import { expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure, backend = 'webgpu') => (await run({ link, measure }, { backend })).curves[0];
const ssCari = (subblocks) => ({ type: 'ss-cari', subblocks });
const muLaw = (options) => ({ type: 'mu-law', mu: 10, peakRatio: 1.2, ...options });
const SMALL = { subcarriers: 8, oversampling: 2 };

test.each([
  [{ subcarriers: 24, fftSize: 32, dcNull: true, oversampling: 2 }, 6, false],
  [{ subcarriers: 40, oversampling: 3 }, 20, false],
  [{ subcarriers: 128, order: 'fft' }, 16, true],
])(
  "under every plan, SS-CARI on 64-QAM with %j and M = %i makes the twin's choices (hardware: %s)",
  async (waveform, subblocks, hardware) => {
    const { symbols } = buildLink({ modulation: '64qam', waveform, mimo: 'alamouti', reduction: [ssCari(subblocks)] });
    const plans = await plansOf(symbols.gpu, { hardware });
    expect(plans.length).toBeGreaterThan(1);
    const expected = twinRows(symbols.twin, { frames: 9 });
    for (const plan of plans)
      expectRowsClose(await readRows(symbols.gpu, { frames: 9, hardware, plan }), expected, 1e-6, JSON.stringify(plan));
  },
);

test("under the default plan, SS-CARI at N = 256 makes the twin's choices", async () => {
  const { symbols } = buildLink({ modulation: '16qam', mimo: 'alamouti', reduction: [ssCari(16)] });
  expectRowsClose(await readRows(symbols.gpu, { frames: 12 }), twinRows(symbols.twin, { frames: 12 }), 1e-6);
});

test("two passes of companding and filtering give the twin's samples", async () => {
  const { samples } = buildLink({ modulation: '16qam', waveform: SMALL, reduction: [muLaw({ filterPasses: 2 })] });
  expectRowsClose(await readRows(samples.gpu, { frames: 5 }), twinRows(samples.twin, { frames: 5 }), 1e-4);
});

test.each([
  { mimo: { type: 'alamouti', receivers: 1 }, channel: 'rayleigh', reduction: [ssCari(2), muLaw()] },
  {
    mimo: { type: 'alamouti', receivers: 3 },
    channel: { type: 'rayleigh', fading: 'subcarrier' },
    reduction: [muLaw({ expander: 'known' })],
  },
])('the receiver of %j decides the bits of its twin', async (link) => {
  const code = { type: 'convolutional', generators: '5 7', frameBits: 60 };
  await expectTwinDecisions(buildLink({ code, modulation: '64qam', waveform: SMALL, ...link }), {
    frames: 20,
    parameter: 0.3,
  });
});

test('without noise, SS-CARI and a known expander give back every bit of 256-QAM, and the distortion sent is reported', async () => {
  const link = {
    modulation: '256qam',
    waveform: SMALL,
    mimo: 'alamouti',
    channel: 'rayleigh',
    reduction: [ssCari(2), muLaw({ expander: 'known' })],
  };
  const { points, transmitter } = await curveOf(link, { type: 'ber', snrDb: 200, maxFrames: 1000 });
  expect(points[0]).toMatchObject({ frames: 1000, bitErrors: 0 });
  expect(transmitter).toMatchObject({
    sideInformationBits: 4,
    rateLoss: 4 / 128,
    evmDb: { value: expect.any(Number) },
  });
});

test('2 × 2 Alamouti meets the closed form for four branches, which for natural QPSK at 12 dB is 3.639e-4', async () => {
  const link = {
    modulation: { type: 'qpsk', labelling: 'natural' },
    waveform: SMALL,
    mimo: 'alamouti',
    channel: 'rayleigh',
  };
  const { points, closedForm } = await curveOf(link, {
    type: 'ber',
    axis: 'esn0',
    snrDb: [4, 12],
    frameErrors: 5000,
    maxFrames: 2e4,
  });
  expect(closedForm.ber.at(-1)).toBeCloseTo(3.639e-4, 7);
  expectWithin(points[0].ber, points[0], closedForm.ber[0]);
  expectWithin(points[1].ber, points[1], closedForm.ber.at(-1));
});

test("the spectrum of two antennas, with a prefix, is the twin's, and holds all the power", async () => {
  const link = { waveform: { subcarriers: 8, cyclicPrefix: 0.25 }, mimo: 'alamouti', reduction: [muLaw()] };
  const [gpu, cpu] = [
    await curveOf(link, { type: 'spectrum', symbols: 400 }),
    await curveOf(link, { type: 'spectrum', symbols: 400 }, 'cpu'),
  ];
  gpu.psd.db.forEach((db, i) => expect(db).toBeCloseTo(cpu.psd.db[i], 2));
  expect(gpu.aclrDb.value).toBeCloseTo(cpu.aclrDb.value, 2);
  for (const key of ['evmDb', 'outOfBandDb'])
    expect(gpu.transmitter[key].value).toBeCloseTo(cpu.transmitter[key].value, 2);
  expect(gpu.transmitter.readings.kappa.value).toBeCloseTo(cpu.transmitter.readings.kappa.value, 3);
  // Four bands make a subcarrier. The window weighs the samples unequally, so this is a mean of about 12,000.
  expect(gpu.psd.db.reduce((total, db) => total + 10 ** (db / 10), 0) / 4 / 8).toBeCloseTo(1, 1);
});

test('μ-law and its inverse keep their relative accuracy at the smallest amplitudes', async () => {
  const parameter = wgsl('fn parameter(index: u32) -> f32 {\n  return select(10.0, 1.0, index == 1u);\n}').get(
    'parameter',
  );
  const law = wgsl(muLawShader, { parameter, MAX_EXPONENT: f32(20) }).pick('apply', 'undo');
  const source = `fn load(row: u32, index: u32) -> vec2f {
  let amplitude = exp2(-f32(index));
  return vec2f(apply(amplitude, 1.0, 1.0), undo(amplitude, 1.0, 1.0));
}`;
  const [values] = await readRows(() => computed({ row: 1, index: 24 }, wgsl(source, law).get('load')));
  values.forEach(({ re, im }, index) => {
    expect(re / (Math.log1p(10 * 2 ** -index) / Math.log(11))).toBeCloseTo(1, 4);
    expect(im / (Math.expm1(Math.log(11) * 2 ** -index) / 10)).toBeCloseTo(1, 4);
  });
});
