import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { fftPlans } from '../../src/gpu/fft/candidates.ts';
import { Pace } from '../../src/gpu/pace.ts';
import { unroll } from '../../src/gpu/unroll.ts';
import { describeJob } from '../../src/run/webgpu.ts';
import { primeFactors, product, range } from '../../src/theory/integers.ts';
import { HARDWARE } from '../support/gpu.ts';

const SIZES = range(131073).filter((size) => size > 1 && primeFactors(size).every((prime) => prime <= 7));
const TARGETS = [
  HARDWARE,
  { software: true, workgroupBytes: 16384 },
  { software: true, workgroupBytes: 32768, subgroupSize: 4 },
  { software: true, workgroupBytes: 32768, subgroupSize: 8 },
];

test('every size has a plan on every kind of adapter, and each plan covers all its points', () => {
  const problem = [fc.constantFrom(...SIZES), fc.integer({ min: 1, max: 16 }), fc.nat(), fc.constantFrom(0, 1, 10)];
  fc.assert(
    fc.property(...problem, fc.constantFrom(...TARGETS), (size, oversampling, unused, bits, target) => {
      const count = size - (unused % (size - 1));
      const plans = fftPlans({ count, points: size * oversampling, bitsPerRow: bits * count }, target);
      expect(plans.length).toBeGreaterThan(0);
      for (const { radices, phases, inputs, columns } of plans) {
        expect(product(radices) * phases).toBe(size * oversampling);
        expect(inputs * columns).toBeGreaterThanOrEqual(count);
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});

test.each([16, 64, 256, 300, 1024, 2048])(
  'on a real GPU, plain CCDF at N = %i is one kernel with no signal in memory',
  (subcarriers) => {
    const [{ measurement }] = prepare({ link: { waveform: { subcarriers } } }).curves;
    const { kernels } = describeJob(measurement.parts[0].job, HARDWARE);
    expect(kernels).toHaveLength(1);
    expect([...kernels[0].storage.values()].map(({ role }) => role)).not.toContain('scratch');
  },
);

test('nested @unroll loops are written out, with the counter as a constant', () => {
  const source = '@unroll for (var i = 1u; i < N; i++) {@unroll for (var j = 0u; j < 1u; j++) { f(i, j); }} g();';
  const inner = '{ const j = 0u; f(i, j); }';
  expect(unroll(source, { N: 3 })).toBe(`{ const i = 1u;${inner}}{ const i = 2u;${inner}} g();`);
});

test('batches start small and grow at most eightfold', async () => {
  const pace = new Pace(1e9);
  expect(pace.frames).toBe(1);
  await pace.time(1, async () => {});
  expect(pace.frames).toBeLessThanOrEqual(8);
});

test('plans with barriers can be named on a software adapter, but get no trial there', () => {
  const { parts } = prepare({ link: { code: 'convolutional' }, measure: 'ber' }).curves[0].measurement;
  const [software, hardware] = [TARGETS.at(-1), HARDWARE].map((target) => describeJob(parts[0].job, target));
  expect(software.choices.get('viterbi 64 states')).toContain('16 a lane');
  expect(software.rivals.get('viterbi 64 states')).toEqual([]);
  expect(software.rivals.get('fft 256→1024').join()).not.toContain('workgroup');
  expect(hardware.rivals.get('viterbi 64 states')).toContain('8 a lane');
});
