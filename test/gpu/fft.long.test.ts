import { describe, expect, test } from 'vitest';
import { computed } from '../../src/gpu/graph/values.ts';
import { buildLink } from '../../src/blocks/link.ts';
import { gaussians, twinGaussians } from '../../src/blocks/random.ts';
import { scratchBuffers } from '../../src/gpu/scheduler/memory.ts';
import { rowPowers } from '../../src/gpu/graph/powers.ts';
import { Program } from '../../src/gpu/program.ts';
import { scheduleOf } from '../../src/gpu/scheduler/schedule.ts';
import { USUAL_GPU } from '../../src/gpu/target.ts';
import { meanPower, peakPower, toDb } from '../../src/theory/complex.ts';
import { sum } from '../../src/theory/integers.ts';
import { expectRowsClose, plansOf, readRows, twinRows } from '../support/gpu.ts';

// An odd count leaves a team idle, and the frames cross 2^32.
const SPAN = { seed: 2 ** 40 + 5, firstFrame: 2 ** 32 - 3, frames: 37 };

/** A long symbol is slow to compile, so it is tried under only the plans that the planner may choose. */
const isLong = ({ subcarriers }) => subcarriers > 100;

function noiseRows(length) {
  return computed({ row: 1, index: length }, gaussians('noise', 1));
}

function powersOf(link) {
  return (program) => rowPowers(program, link.samples.gpu(program));
}

async function expectTwinPapr(link, options) {
  const measured = await readRows(powersOf(link), options);
  twinRows(link.samples.twin, options).forEach((signal, i) => {
    const [{ re: peak, im: mean }] = measured[i];
    const context = `${JSON.stringify(options.plan)}, symbol ${i}`;
    expect(Math.abs(toDb(peak / mean) - toDb(peakPower(signal) / meanPower(signal))), context).toBeLessThan(0.001);
    expect(Math.abs(toDb(mean / meanPower(signal))), context).toBeLessThan(0.001);
  });
}

describe.each([
  { plans: "this adapter's plans", hardware: false },
  { plans: "a real GPU's plans, under the default limits with no optional feature", hardware: true },
])('$plans', ({ hardware }) => {
  test.each([
    { subcarriers: 16, oversampling: 3 },
    { subcarriers: 64 },
    { subcarriers: 300, oversampling: 2 },
    { subcarriers: 1024 },
  ])('every plan for %o agrees with the twin, symbol by symbol, to 0.001 dB', async (waveform) => {
    const link = buildLink({ waveform });
    const plans = await plansOf(powersOf(link), { hardware, practical: isLong(waveform) });
    expect(plans.length).toBeGreaterThan(1);
    for (const plan of plans) await expectTwinPapr(link, { ...SPAN, hardware, plan });
  });

  test.each([
    ['bpsk', { subcarriers: 2, oversampling: 1 }],
    ['8psk', { subcarriers: 7, oversampling: 11 }],
    ['16psk', { subcarriers: 52, fftSize: 64, dcNull: true, oversampling: 13 }],
    ['1024qam', { subcarriers: 3, fftSize: 4096, oversampling: 1 }],
    ['64qam', { subcarriers: 1200, fftSize: 2048, dcNull: true }],
    ['256qam', { subcarriers: 3276, fftSize: 4096 }],
    ['16qam', { subcarriers: 2401, oversampling: 1 }],
    ['qpsk', { subcarriers: 65536, oversampling: 16 }],
  ])('the default plan for %s, %o agrees with the twin to 0.001 dB', async (modulation, waveform) => {
    const frames = waveform.subcarriers > 10000 ? 1 : 5;
    await expectTwinPapr(buildLink({ modulation, waveform }), { ...SPAN, frames, hardware });
  });

  test('a long symbol, which a CPU takes in pages and rounds, gives the samples themselves', async () => {
    const link = buildLink({ modulation: '16qam', waveform: { subcarriers: 1411, fftSize: 2048, oversampling: 3 } });
    const span = { ...SPAN, frames: 2 };
    expectRowsClose(await readRows(link.samples.gpu, { ...span, hardware }), twinRows(link.samples.twin, span), 1e-5);
  });

  test('N = 300, whose passes a subgroup cannot share out evenly, gives the samples', async () => {
    const link = buildLink({ modulation: '16qam', waveform: { subcarriers: 300 } });
    const span = { ...SPAN, frames: 3 };
    expectRowsClose(await readRows(link.samples.gpu, { ...span, hardware }), twinRows(link.samples.twin, span), 1e-5);
  });

  const BANDS = [
    { subcarriers: 51, fftSize: 64, oversampling: 2, dcNull: true, order: 'fft' },
    { subcarriers: 300, oversampling: 2 },
    { subcarriers: 1100, fftSize: 1280, oversampling: 2, dcNull: true, dcWidth: 3 },
  ];

  test.each(BANDS)("the transposed passes of every plan for %o give the twin's subcarriers", async (waveform) => {
    const link = buildLink({ waveform });
    const subcarriers = (program) => link.waveform.inBand.gpu(noiseRows(link.waveform.grid.samplesPerSymbol), program);
    const span = { ...SPAN, frames: 3 };
    const noise = (frame) => twinGaussians(frame, 'noise', 0, link.waveform.grid.samplesPerSymbol);
    const expected = twinRows((frame) => [link.waveform.inBand.twin(noise(frame))], span);
    for (const plan of await plansOf(subcarriers, { hardware, practical: isLong(waveform) }))
      expectRowsClose(await readRows(subcarriers, { ...span, hardware, plan }), expected, 1e-5, JSON.stringify(plan));
  });

  test.each([
    [{ type: 'mu-law', filterPasses: 2 }, BANDS[0]],
    [{ type: 'clip', filterPasses: 2 }, BANDS[1]],
    [{ type: 'clip', filterPasses: 3, levelDb: 3 }, BANDS[2]],
  ])("%j on %o gives the twin's peaks under a plan of each kind", async (reduction, waveform) => {
    const link = buildLink({ modulation: '16qam', waveform, reduction });
    const plans = await plansOf(powersOf(link), { hardware, practical: isLong(waveform) });
    const byKind = new Map(plans.toReversed().map((plan) => [Object.values(plan)[0].split(' ')[0], plan]));
    for (const plan of byKind.values()) await expectTwinPapr(link, { ...SPAN, frames: 5, hardware, plan });
  });

  test('every plan gives the samples themselves, each in its place and phase', async () => {
    const link = buildLink({
      modulation: '16qam',
      waveform: { subcarriers: 51, fftSize: 64, oversampling: 2, dcNull: true, order: 'fft' },
    });
    const span = { ...SPAN, frames: 3 };
    for (const plan of await plansOf(powersOf(link), { hardware })) {
      expectRowsClose(
        await readRows(link.samples.gpu, { ...span, hardware, plan }),
        twinRows(link.samples.twin, span),
        1e-5,
        JSON.stringify(plan),
      );
    }
  });
});

describe("a usual GPU's plans, with 32 KiB of workgroup memory and subgroups", () => {
  test.each([2048, 3276, 32768])(
    'the default plan for N = %i agrees with the twin to 0.001 dB',
    async (subcarriers) => {
      await expectTwinPapr(buildLink({ waveform: { subcarriers } }), { ...SPAN, frames: 2, hardware: 'usual' });
    },
  );

  test.each([96, 256])('every plan for N = %i finds the peaks, merged by shuffles', async (subcarriers) => {
    const link = buildLink({ waveform: { subcarriers } });
    for (const plan of await plansOf(powersOf(link), { hardware: 'usual', practical: true }))
      await expectTwinPapr(link, { ...SPAN, frames: 9, hardware: 'usual', plan });
  });
});

describe('a folded plan', () => {
  test.each([
    ['pi/2-bpsk', { subcarriers: 2048 }, 'folded 8×8×8'],
    ['qpsk', { subcarriers: 8192, oversampling: 2 }, 'folded 16×16×8 in halves'],
    ['8psk', { subcarriers: 3276, fftSize: 4096 }, 'folded 16×8×8'],
    ['64qam', { subcarriers: 2500, fftSize: 3072, oversampling: 2 }, 'folded 16×8×8'],
    ['1024qam', { subcarriers: 1030, fftSize: 2048, oversampling: 1 }, 'folded 8×8×8'],
  ])('gives the samples themselves of %s, %o, under %s', async (modulation, waveform, name) => {
    const link = buildLink({ modulation, waveform });
    const { subcarriers, samplesPerSymbol } = link.waveform.grid;
    const span = { ...SPAN, frames: 3, hardware: true, plan: { [`fft ${subcarriers}→${samplesPerSymbol}`]: name } };
    expectRowsClose(await readRows(link.samples.gpu, span), twinRows(link.samples.twin, span), 1e-5);
  });

  test.each([16384, 32768, 65536])(
    'is the default for QPSK at N = %i, and keeps only bits in a buffer',
    (subcarriers) => {
      const program = new Program(USUAL_GPU, 1);
      powersOf(buildLink({ waveform: { subcarriers } }))(program);
      const { plan, kernels } = scheduleOf(program);
      expect(Object.values(plan)).toEqual([expect.stringMatching(/^folded /)]);
      expect(sum(scratchBuffers(kernels).map(({ bytesPerFrame }) => bytesPerFrame))).toBeLessThan(2 * subcarriers);
    },
  );
});
