import { By, until } from 'selenium-webdriver';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startFirefox } from '../../bench/firefox.ts';
import { run } from '../../src/index.ts';
import { measures } from '../../src/measures/index.ts';
import { linkTo } from '../support/browser.ts';
import { POLYNOMIAL, TABLE } from '../support/signals.ts';
import { expectWithin } from '../support/statistics.ts';

// Firefox's WebGPU is wgpu with naga, and shares no code with Dawn's.

let firefox;
beforeAll(async () => (firefox = await startFirefox()));
afterAll(() => firefox?.close());

/** Crestlab then takes lavapipe for a GPU, and gives it a GPU's plans. */
const AS_HARDWARE = `
  for (const [name, value] of Object.entries({ isFallbackAdapter: false, description: 'A card' }))
    Object.defineProperty(GPUAdapterInfo.prototype, name, { get: () => value });`;
/** With a noise floor, since f32 resolves a spectrum only to some 120 dB under its peak. */
const CHIRP = Array.from(
  { length: 4000 },
  (_, i) => (2 + Math.sin(i / 50)) * Math.cos(i ** 2 / 9000) + 0.3 * Math.sin(i ** 2),
);
const RUN = `
  const files = input.samples ? [new File([Float32Array.from(input.samples)], 'x.cf32')] : [];
  return crestlab.run(input.experiment, { backend: 'webgpu', files, ...input.options });`;

/** The numbers of a curve that do not depend on how it ran, by their paths. */
function figuresOf(node, path = '') {
  if (typeof node === 'number') return { [path]: node };
  const skipped = ['seconds', 'setupSeconds', 'tallies', 'histogram', 'ccdf', 'psd'];
  const members = Object.entries(typeof node === 'object' && node ? node : {}).filter(
    ([key]) => !skipped.includes(key),
  );
  return Object.assign({}, ...members.map(([key, value]) => figuresOf(value, `${path}.${key}`)));
}

/** Rounding may tip a symbol into the next bin, or a frame into another decision. */
async function expectLike(curve, experiment, options) {
  const [actual, expected] = [curve, (await run(experiment, options)).curves[0]].map((one) => figuresOf(one));
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const [path, value] of Object.entries(expected))
    expect(Math.abs(actual[path] - value), path).toBeLessThanOrEqual(
      /db|level/i.test(path) ? 0.021 : 1e-5 + 0.02 * Math.abs(value),
    );
}

test('the page runs a sweep in its worker, and draws it', async () => {
  const { driver, pageUrl } = firefox;
  const experiment = { measure: { symbols: 1e6 }, sweep: { 'waveform.subcarriers': [32, 64] } };
  await driver.get(linkTo(pageUrl, 'workbench', experiment));
  const body = await driver.findElement(By.css('body'));
  await driver.wait(until.elementTextMatches(body, /^Done/m), 120_000);
  expect(await body.getText()).toMatch(/WebGPU · [^]*N = 64 8\.5\d .* 1,000,000/);
  expect(await driver.findElements(By.css('canvas'))).not.toHaveLength(0);
});

test('batches grow, though Firefox looks for finished work only every 100 ms', async () => {
  const shares = await firefox.evaluate(`
    const [stop, shares] = [new AbortController(), []];
    const onProgress = ({ phase, fraction }) => phase === 'running' && shares.push(fraction) === 16 && stop.abort();
    await crestlab.run({ link: { waveform: { subcarriers: 64 } }, measure: { symbols: 1e12 } }, { plan: {}, signal: stop.signal, onProgress });
    return shares;`);
  expect(shares.at(-1) - shares.at(-2)).toBeGreaterThan(16 * shares[0]);
});

const small = { waveform: { subcarriers: 8, oversampling: 4 } };
const errors = { snrDb: 2, maxFrames: 200 };
const JOBS = {
  ccdf: [{ waveform: { subcarriers: 256 } }, { symbols: 200 }],
  ber: [{ waveform: { subcarriers: 16 }, code: 'convolutional' }, errors],
  autocorrelation: [small, { symbols: 200 }],
  compare: [small, { symbols: 200, probability: 0.1, aclr: false, ...errors }],
  spectrum: [small, { symbols: 200 }],
  tradeoff: [
    { ...small, modulation: '64qam', reduction: 'slm' },
    { symbols: 200, probability: 0.1, ...errors },
  ],
  picr: [small, { symbols: 200 }],
  codebook: [
    { modulation: 'bpsk', waveform: { subcarriers: 10 } },
    { maxParDb: 4, surface: true, best: 2 },
  ],
  scope: [small, {}],
  analyze: [
    { source: { type: 'recording', file: 'x.cf32', oversampling: 2, symbolLength: 20 }, amplifier: 'rapp' },
    {},
  ],
  backoff: [
    { ...small, amplifier: 'rapp' },
    { symbols: 100, backoffsDb: [3] },
  ],
};

const OTHER_LINKS = [
  { frontEnd: ['peak-cancellation', { type: 'clip-and-filter', taps: 9 }], amplifier: TABLE },
  {
    reduction: { type: 'ace', iterations: 1 },
    amplifier: POLYNOMIAL,
    predistortion: { type: 'memory-polynomial', orders: 2 },
  },
  { modulation: 'pi/2-bpsk', waveform: { type: 'sc-fdma', subcarriers: 8, rollOff: 0.5 } },
];

test.for(OTHER_LINKS)('%j sends and receives what it does under Dawn', async (link) => {
  const experiment = { link: { ...small, ...link }, measure: 'scope' };
  const { curves } = await firefox.evaluate(RUN, { experiment });
  await expectLike(curves[0], experiment, { backend: 'webgpu' });
});

test.for([
  { code: { type: 'nr-ldpc', frameBits: 40, iterations: 3 }, source: 'biased', scrambler: 'gold' },
  { code: { type: 'nr-polar', frameBits: 40, listSize: 4 }, modulation: { type: '16qam', labelling: '3gpp' } },
  { code: { type: 'linear-block', name: 'rs-15-9', decoder: 'berlekamp-massey' }, modulation: '32qam' },
  { code: { type: 'convolutional', generators: '5,7', termination: 'tail-biting', frameBits: 40 } },
])('%j makes the errors that it does in float64', async (link) => {
  const experiment = { link: { ...link, waveform: 'none' }, measure: { type: 'ber', ...errors } };
  const { curves } = await firefox.evaluate(RUN, { experiment });
  await expectLike(curves[0], experiment, { backend: 'cpu' });
});

test('splitting finds the level at 1e-9 of an independent float64 run, 13.736 dB', async () => {
  const experiment = {
    link: { waveform: { subcarriers: 64 } },
    measure: { method: 'splitting', probabilities: [1e-9] },
  };
  const [level] = (await firefox.evaluate(RUN, { experiment })).curves[0].levels;
  expectWithin(level.db, level, 13.736);
});

test('a TDL channel with Doppler, MMSE estimation and blind SLM make the errors that they do under Dawn', async () => {
  const link = {
    waveform: { subcarriers: 16, cyclicPrefix: 4, subcarrierSpacingHz: 15e3, pilotSpacing: 4 },
    reduction: { type: 'slm', candidates: 2, sideInformation: 'blind' },
    channel: { type: 'tdl', dopplerHz: 300, phaseNoise: 0.001 },
    receiver: { estimation: 'mmse' },
  };
  const experiment = { link, measure: { type: 'ber', ...errors } };
  const { curves } = await firefox.evaluate(RUN, { experiment });
  await expectLike(curves[0], experiment, { backend: 'webgpu' });
});

test.each(measures.map(({ type }) => type))('%s gives what it does in float64', async (type) => {
  const [link, options] = JOBS[type];
  const experiment = { link, measure: { type, ...options } };
  const { curves, environment } = await firefox.evaluate(RUN, { experiment, samples: CHIRP });
  expect(environment).toMatchObject({ backend: 'webgpu', softwareAdapter: true });
  await expectLike(curves[0], experiment, { backend: 'cpu', files: [new File([Float32Array.from(CHIRP)], 'x.cf32')] });
});

const peaks = { symbols: 40, probabilities: 0.5 };
const wide = { modulation: '64qam', waveform: { subcarriers: 256 } };
test.each([
  [{ link: wide, measure: peaks }, 'workgroup 16×16', true],
  [{ link: { waveform: { subcarriers: 2048 } }, measure: peaks }, /^workgroup/, false],
  [{ link: { waveform: { subcarriers: 8192 } }, measure: peaks }, /^folded/, true],
  [{ link: { waveform: { subcarriers: 16382, fftSize: 16384, dcNull: true } }, measure: peaks }, /^storage/, true],
  [
    { link: { ...wide, waveform: { subcarriers: 64 } }, measure: { ...peaks, statistic: 'sample' } },
    'in the transform',
    false,
  ],
  [
    {
      link: { code: { type: 'nr-ldpc', frameBits: 40, iterations: 3 }, waveform: 'none' },
      measure: { type: 'ber', ...errors },
    },
    'messages in registers',
    true,
  ],
  [{ link: wide, measure: { ...peaks, statistic: 'sample' } }, /^workgroup$/, true],
  [{ link: { ...wide, mimo: 'alamouti', reduction: 'ss-cari' }, measure: peaks }, 'parts', false],
  [
    { link: { ...wide, waveform: { subcarriers: 32 }, mimo: 'alamouti', reduction: 'ss-cari' }, measure: peaks },
    /^workgroup of/,
    true,
  ],
  [
    {
      link: {
        ...wide,
        waveform: { subcarriers: 32, oversampling: 2 },
        reduction: { type: 'tone-reservation', peaks: 2, levelDb: 4 },
      },
      measure: peaks,
    },
    /^workgroup$/,
    true,
  ],
  [
    {
      link: { code: { type: 'convolutional', frameBits: 300 }, waveform: 'none' },
      measure: { type: 'ber', snrDb: 1, maxFrames: 40 },
    },
    'segments',
    true,
  ],
  [
    {
      link: { code: { type: 'turbo', frameBits: 104 }, waveform: 'none' },
      measure: { type: 'ber', snrDb: 0, maxFrames: 40 },
    },
    '1 a lane',
    true,
  ],
])("a real GPU's plans for %j agree with the twins", async (experiment, planned, baseline) => {
  const { curves, environment } = await firefox.evaluate(AS_HARDWARE + RUN, { experiment, options: { baseline } });
  expect(environment).toMatchObject({ softwareAdapter: false, notice: expect.stringMatching(/about:support/) });
  expect(Object.values(curves[0].plan)).toContainEqual(expect.stringMatching(planned));
  await expectLike(curves[0], experiment, { backend: 'cpu' });
});
