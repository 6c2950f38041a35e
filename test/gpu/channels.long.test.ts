import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { errorJob } from '../../src/measures/ber/job.ts';
import { range } from '../../src/theory/integers.ts';
import { expectRowsClose, readRows, runKernels, twinRows } from '../support/gpu.ts';

const waveform = { subcarriers: 24, fftSize: 32, oversampling: 2, cyclicPrefix: 4, subcarrierSpacingHz: 60e3 };
const comb = { ...waveform, pilotSpacing: 3, pilotValues: [1.5, -1] };
const moving = { type: 'tdl', profile: 'tdl-d', delaySpreadNs: 150, dopplerHz: 6000 };

test.each([
  { waveform, channel: { type: 'rician', phaseNoise: 0.01, frequencyOffset: 0.02 }, receiver: { antennas: 3 } },
  { waveform: comb, channel: moving, mimo: 'alamouti', receiver: { estimation: 'mmse' } },
  {
    waveform: { ...waveform, window: 1 },
    channel: { ...moving, profile: 'etu', delaySpreadNs: undefined, phaseNoise: 0.01 },
    receiver: { estimation: 'ls', pilotInterval: 3, antennas: 2 },
    reduction: { type: 'pts', sideInformation: 'sent', repetitions: 1 },
  },
  {
    waveform: { ...comb, dcNull: true, order: 'fft' },
    channel: { type: 'tdl', profile: 'tdla30' },
    receiver: { estimation: 'ls' },
    modulation: '16qam',
    reduction: { type: 'slm', sideInformation: 'blind' },
  },
  {
    waveform,
    channel: { type: 'rician', fading: 'subcarrier' },
    mimo: { type: 'alamouti', receivers: 1 },
    receiver: { estimation: 'mmse', pilotInterval: 2 },
    reduction: [
      { type: 'ss-cari', sideInformation: 'sent', repetitions: 2 },
      { type: 'clip', levelDb: 2 },
    ],
  },
])("the receiver's points and metrics are the twin's on %j", async (written) => {
  const link = buildLink(written);
  const options = { frames: 12, parameter: 0.5 };
  const { gpu, twin } = link.constellations(2);
  // Zero forcing magnifies a deep fade's rounding, so the points are compared on the sphere.
  const bounded = (rows) =>
    rows.map((row) =>
      row.map(({ re, im }) => ({ re: re / (1 + re * re + im * im), im: im / (1 + re * re + im * im) })),
    );
  expectRowsClose(
    bounded(await readRows((program) => gpu(program).received, options)),
    bounded(twinRows((frame) => twin(frame, options.parameter).received, options)),
    2e-4,
  );

  const job = errorJob(link);
  const counters = new Float64Array(job.counters);
  for (const index of range(options.frames)) job.twin({ seed: 1, index }, counters, options.parameter);
  const onGpu = await runKernels(job.counters, (program) => job.gpu(program), options);
  expect(onGpu.subarray(0, 6)).toEqual(counters.subarray(0, 6));
  const [actual, expected] = [onGpu, counters].map((own) => job.readMetrics({ ...options, counters: own }));
  expect(Object.keys(actual)).toEqual(link.roundTrip().metrics);
  for (const [name, { value }] of Object.entries(expected)) expect(actual[name].value / value).toBeCloseTo(1, 4);
});
