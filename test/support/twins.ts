import { expect } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { errorJob } from '../../src/measures/ber/job.ts';
import { range } from '../../src/theory/integers.ts';
import { expectRowsClose, readRows, runKernels, twinRows } from './gpu.ts';

/** Zero forcing magnifies a deep fade's rounding, so points are compared on the sphere. */
function bounded(rows) {
  return rows.map((row) =>
    row.map(({ re, im }) => ({ re: re / (1 + re * re + im * im), im: im / (1 + re * re + im * im) })),
  );
}

/** The receiver's points, its errors and its metrics are the twin's. */
export async function expectTwinReceiver(written, options = { frames: 12, parameter: 0.5 }) {
  const link = buildLink(written);
  const { gpu, twin } = link.constellations(2);
  expectRowsClose(
    bounded(await readRows((program) => gpu(program).received, options)),
    bounded(twinRows((frame) => twin(frame, options.parameter).received, options)),
    2e-4,
  );

  const job = errorJob(link);
  const counters = new Float64Array(job.counters);
  for (const index of range(options.frames)) job.twin({ seed: 1, index }, counters, options.parameter);
  const onGpu = await runKernels(job.counters, (program) => job.gpu(program), options);
  const errorCounters = 6 * (1 + (link.antennas.multiplexed ? link.antennas.layers : 0));
  expect(onGpu.subarray(0, errorCounters)).toEqual(counters.subarray(0, errorCounters));
  const [actual, expected] = [onGpu, counters].map((own) => job.readMetrics({ ...options, counters: own }));
  expect(Object.keys(actual)).toEqual(link.roundTrip().metrics);
  for (const [name, { value }] of Object.entries(expected)) expect(actual[name].value / value).toBeCloseTo(1, 4);
}
