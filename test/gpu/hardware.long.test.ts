import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { rowPowers } from '../../src/gpu/graph/powers.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { batchCounters } from '../../src/measures/verification.ts';
import { runTwin } from '../../src/run/cpu.ts';
import { fromDb, meanPower, peakPower } from '../../src/theory/complex.ts';
import { sum } from '../../src/theory/integers.ts';
import { expectRowsClose, readRows, runKernels, twinRows } from '../support/gpu.ts';
import { expectTwinDecisions } from '../support/receiver.ts';

// The kernels that only a real GPU takes by default.

test.each([
  [{ termination: 'tail', frameBits: 500 }, 5],
  [{ termination: 'none', frameBits: 384, decision: 'hard' }, 8],
  // In such noise this code's survivors are slow to merge, so that many segments are traced again.
  [{ termination: 'continuous', frameBits: 300, generators: '5 7', puncturing: '5/6' }, 20],
])('a traceback in segments decides as the twin does for %j', async (code, noiseDb) => {
  const link = buildLink({ code: { type: 'convolutional', ...code }, modulation: 'bpsk', waveform: 'none' });
  const plan = { traceback: 'segments' };
  await expectTwinDecisions(link, { frames: 21, parameter: fromDb(noiseDb), hardware: true, plan });
});

test.each([
  [{}, {}],
  [{ subcarriers: 60, oversampling: 3, pilots: [-7, 9] }, { 'ss-cari peaks of 32 lanes': 'subgroups' }],
])("SS-CARI from the signals of all subblocks makes the twin's choices for %j", async (waveform, plan) => {
  const { symbols } = buildLink({ modulation: '256qam', waveform, mimo: 'alamouti', reduction: 'ss-cari' });
  const rows = await readRows(symbols.gpu, { frames: 9, hardware: 'usual', plan });
  expectRowsClose(rows, twinRows(symbols.twin, { frames: 9 }), 1e-5);
});

test.each([2, 8])('tone reservation to %i dB in one kernel gives the subcarriers of the twin', async (levelDb) => {
  const reduction = { type: 'tone-reservation', levelDb };
  const { symbols } = buildLink({ modulation: '64qam', waveform: { subcarriers: 60, oversampling: 3 }, reduction });
  expectRowsClose(
    await readRows(symbols.gpu, { frames: 9, hardware: true }),
    twinRows(symbols.twin, { frames: 9 }),
    1e-4,
  );
});

test.each([
  [{ waveform: { subcarriers: 1024 } }, 'symbol', 300, 'workgroup'],
  [{ waveform: { subcarriers: 64 }, code: { frameBits: 128 * 300 } }, 'ensemble', 3, 'workgroup'],
  [
    { modulation: '16qam', waveform: { subcarriers: 48, fftSize: 64, dcNull: true } },
    'symbol',
    300,
    'in the transform',
  ],
  [
    { modulation: '16qam', waveform: { subcarriers: 16 }, code: { frameBits: 64 * 3 } },
    'ensemble',
    150,
    'in the transform',
  ],
])("the per-sample CCDF of %j against the %s's mean is the twin's", async (link, normalisation, frames, name) => {
  const [{ job }] = prepare({ link, measure: { statistic: 'sample', normalisation } }).curves[0].measurement.parts;
  const span = { seed: 1, firstFrame: 5, frames };
  const options = { hardware: name === 'workgroup' || 'usual', plan: { 'sample histogram': name } };
  const [counted, twin] = [await runKernels(job.counters, job.gpu, { ...span, ...options }), runTwin(job, span)];
  expect(sum(counted)).toBe(sum(twin));
  // f32 rounding tips under one sample in a thousand into the next bin.
  expect(sum(counted.map((count, i) => Math.abs(count - twin[i])))).toBeLessThan(0.002 * sum(twin));
});

test('a batch that is cut has the tally of each stretch, also across dispatches', async () => {
  const link = { waveform: 'none', code: { frameBits: 32 } };
  const [{ job, parameter }] = prepare({ link, measure: { type: 'ber', snrDb: 3 } }).curves[0].measurement.parts;
  const span = { seed: 1, firstFrame: 7, frames: 100, cuts: [1, 20, 21, 64, 99], parameter };
  expect(await runKernels(batchCounters(job), job.gpu, { ...span, mostFrames: 30 })).toEqual(runTwin(job, span));
});

test.each([
  [{ type: 'pts', subblocks: 5 }, 'sums of subblocks', true],
  [{ type: 'pts', subblocks: 8, phases: 2, partition: 'random' }, 'sums of subblocks', false],
  [{ type: 'pts', subblocks: 3 }, 'transforms', true],
  [{ type: 'slm', candidates: 300 }, undefined, true],
])("%j by %s makes the twin's choices (hardware: %s)", async (reduction, name, hardware) => {
  const waveform = { subcarriers: 70, oversampling: 2, pilots: [-9, 4] };
  const { symbols, reductions } = buildLink({ modulation: '64qam', waveform, reduction });
  const plan = name && { [`search of ${2 ** reductions[0].sideInformationBits} rotations`]: name };
  expectRowsClose(
    await readRows(symbols.gpu, { frames: 5, hardware, plan }),
    twinRows(symbols.twin, { frames: 5 }),
    1e-5,
  );
});

test("SLM with too many rotations for one table makes the twin's choices", async () => {
  const { symbols } = buildLink({
    waveform: { subcarriers: 320, oversampling: 1 },
    reduction: { type: 'slm', candidates: 1024 },
  });
  expectRowsClose(await readRows(symbols.gpu, { frames: 2 }), twinRows(symbols.twin, { frames: 2 }), 1e-5);
});

const CARI = { mimo: 'alamouti', modulation: '64qam' };

test.each([
  [{ reduction: 'slm', waveform: { subcarriers: 1024 } }, true],
  [{ reduction: { type: 'slm', candidates: 40 }, modulation: '16qam' }, false],
  [
    {
      reduction: { type: 'pts', partition: 'random' },
      modulation: '16qam',
      waveform: { subcarriers: 70, dcNull: true },
    },
    false,
  ],
  [{ reduction: { type: 'pts', subblocks: 3, phases: 2 }, waveform: { subcarriers: 1200, oversampling: 2 } }, false],
  [{ reduction: { type: 'pts', search: 'greedy' }, modulation: '16qam' }, 'usual'],
  [{ ...CARI, reduction: { type: 'ss-cari', subblocks: 20 }, waveform: { subcarriers: 60 } }, false],
  [{ ...CARI, reduction: 'ss-cari', waveform: { subcarriers: 64, pilots: [-9, 4] } }, true],
])(
  "a search that drops lost candidates has the twin's choices and powers for %j (hardware: %s)",
  async (given, hardware) => {
    const { symbols, samples, waveform, settings } = buildLink(given);
    const [{ type, subblocks }] = settings.reduction;
    const plan =
      type === 'ss-cari' ? { [`ss-cari ${subblocks} of ${waveform.grid.samplesPerSymbol}`]: 'transforms' } : {};
    const options = { frames: 11, hardware, plan };
    expectRowsClose(await readRows(symbols.gpu, options), twinRows(symbols.twin, options), 1e-5);

    const found = (program) => {
      const made = samples.gpu(program);
      const { length } = program.tasks;
      const known = rowPowers(program, made);
      expect(program.tasks, 'the search has found the powers').toHaveLength(length);
      return known;
    };
    const powers = twinRows(samples.twin, options).map((signal) => [{ re: peakPower(signal), im: meanPower(signal) }]);
    expectRowsClose(await readRows(found, options), powers, 1e-4);
  },
);
