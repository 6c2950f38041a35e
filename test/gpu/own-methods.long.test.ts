import erfc from '@stdlib/math-base-special-erfc';
import { describe, expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { run, toCsv } from '../../src/index.ts';
import { report } from '../../src/report/report.ts';
import { add, phasor, power, scale } from '../../src/theory/complex.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { expectRowsClose, readRows, twinRows } from '../support/gpu.ts';
import { expectWithin } from '../support/statistics.ts';
import { expectTwinReceiver } from '../support/twins.ts';

const waveform = { subcarriers: 12, oversampling: 2, cyclicPrefix: 3 };
const pair = ({ re, im }) => [re, im];
const oblique = range(12).map((k) =>
  range(9).map((n) => [Math.cos(k * n + n), Number(k === n) + 0.3 * Math.sin(k * k + 3 * n)]),
);
const chirps = (amplitude) =>
  range(3).map((u) => range(12).map((k) => pair(scale(phasor((u * k * k) / 17), amplitude(k + u)))));

test.each([
  ['walsh-hadamard', 64],
  ['dct', 12],
  ['hartley', 12],
  ['zadoff-chu', 12],
  ['zadoff-chu', 15],
])('the fast %s transform of %i points, and its inverse, are its matrix', async (transform, subcarriers) => {
  const { gpu, twin } = buildLink({
    waveform: { subcarriers, oversampling: 1 },
    reduction: { type: 'precoding', transform },
  }).constellations(1);
  const options = { frames: 3, parameter: 0.1 };
  expectRowsClose(
    await readRows((program) => gpu(program).received, options),
    twinRows((frame) => twin(frame, 0.1).received, options),
    2e-5,
  );
});

test.each([
  [
    'a tall matrix whose columns are not orthogonal',
    { reduction: { type: 'precoding', matrix: oblique }, modulation: '16qam' },
  ],
  [
    'sequences of any amplitude, a constellation and complex weights',
    {
      reduction: { type: 'slm', sequences: chirps((k) => 1 + (k % 3)), sideInformation: 'sent', repetitions: 1 },
      modulation: { type: 'custom', points: [0, 1, [-0.5, 0.8], [-0.5, -0.9]] },
      weighting: { type: 'custom', weights: range(10).map((k) => [1, k / 5]) },
    },
  ],
  [
    'MMSE detection, and one choice for three antennas',
    {
      mimo: { type: 'spatial', layers: 3 },
      receiver: { antennas: 4 },
      reduction: { type: 'pts', subblocks: 3, joint: true },
    },
  ],
  ['zero forcing in flat fading', { mimo: 'spatial', channel: 'rician', receiver: { detector: 'zf' } }],
  [
    'regularised precoding on a 3GPP profile, with sequences',
    {
      waveform: { ...waveform, oversampling: 4, subcarrierSpacingHz: 120e3 },
      channel: 'tdl',
      mimo: { type: 'spatial', transmitters: 5, layers: 3, precoder: 'rzf' },
      reduction: { type: 'slm', sequences: chirps(() => 1) },
      code: 'convolutional',
    },
  ],
  [
    'maximum-ratio precoding in flat fading, with SLM',
    { mimo: { type: 'spatial', transmitters: 4, precoder: 'mrt' }, channel: 'rayleigh', reduction: 'slm' },
  ],
])("the receiver's points and metrics are the twin's for %s", (_, link) =>
  expectTwinReceiver({ waveform, channel: 'multipath', ...link }),
);

describe('a selection method in WGSL', () => {
  const wgsl = `
    fn factor(u: u32, k: u32) -> vec2f { return phasor(6.283185307 * f32(u * k * k % 17u) / parameter(0u)) * f32(1u + (k + u) % 3u); }
    fn candidate(u: u32, k: u32) -> vec2f { return multiply(point(k), factor(u, k)); }
    fn undo(u: u32, k: u32) -> vec2f { return multiply(point(k), conjugate(factor(u, k))) / dot(factor(u, k), factor(u, k)); }`;

  test('has the errors of SLM with the same sequences, behind a decoder that weighs by the noise', async () => {
    const curves = [
      { type: 'selection', wgsl, candidates: 3, parameters: 17 },
      { type: 'slm', sequences: chirps((k) => 1 + (k % 3)) },
    ].map((reduction) => ({ link: { reduction } }));
    const link = { waveform, code: { type: 'convolutional', generators: ['5', '7'] }, channel: 'multipath' };
    const [own, tabled] = (
      await run({ link, curves, measure: { type: 'ber', snrDb: 8, frameErrors: 1e6, maxFrames: 4000 } })
    ).curves;
    expect(tabled.points[0].bitErrors).toBeGreaterThan(200);
    expect(own.points[0].bitErrors / tabled.points[0].bitErrors).toBeCloseTo(1, 1.7);
    expect(own.transmitter.sideInformationBits).toBe(2);
  });

  test('is undone from side information that is sent, and splitting reaches its tail', async () => {
    const reduction = { type: 'selection', wgsl, candidates: 3, parameters: 17, sideInformation: 'sent' };
    const link = { waveform: { subcarriers: 24 }, reduction };
    const curveOf = async (measure) => (await run({ link, measure })).curves[0];
    expect((await curveOf({ type: 'ber', snrDb: 40, maxFrames: 500 })).points[0].bitErrors).toBe(0);
    const [counted] = (await curveOf({ type: 'ccdf', symbols: 2e5, probabilities: 1e-3 })).levels;
    const [split] = (await curveOf({ type: 'ccdf', method: 'splitting', probabilities: 1e-3 })).levels;
    expectWithin(split.db, split, counted.db, counted.high - counted.low);
  });

  const outcomeOf = (candidate, undo) => {
    const signature = '(u: u32, k: u32) -> vec2f';
    const code = `fn candidate${signature} { return ${candidate}; } fn undo${signature} { return ${undo}; }`;
    const link = { waveform, reduction: { type: 'selection', wgsl: code, candidates: 3 } };
    return run({ link, measure: { type: 'ccdf', symbols: 100 } });
  };
  const turned = 'point(k) * f32(1 - 2 * i32(u & (k / 3u) & 1u))';

  test('whose inverse is wrong gets a warning, and one whose inverse is right gets none', async () => {
    expect((await outcomeOf(turned, 'point(k)')).curves[0].warnings.join()).toMatch(/"undo" does not give back/);
    expect((await outcomeOf(turned, turned)).curves[0].warnings).toBeUndefined();
  });

  test.each([
    ['its inverse', turned, 'point(k) / parameter(0u)'],
    ['a candidate that is never chosen', `${turned} / (parameter(0u) + f32(u != 2u))`, turned],
  ])('is refused where %s is not finite', async (_, candidate, undo) => {
    await expect(outcomeOf(candidate, undo)).rejects.toThrow(/link.reduction\[0\].*an infinity, a NaN/);
  });

  test('a compile error has the line of the user', async () => {
    const link = {
      waveform,
      reduction: { type: 'selection', wgsl: wgsl.replace('multiply(point(k), factor', 'multiply(piont(k), factor') },
    };
    await expect(run({ link })).rejects.toThrow(/link.reduction\[0\].wgsl: line 3, column \d+: .*piont/);
  });
});

describe('many antennas', () => {
  /** Proakis, Digital Communications, eq. 13.4-15: maximal-ratio combining of L Rayleigh branches. */
  function combinedBer(ebn0Db, branches) {
    const mu = Math.sqrt(1 / (1 + 10 ** (-ebn0Db / 10)));
    const choose = (n, k) => range(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
    return (
      ((1 - mu) / 2) ** branches * sum(range(branches).map((k) => choose(branches - 1 + k, k) * ((1 + mu) / 2) ** k))
    );
  }

  test.each([
    [{ mimo: { type: 'spatial', layers: 3 }, receiver: { antennas: 4, detector: 'zf' } }, 2],
    [{ mimo: { type: 'spatial', layers: 8, transmitters: 10, precoder: 'zf' }, channel: 'multipath' }, 3],
  ])('zero forcing on %j has the diversity of %i branches, for each user too', async (link, branches) => {
    const measure = { type: 'ber', snrDb: 2, frameErrors: 1e9, maxFrames: 24000 };
    const [{ points, layers, closedForm }] = (await run({ link: { waveform, ...link }, measure })).curves;
    for (const [point] of [points, ...layers]) expectWithin(point.ber, point, combinedBer(2, branches));
    expect(sum(layers.map(([point]) => point.bitErrors))).toBe(points[0].bitErrors);
    expect(closedForm.ber[0]).toBeCloseTo(combinedBer(2, branches), 5);
  });

  test("each path's line of sight has its own phase, so strong ones leave zero forcing a channel of full rank", async () => {
    const mimo = { type: 'spatial', layers: 2, transmitters: 4, precoder: 'zf' };
    const link = { waveform, mimo, channel: { type: 'rician', kFactor: 1e6 } };
    const measure = { type: 'ber', snrDb: 0, frameErrors: 1e9, maxFrames: 24000 };
    const [point] = (await run({ link, measure })).curves[0].points;
    // A user keeps the gain 4 − |Σ exp(jθ)|²/4, over 4 uniform phases. QPSK at an Eb/N0 of 1 then has erfc(√gain)/2.
    const steps = range(24).map((step) => phasor((step + 0.5) / 24));
    const sums = range(3).reduce((all) => all.flatMap((x) => steps.map((y) => add(x, y))), [phasor(0)]);
    expectWithin(point.ber, point, sum(sums.map((x) => erfc(Math.sqrt(4 - power(x) / 4)) / 2)) / sums.length);
    await expectTwinReceiver({ ...link, channel: { type: 'rician', fading: 'subcarrier' } });
  });

  test.each([
    ['on its subcarriers', {}],
    ['by the analyser', { frontEnd: { type: 'filter', taps: 9 } }],
  ])('each antenna has the ACLR and the EVM of a single one, %s', async (_, more) => {
    const link = { waveform: { subcarriers: 12, fftSize: 16, cyclicPrefix: 4 }, amplifier: 'rapp', ...more };
    const spectrumOf = (mimo) => run({ link: { ...link, mimo }, measure: { type: 'spectrum', symbols: 2000 } });
    const [single, array] = [await spectrumOf('none'), await spectrumOf({ type: 'spatial', layers: 3 })];
    const [[one], [{ antennaAclrsDb, transmitter }]] = [single.curves, array.curves];
    for (const [each, alone] of [
      [antennaAclrsDb, one.aclrDb],
      [transmitter.antennaEvmsDb, one.transmitter.evmDb],
    ]) {
      expect(new Set(each.map(({ value }) => value)).size).toBe(3);
      for (const own of each) expectWithin(own.value, own, alone.value, alone.high - alone.low);
    }
    expect(report(array).tables.find(({ title }) => title.startsWith('Each antenna')).rows).toHaveLength(3);
  });

  test("a result names the antennas' convention, and its CSV has each user's errors", async () => {
    const link = { waveform, mimo: { type: 'spatial', layers: 2 } };
    const measure = { type: 'ccdf', symbols: 100, perAntenna: true, normalisation: 'array' };
    expect(report(await run({ link, measure })).notes.join()).toMatch(/over all antennas.*each counts on its own/);
    const csv = toCsv(await run({ link, measure: { type: 'ber', snrDb: 2, maxFrames: 100 } }));
    expect(csv.match(/layer \d/g)).toEqual(['layer 1', 'layer 2']);
  });

  const levelOf = async (mimo, measure) =>
    (
      await run({
        link: { waveform: { subcarriers: 64 }, mimo },
        measure: { type: 'ccdf', symbols: 40000, ...measure },
      })
    ).curves[0].levels[0];

  test('the worst of 8 independent antennas exceeds a level with the probability 1 − (1 − p)^8, and each with p', async () => {
    const one = await levelOf('none', { probabilities: 0.02, symbols: 400000 });
    for (const measure of [{ probabilities: 1 - 0.98 ** 8 }, { probabilities: 0.02, perAntenna: true }]) {
      const level = await levelOf({ type: 'spatial', layers: 8 }, measure);
      expectWithin(level.db, level, one.db, one.high - one.low);
    }
  });

  test("a precoder in flat fading loads the antennas unequally, which shows against the array's mean", async () => {
    // One user's symbol reaches each antenna with its own gain, and the array's power is that of the symbol.
    const mimo = { type: 'spatial', transmitters: 8, layers: 1, precoder: 'mrt' };
    const [own, array, ensemble] = [
      await levelOf(mimo, {}),
      await levelOf(mimo, { normalisation: 'array' }),
      await levelOf(mimo, { normalisation: 'ensemble' }),
    ];
    expect(own.db).toBeCloseTo((await levelOf('none', {})).db, 2);
    expect(array.db).toBeCloseTo(ensemble.db, 2);
    expect(array.db).toBeGreaterThan(own.db + 3);
  });
});
