import { describe, expect, test } from 'vitest';
import { computed } from '../../src/gpu/graph/values.ts';
import { buildLink } from '../../src/blocks/link.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { run } from '../../src/index.ts';
import { conjugate, fromDb, multiply, power, subtract, toDb } from '../../src/theory/complex.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { readRows } from '../support/gpu.ts';
import { bpskBer, expectWithin, meanOf } from '../support/statistics.ts';

const waveform = { subcarriers: 64, oversampling: 1, cyclicPrefix: 16, subcarrierSpacingHz: 30e3 };

async function curveOf(link, snrDb, maxFrames = 20000) {
  const measure = { type: 'ber', axis: 'esn0', snrDb, maxFrames, frameErrors: 1e9 };
  return (await run({ link: { waveform, modulation: 'bpsk', ...link }, measure }, { plan: {} })).curves[0];
}

async function pointOf(...given) {
  return (await curveOf(...given)).points[0];
}

function expectMean(values, expected, margin) {
  const { value, ...interval } = meanOf(values);
  expectWithin(value, interval, expected, margin);
}

/** The gains of one path, as [frame][symbol][bin]. */
async function gainsOf({ channel, waveform: { grid } }, symbols, frames) {
  const source = 'fn load(row: u32, bin: u32) -> vec2f { return gain(row, 0u, bin); }';
  const rows = await readRows(
    (program) => {
      const load = wgsl(source, { gain: channel.gains.gpu(symbols, program) }).get('load');
      return computed({ row: symbols, index: grid.samplesPerSymbol }, load);
    },
    { frames },
  );
  return range(frames).map((frame) => rows.slice(frame * symbols, (frame + 1) * symbols));
}

/** For each frame of one symbol without noise, the mean of |Y − H·X|² over the subcarriers. */
async function interferenceOf(link, frames) {
  const { gpu } = link.constellations(1);
  const sent = await readRows((program) => gpu(program).sent, { frames });
  const received = await readRows((program) => gpu(program).received, { frames });
  const gains = await gainsOf(link, 1, frames);
  return sent.map(
    (row, i) => sum(row.map((x, k) => power(subtract(received[i][k], x)) * power(gains[i][0][(k + 32) % 64]))) / 64,
  );
}

describe('closed forms', () => {
  test('BPSK with L-fold maximal-ratio combining has the BER of Proakis, Digital Communications, 4th ed., 14.4-15', async () => {
    const mu = Math.sqrt(fromDb(2) / (1 + fromDb(2)));
    const expected = ((1 - mu) / 2) ** 3 * (1 + 3 * ((1 + mu) / 2) + 6 * ((1 + mu) / 2) ** 2);
    const { points, closedForm } = await curveOf({ channel: 'tdl', receiver: { antennas: 3 } }, 2);
    expectWithin(points[0].ber, points[0], expected);
    expect(closedForm.ber[0] / expected).toBeCloseTo(1, 5);
  });

  // TR 38.901, Table 7.7.2-4: the line of sight has −0.2 dB, and the Rayleigh taps together 0.12065.
  test.each([
    [{ type: 'rician', kFactor: 3 }, 3],
    [{ type: 'tdl', profile: 'tdl-d' }, fromDb(-0.2) / 0.12065],
  ])("BPSK on %j has the BER of Rice's distribution", async (channel, kFactor) => {
    const i0 = (x) => sum(range(200).map((i) => Math.exp(x * Math.cos((Math.PI * (i + 0.5)) / 200)))) / 200;
    const density = (g) =>
      (1 + kFactor) * Math.exp(-kFactor - (1 + kFactor) * g) * i0(2 * Math.sqrt(kFactor * (1 + kFactor) * g));
    const expected =
      sum(
        range(4000)
          .map((i) => (i + 0.5) / 1000)
          .map((g) => density(g) * bpskBer(6 + toDb(g))),
      ) / 1000;
    const { points, closedForm } = await curveOf({ channel }, 6);
    expectWithin(points[0].ber, points[0], expected);
    expect(closedForm.ber[0] / expected).toBeCloseTo(1, 2);
  });
});

describe('the statistics of tdl', () => {
  test('between subcarriers, EVA is correlated as the transform of its profile (TS 36.104, Table B.2-2)', async () => {
    const delays = [0, 30, 150, 310, 370, 710, 1090, 1730, 2510];
    const powers = [0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9].map(fromDb);
    const gains = await gainsOf(buildLink({ waveform, channel: { type: 'tdl', profile: 'eva' } }), 1, 6000);
    for (const lag of [0, 5, 15, 40]) {
      // From a negative frequency on.
      const products = gains.map(([own]) => multiply(own[(54 + lag) % 64], conjugate(own[54])));
      for (const [part, of] of Object.entries({ re: Math.cos, im: Math.sin })) {
        const terms = delays.map((ns, tap) => powers[tap] * of(-2 * Math.PI * lag * 30e3 * ns * 1e-9));
        expectMean(
          products.map((product) => product[part]),
          sum(terms) / sum(powers),
        );
      }
    }
  });

  test('in time, a gain is correlated as J₀(2π·fD·τ) (Abramowitz and Stegun, Table 9.1)', async () => {
    // A symbol with its prefix lasts 1.25/Δf, in which the argument of J₀ grows by 0.2.
    const channel = { type: 'tdl', dopplerHz: (0.2 * 30e3) / (2 * Math.PI * 1.25) };
    const link = buildLink({ waveform: { ...waveform, subcarriers: 4, cyclicPrefix: 1 }, channel });
    const gains = await gainsOf(link, 76, 600);
    for (const [lag, j0] of [
      [5, 0.7652],
      [12, 0.0025],
      [19, -0.4026],
      [50, -0.2459],
      [75, -0.0142],
    ])
      expectMean(
        gains.map((own) => multiply(own[lag][1], conjugate(own[0][1])).re),
        j0,
      );
  });

  test('Doppler causes interference of (2π·fD·T)²/24 − (2π·fD·T)⁴/960 (Li and Cimini, IEEE Trans. Commun. 49(3), 2001)', async () => {
    const link = buildLink({ waveform, channel: { type: 'tdl', profile: 'tdlc300', dopplerHz: 3000 } });
    const expected = (0.2 * Math.PI) ** 2 / 24 - (0.2 * Math.PI) ** 4 / 960;
    expectMean(await interferenceOf(link, 3000), expected);
    expect(link.channel.convolution.interference / expected).toBeCloseTo(1, 3);
  });

  test('echoes past the prefix leave an error floor, which a longer prefix removes', async () => {
    const [short, long] = [2, 16].map((cyclicPrefix) => ({
      waveform: { ...waveform, cyclicPrefix, oversampling: 2 },
      channel: { type: 'tdl', profile: 'etu' },
    }));
    expect((await pointOf(short, 100, 2000)).low).toBeGreaterThan(1e-3);
    expect((await pointOf(long, 100, 2000)).bitErrors).toBe(0);
  });
});

test('phase noise of linewidth β causes interference of πβT/3 (Wu and Bar-Ness, IEEE Trans. Commun. 52(11), 2004)', async () => {
  const link = buildLink({ waveform, channel: { type: 'awgn', phaseNoise: 0.002 } });
  expectMean(await interferenceOf(link, 3000), (Math.PI * 0.002) / 3);
  expect((1 - link.channel.oscillator.kept()) / ((Math.PI * 0.002) / 3)).toBeCloseTo(1, 2);
});

describe('channel estimation', () => {
  test('one pilot symbol gives LS an MSE of 1/γ, and BPSK the BER of DPSK, 1/(2 + 2γ) (Proakis, 14.3-10)', async () => {
    const point = await pointOf({ channel: 'rayleigh', receiver: { estimation: 'ls' } }, 10, 50000);
    expectWithin(point.ber, point, 1 / 22);
    expectWithin(point.channelMse.value, point.channelMse, 0.1);
    expect(point.ebn0Db).toBeCloseTo(10 + toDb(2), 9);
  });

  test('linear interpolation between pilots d apart leaves (2 + 1/d²)/3 of their noise, and their power is charged', async () => {
    const point = await pointOf(
      { waveform: { ...waveform, pilotSpacing: 3, pilotValues: 2 }, receiver: { estimation: 'ls' } },
      10,
    );
    const meanPower = (42 + 22 * 4) / 64;
    // The last pilot is no part of a span of d.
    const share = (63 * ((2 + 1 / 9) / 3) + 1) / 64;
    expectWithin(point.channelMse.value, point.channelMse, (share * 0.1 * meanPower) / 4);
    expect(point.ebn0Db).toBeCloseTo(10 + toDb(64 / 42), 9);
  });

  test('on L equal taps, MMSE from N pilots has an MSE of 1/(1 + γN/L) (Edfors and others, 1998)', async () => {
    const channel = { type: 'multipath', powersDb: [0, 0, 0, 0] };
    const { channelMse } = await pointOf({ channel, mimo: 'alamouti', receiver: { estimation: 'mmse' } }, 0);
    expectWithin(channelMse.value, channelMse, 1 / 17);
  });

  test("an amplifier's gain is undone once: 64-QAM through a soft limiter has the same BER with a good estimate as with none", async () => {
    const link = {
      modulation: '64qam',
      amplifier: { type: 'soft-limiter', inputBackoffDb: 4 },
      waveform: { ...waveform, subcarriers: 1024 },
    };
    const told = await pointOf(link, 25, 200);
    const estimated = await pointOf({ ...link, receiver: { estimation: 'mmse' } }, 25, 200);
    expect(told.ber).toBeGreaterThan(1e-3);
    // The estimate's own error is 1/1024 of the noise, and both runs see the same data.
    expectWithin(told.ber, told, estimated.ber);
  });
});

describe('side information', () => {
  // Each bit has an energy of R·Es in BPSK, and half that in QPSK or over two antennas.
  test.each([
    [{ reduction: { type: 'slm', candidates: 8 } }, 3, 2],
    [{ reduction: { type: 'pts', subblocks: 3 } }, 4, 1],
    [{ reduction: { type: 'ss-cari', subblocks: 2 }, mimo: { type: 'alamouti', receivers: 1 } }, 4, 2],
  ])('sent twice on AWGN, that of %j is misread as its %i bits are', async (link, bits, energy) => {
    const reduction = { ...link.reduction, sideInformation: 'sent', repetitions: 2 };
    const { sideInformationErrorRate: rate, ebn0Db } = await pointOf({ ...link, reduction }, 2);
    expectWithin(rate.value, rate, 1 - (1 - bpskBer(2 + toDb(energy))) ** bits);
    expect(ebn0Db).toBeCloseTo(2 + toDb(64 / (64 - (reduction.type === 'slm' ? 6 : 4))), 9);
  });

  test('blind SLM has the BER of plain QPSK once noise no longer hides the constellation, and fails in deep noise', async () => {
    const link = { modulation: 'qpsk', reduction: { type: 'slm', sideInformation: 'blind' } };
    const [noisy, clean] = (await curveOf(link, [0, 10], 5000)).points;
    expect(noisy.sideInformationErrorRate.low).toBeGreaterThan(0.3);
    expectWithin(clean.ber, clean, bpskBer(10 - toDb(2)));
  });

  test('blind SLM lowers the PAPR as much as SLM does', async () => {
    const { curves } = await run(
      {
        link: { waveform: { subcarriers: 64 }, reduction: 'slm' },
        sweep: { 'reduction.sideInformation': ['known', 'blind'] },
        measure: { type: 'ccdf', symbols: 20000, probabilities: [0.1] },
      },
      { plan: {} },
    );
    const [known, blind] = curves.map(({ levels }) => levels[0]);
    expectWithin(known.db, known, blind.db, blind.high - blind.low);
  });
});
