import { describe, expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { merge, run, toCsv, toSvg } from '../../src/index.ts';
import { emissionJob } from '../../src/measures/mpr/job.ts';
import { figuresOf } from '../../src/measures/mpr/margins.ts';
import { range } from '../../src/theory/integers.ts';
import { runKernels } from '../support/gpu.ts';
import { expectWithin } from '../support/statistics.ts';
import { expectTwinReceiver } from '../support/twins.ts';

const small = { type: 'nr', channelMhz: 5, firstBlock: 6, blocks: 2 };
const spread = { type: 'sc-fdma', oversampling: 1 };
const moving = { type: 'tdl', profile: 'tdl-a', dopplerHz: 900 };
const hann = { type: 'hann', rippleDb: 11 };

test.each([
  {
    waveform: { ...spread, dftSize: 18, fdss: hann, transparent: true },
    code: { type: 'nr-transport-block', mcs: 3 },
    dmrs: 'zadoff-chu',
    receiver: { estimation: 'mmse', antennas: 2 },
  },
  {
    modulation: 'offset-16qam',
    waveform: { ...spread, dftSize: 36, fdss: 'kaiser' },
    dmrs: { type: 'pi/2-bpsk', perSlot: 3 },
    receiver: { estimation: 'ls' },
  },
])("the receiver's points and metrics are the twin's on %j", (link) =>
  expectTwinReceiver({ allocation: small, channel: moving, ...link }, { frames: 4, parameter: 0.5 }),
);

test("a transport block of two code blocks has the twin's errors", () =>
  expectTwinReceiver(
    { waveform: { subcarriers: 701, oversampling: 1 }, code: { type: 'nr-transport-block', mcs: 3, iterations: 3 } },
    { frames: 2, parameter: 1.2 },
  ));

test("RAN4's figures are the twin's, with DMRS, a carrier leak, and a ramp that reaches into the EVM window", async () => {
  const link = buildLink({
    allocation: { ...small, firstBlock: 4 },
    waveform: { type: 'sc-fdma', dftSize: 18, fdss: hann, transparent: true, window: 9 },
    dmrs: 'zadoff-chu',
    frontEnd: 'iq-modulator',
    amplifier: 'tr-38.803',
  });
  const unit = { power: 1, linear: { re: 1, im: 0 } };
  const uniforms = new Map([...link.amplifier.scaling.set(0.3, unit), ...link.frontEnd[0].scaling.set(1, unit)]);
  const { job, read } = emissionJob(link, link.allocation, { blocksAround: [4, 5], groups: 1 });
  const counters = new Float64Array(job.counters);
  for (const index of range(2)) job.twin({ seed: 1, index, uniforms }, counters);
  const onGpu = await runKernels(job.counters, (program) => job.gpu(program), { frames: 2, uniforms });
  const judged = { link, allocation: link.allocation, limits: {}, outputDbm: 22 };
  const [actual, expected] = [onGpu, counters].map((own) => figuresOf(read({ frames: 2, counters: own }), judged));
  expect(Object.keys(expected)).toHaveLength(6);
  for (const [name, { value }] of Object.entries(expected)) expect(actual[name].value, name).toBeCloseTo(value, 2);
});

const uplink = (link, measure, options) => run({ link: { preset: 'nr-uplink', ...link }, measure }, options);
/** Rapp's amplifier of smoothness 2 at RAN4's reference point. */
const calibrated = { type: 'rapp', saturationDbm: 25.99 };

// The values are from an independent computation in float64, and hold to 0.1 dB.
describe('in 20 MHz at 30 kHz', () => {
  test("a calibration puts Rapp's saturation at 25.99 dBm, and 8 inner blocks are limited by in-band emissions", async () => {
    const amplifier = { type: 'rapp', calibration: 'ran4' };
    const [{ mpr, required }] = (await uplink({ allocation: { firstBlock: 21, blocks: 8 }, amplifier }, 'backoff'))
      .curves;
    expect(mpr).toMatchObject({ region: 'inner', allowedDb: 0, limitedBy: 'inBandEmissions' });
    expect(Math.abs(mpr.saturationDbm - 25.99)).toBeLessThan(0.05);
    expectWithin(mpr.db, mpr, -1.38);
    expect(mpr.high - mpr.low).toBeLessThan(0.1);
    expect(required.outputBackoffDb).toBeCloseTo(1.61, 1);
  });

  test.each([
    [{ blocks: 51 }, '256qam', { type: 'ofdm' }, 4.83, 'evm', { aclr: 5.67, mask: 15.12 }],
    [
      { blocks: 32 },
      'qpsk',
      { dftSize: 288, fdss: hann },
      -1.46,
      'aclr',
      { evm: 10, mask: 2.35, inBandEmissions: 1.78 },
    ],
    [{ blocks: 2 }, 'pi/2-bpsk', { fdss: 'three-tap' }, -2.89, 'mask', { evm: 13.58, inBandEmissions: 11.89 }],
    [
      { blocks: 40 },
      'pi/2-bpsk',
      { dftSize: 720, fdss: hann },
      -1.38,
      'aclr',
      { evm: 10.48, occupiedBandwidth: 1.555 },
    ],
  ])(
    '%j of %s with %j need an MPR of %f dB, for the %s',
    async (allocation, modulation, waveform, db, limitedBy, margins) => {
      const [{ mpr }] = (await uplink({ allocation, modulation, waveform, amplifier: calibrated }, 'backoff')).curves;
      expect(mpr.limitedBy).toBe(limitedBy);
      expect(Math.abs(mpr.db - db)).toBeLessThan(0.1);
      expect(mpr.db).toBeLessThan(mpr.allowedDb);
      for (const [name, margin] of Object.entries(margins))
        expect(Math.abs(mpr.marginsDb[name] - margin), name).toBeLessThan(0.3);
    },
  );
});

test.each([
  ['qpsk', { dftSize: 72, shift: 69, fdss: { type: 'kaiser', beta: 2 } }, 3.903],
  ['offset-16qam', { dftSize: 144, fdss: hann }, 5.885],
])('%s on 96 subcarriers with %j has a PAPR of %f dB at 1e-3, as in float64', async (modulation, waveform, db) => {
  const link = { modulation, waveform: { type: 'sc-fdma', subcarriers: 96, ...waveform } };
  const [{ levels }] = (await run({ link, measure: { type: 'ccdf', symbols: 160000, probabilities: 1e-3 } })).curves;
  expect(Math.abs(levels[0].db - db)).toBeLessThan(0.1);
});

test.each([
  [undefined, 84, 5.32],
  [hann, 60, 2.73],
])(
  'under the window %j, 96 subcarriers have their lowest peaks with %i points, as in float64',
  async (fdss, best, db) => {
    const { curves } = await run({
      link: { waveform: { type: 'sc-fdma', subcarriers: 96, fdss } },
      sweep: { 'waveform.dftSize': [best - 12, best, best + 12] },
      measure: { type: 'ccdf', symbols: 40000, probabilities: 1e-2 },
    });
    const levels = curves.map((curve) => curve.levels[0].db);
    expect(Math.min(...levels)).toBe(levels[1]);
    expect(Math.abs(levels[1] - db)).toBeLessThan(0.1);
  },
);

describe('in 5 MHz', () => {
  const link = { allocation: { channelMhz: 5, firstBlock: 5, blocks: 6 }, amplifier: calibrated };

  test("the map's shifted signal has the MPR of the allocation's own, and all stay within the standard's table", async () => {
    const result = await uplink({ ...link, waveform: 'ofdm' }, { type: 'backoff', map: true, mapStep: 5 });
    const [{ mpr, mprMap }] = result.curves;
    expect(mprMap.map(({ firstBlock, blocks }) => `${blocks}@${firstBlock}`).join(' ')).toBe(
      '1@0 1@5 1@10 6@0 6@5 11@0',
    );
    expect(Math.abs(mprMap[4].db - mpr.db)).toBeLessThan(0.05);
    expect(mprMap[4].limitedBy).toBe(mpr.limitedBy);
    expect(mprMap.filter(({ db, allowedDb }) => db > allowedDb + 0.1)).toEqual([]);
    expect(toCsv(result).split('\n')[0]).toContain('label,firstBlock,blocks,region,mprDb,allowedDb,limitedBy');
    expect(toSvg(result)).toMatch(/Limited by[^]*>ACLR</);
  });

  test("the map keeps an odd DFT size, and so has the allocation's own MPR", async () => {
    const own = { allocation: { channelMhz: 5, firstBlock: 8, blocks: 1 }, waveform: { dftSize: 9, fdss: hann } };
    const measure = { type: 'backoff', map: true, mapStep: 8, symbols: 280 };
    const [{ mpr, mprMap }] = (await uplink({ ...link, ...own }, measure)).curves;
    expect(Math.abs(mprMap.find(({ firstBlock }) => firstBlock === 8).db - mpr.db)).toBeLessThan(0.05);
  });

  test('an image that only compression hides holds the power at 10 dBm, under which its limit is 3 dB laxer, and the CSV has the MPR', async () => {
    const measure = { type: 'backoff', symbols: 140 };
    const withImage = (imageDbc) => {
      const allocation = { channelMhz: 5, firstBlock: 1, blocks: 2 };
      return uplink({ ...link, allocation, frontEnd: { type: 'iq-modulator', imageDbc } }, measure);
    };
    const [weak, strong] = [await withImage(-40), await withImage(-25.5)];
    expect(weak.curves[0].warnings).toBeUndefined();
    expect(strong.curves[0].mpr.db).toBeCloseTo(23 - 10, 2);
    const [columns, cells] = toCsv(weak)
      .split(/\r?\n/, 2)
      .map((line) => line.split(',').reverse());
    expect(Number(cells[columns.indexOf('mprDb')])).toBeCloseTo(weak.curves[0].mpr.db, 4);
  });

  test('a transparent window of 11 dB fails the flatness of QPSK at any power', async () => {
    const [{ mpr }] = (
      await uplink({ ...link, waveform: { fdss: hann, transparent: true } }, { type: 'backoff', symbols: 28 })
    ).curves;
    expect([mpr.db, mpr.limitedBy]).toEqual([undefined, 'flatness']);
    expect(mpr.marginsDb.flatness).toBeCloseTo(4 - 11, 1);
  });

  test("an analyser takes the carrier leak out of the EVM, and sees the image in its block's emissions", async () => {
    const frontEnd = { type: 'iq-modulator', imageDbc: -20, carrierLeakDbc: -15 };
    const experiment = [
      { ...link, allocation: { ...link.allocation, blocks: 1 }, frontEnd: { ...frontEnd, imageDbc: -200 } },
      { ...link, allocation: { channelMhz: 5, blocks: 1 }, frontEnd: { ...frontEnd, carrierLeakDbc: -200 } },
    ];
    const measure = { type: 'backoff', backoffsDb: 14, symbols: 56 };
    const [leaking, mirrored] = [await uplink(experiment[0], measure), await uplink(experiment[1], measure)].map(
      ({ curves }) => curves[0].backoffs[0],
    );
    expect(leaking.evmDb.value).toBeLessThan(-45);
    // The limit there is −28 dB and the general term, −25 − 10·log 11. DC is a subcarrier, so 1 of the image's 12 lies past the block.
    expect(mirrored.inBandMarginDb.value).toBeCloseTo(
      10 * Math.log10(10 ** -2.8 + 10 ** -2.5 / 11) + 20 + 10 * Math.log10(12 / 11),
      1,
    );
  });

  test("3GPP's net gain is the gain in MPR less the loss in SNR, each at the link's own highest power", async () => {
    const { curves } = await run({
      link: { preset: 'nr-uplink', ...link, code: { mcs: 4, iterations: 8 } },
      curves: [{ label: 'Plain' }, { label: 'Extended', link: { waveform: { fdss: hann, dftSize: 54 } } }],
      measure: { type: 'compare', netGain: '3gpp', autoSnr: true, maxFrames: 200, symbols: 1e4 },
    });
    const [plain, own] = curves;
    expect(own.code.dataBits).toBe(plain.code.dataBits);
    for (const { amplifier, mpr } of curves) expect(amplifier.outputPowerDbm).toBeCloseTo(23 - mpr.db, 1);
    const [power, loss] = [plain.mpr.db - own.mpr.db, own.blerTargets[0].snrDb - plain.blerTargets[0].snrDb];
    expect(Math.min(power, loss)).toBeGreaterThan(0.1);
    expect([own.gains.power.db, own.gains.snrLoss.db, own.gains.net.db]).toEqual(
      [power, loss, power - loss].map((db) => expect.closeTo(db, 9)),
    );
  });

  test('shards of an MPR add up to the single run', async () => {
    const measure = { type: 'backoff', symbols: 140 };
    const shards = [];
    for (const index of [1, 2]) shards.push(await uplink(link, measure, { shard: { index, count: 2 } }));
    expect(merge(shards).curves[0].mpr).toEqual((await uplink(link, measure)).curves[0].mpr);
  });
});

test('the SNR at a BLER is that of the closed form, 1 − (1 − Q(√(2·Eb/N0)))^128 = 0.1 at 6.95 dB', async () => {
  const measure = { type: 'ber', autoSnr: true, targetBler: 0.1, frameErrors: 2000 };
  const [{ blerTargets, targets }] = (await run({ link: { waveform: { subcarriers: 64 } }, measure })).curves;
  expectWithin(blerTargets[0].snrDb, blerTargets[0], 6.95, 0.005);
  expect(blerTargets[0].high - blerTargets[0].low).toBeLessThan(0.15);
  expect(targets).toEqual([]);
});

test('in flat fading, DMRS on 2 symbols of 12 subcarriers, 3 dB up, gives an MMSE estimate the error N0/(48 + N0)', async () => {
  const link = {
    allocation: small,
    waveform: spread,
    dmrs: 'zadoff-chu',
    channel: 'rayleigh',
    receiver: { estimation: 'mmse' },
  };
  const measure = { type: 'ber', axis: 'esn0', snrDb: 0, frameErrors: 1e9, maxFrames: 48000 };
  const [{ channelMse, ebn0Db }] = (await run({ link, measure })).curves[0].points;
  expectWithin(channelMse.value, channelMse, 1 / 49);
  expect(ebn0Db).toBeCloseTo(-10 * Math.log10((2 * 12) / 14), 9);
});
