import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { fftPlans } from '../../src/gpu/fft/candidates.ts';
import { bytesOf, capacityOf, scratchBuffers, workgroupsOf } from '../../src/gpu/scheduler/memory.ts';
import { USUAL_GPU } from '../../src/gpu/target.ts';
import { cpuBackend } from '../../src/run/cpu.ts';
import { runPrepared } from '../../src/run/run.ts';
import { WORKLOADS } from '../../src/run/throughput.ts';
import { describeJob } from '../../src/run/webgpu.ts';
import { primeFactors, product, range, sum } from '../../src/theory/integers.ts';
import { BASELINE_GPU } from '../support/gpu.ts';

const SIZES = range(131073).filter((size) => size > 1 && primeFactors(size).every((prime) => prime <= 7));
const TARGETS = [
  BASELINE_GPU,
  USUAL_GPU,
  { ...BASELINE_GPU, software: true, workgroupBytes: 16384 },
  { ...BASELINE_GPU, software: true, workgroupBytes: 32768, subgroupSize: 4 },
  { ...BASELINE_GPU, software: true, workgroupBytes: 32768, subgroupSize: 8 },
];

test('every size has a plan on every kind of adapter, and each plan covers all its points', () => {
  const problem = [fc.constantFrom(...SIZES), fc.integer({ min: 1, max: 16 }), fc.nat(), fc.constantFrom(0, 1, 10)];
  fc.assert(
    fc.property(...problem, fc.constantFrom(...TARGETS), (size, oversampling, unused, bits, target) => {
      const count = size - (unused % (size - 1));
      const plans = fftPlans({ count, points: size * oversampling, bitsPerRow: bits * count }, target);
      expect(plans.length).toBeGreaterThan(0);
      for (const { radices, branches, inputs, columns } of plans) {
        expect(product(radices) * branches).toBe(size * oversampling);
        expect(inputs * columns).toBeGreaterThanOrEqual(count);
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});

test.each([16, 64, 256, 300, 1024, 2048])(
  'on a usual GPU, plain CCDF at N = %i is one kernel with nothing in a buffer',
  (subcarriers) => {
    const [{ measurement }] = prepare({ link: { waveform: { subcarriers } } }).curves;
    const { kernels } = describeJob(measurement.parts[0].job, USUAL_GPU);
    expect(kernels).toHaveLength(1);
    expect([...kernels[0].storage.values()].map(({ role }) => role)).not.toContain('scratch');
  },
);

test('plans with barriers can be named on a software adapter, but get no trial there', () => {
  const { parts } = prepare({ link: { code: 'convolutional', amplifier: 'rapp' }, measure: 'ber' }).curves[0]
    .measurement;
  const [software, hardware] = [TARGETS.at(-1), BASELINE_GPU].map((target) => describeJob(parts.at(-1).job, target));
  expect(software.choices.get('viterbi 64 states')).toContain('16 a lane');
  expect(software.alternatives.get('viterbi 64 states')).toEqual([]);
  expect(software.alternatives.get('fft 256→1024').join()).not.toContain('workgroup');
  expect(hardware.alternatives.get('viterbi 64 states')).toContain('8 a lane');
});

const lastJob = (experiment) => prepare(experiment).curves[0].measurement.parts.at(-1).job;
const MAIN_KERNELS = /^(fft|viterbi|traceback$|bcjr|ss-cari$|sieve|survey)/;
const turbo = (frameBits) => ({ link: { code: { type: 'turbo', frameBits }, waveform: 'none' }, measure: 'ber' });

function expectFull(experiment, target, frames = Infinity) {
  const program = describeJob(lastJob(experiment), target, {}, frames);
  const main = program.kernels.filter(({ name }) => MAIN_KERNELS.test(name));
  expect(main.length).toBeGreaterThan(0);
  for (const kernel of main) {
    const invocations = workgroupsOf(kernel, Math.min(frames, capacityOf(program))) * kernel.workgroupSize;
    // A decoder with a whole trellis in each invocation has work enough for each of fewer.
    const isAlone = ['64 a lane', '8 a lane'].includes(
      program.plan[kernel.name === 'bcjr' ? 'bcjr 8 states' : `${kernel.name} 64 states`],
    );
    expect(invocations, kernel.name).toBeGreaterThanOrEqual(isAlone ? 4096 : 32768);
  }
}

test.each(WORKLOADS)(
  'each main kernel of "$name" has invocations to fill a GPU, under any limits',
  ({ experiment }) => {
    for (const target of [BASELINE_GPU, USUAL_GPU]) expectFull(experiment, target);
  },
);

test('so have the decoders of long frames, and those of a short job', () => {
  expectFull(turbo(6144), USUAL_GPU);
  expectFull({ link: { preset: '802.11a' }, measure: 'ber' }, BASELINE_GPU);
  expectFull(turbo(1024), USUAL_GPU, 5000);
  expectFull(turbo(40), USUAL_GPU);
});

test('arrays share a buffer only where no dispatch lies within the lifetimes of both, and that halves the memory', () => {
  const { kernels } = describeJob(
    lastJob({ link: { preset: '802.11a', reduction: ['mu-law', 'a-law'] }, measure: 'ber' }),
    USUAL_GPU,
  );
  const buffers = scratchBuffers(kernels);
  const binds = (array) => (kernel) => [...kernel.storage.values()].includes(array);
  const aliveAt = (index) => (array) =>
    kernels.findIndex(binds(array)) <= index && index <= kernels.findLastIndex(binds(array));
  for (const { arrays, bytesPerFrame } of buffers) {
    expect(Math.max(...kernels.map((_, index) => arrays.filter(aliveAt(index)).length))).toBe(1);
    expect(Math.max(...arrays.map(bytesOf))).toBe(bytesPerFrame);
  }
  const unshared = sum(buffers.flatMap(({ arrays }) => arrays.map(bytesOf)));
  expect(sum(buffers.map(({ bytesPerFrame }) => bytesPerFrame))).toBeLessThan(unshared / 2);
});

test.each([
  [{ mimo: 'alamouti', reduction: 'ss-cari' }, 8],
  [{ reduction: 'tone-reservation' }, 12],
])('on a real GPU, the CCDF of %j at N = 256 takes at most %i dispatches', (link, most) => {
  expect(describeJob(lastJob({ link }), BASELINE_GPU).kernels.length).toBeLessThanOrEqual(most);
});

test('the per-sample CCDF transforms once', () => {
  const { kernels } = describeJob(lastJob({ measure: { statistic: 'sample' } }), BASELINE_GPU);
  expect(kernels.filter(({ name }) => name === 'fft')).toHaveLength(1);
});

test('an IFFT, white noise and an FFT cancel, unless something acts on the samples between them', () => {
  const transforms = (link) =>
    describeJob(lastJob({ link, measure: 'ber' }), USUAL_GPU).kernels.filter(({ name }) => name.startsWith('fft'));
  for (const link of [{}, { preset: '802.11a', waveform: { window: 0 } }, { mimo: 'alamouti' }])
    expect(transforms(link), JSON.stringify(link)).toEqual([]);
  for (const link of [{ amplifier: 'rapp' }, { reduction: 'mu-law' }, { channel: { frequencyOffset: 0.01 } }])
    expect(transforms(link).length, JSON.stringify(link)).toBeGreaterThanOrEqual(2);
});

test('exhaustive PTS transforms each subblock and not each candidate, and filter passes share their kernels', () => {
  const kernelsOf = (reduction) => describeJob(lastJob({ link: { reduction } }), BASELINE_GPU).kernels;
  const rowsOf = (kernels) => sum(kernels.filter(({ name }) => name === 'fft').map((fft) => fft.workgroupsPerFrame));
  expect(rowsOf(kernelsOf('pts')) / rowsOf(kernelsOf([]))).toBeLessThan(6);
  const distinct = (filterPasses) => new Set(kernelsOf({ type: 'clip', filterPasses }).map(({ code }) => code)).size;
  expect(distinct(8)).toBe(distinct(2));
});

test('on a software adapter, links of one size share the kernels of their transforms', () => {
  const links = [{}, { code: 'turbo', modulation: '16qam' }, { weighting: 'gaussian' }].map((link) => ({
    ...link,
    amplifier: 'rapp',
  }));
  const kernels = links.flatMap((link) => describeJob(lastJob({ link, measure: 'ber' }), TARGETS.at(-1)).kernels);
  expect(new Set(kernels.filter(({ name }) => name === 'fft').map(({ code }) => code)).size).toBe(2);
});

test.each(['slm', 'clip'])('the CCDF of %s has one transform to compile, on any adapter', (reduction) => {
  for (const target of TARGETS.filter(({ software, subgroupSize }) => !software || subgroupSize)) {
    const { kernels } = describeJob(lastJob({ link: { reduction } }), target);
    expect(new Set(kernels.filter(({ name }) => name.startsWith('fft'))).size).toBe(1);
  }
});

test('the next curve starts to compile before this one runs', async () => {
  const events = [];
  const cpu = cpuBackend();
  const prepared = prepare({ sweep: { 'waveform.subcarriers': [4, 8, 16] }, measure: { symbols: 1 } });
  const curveOf = (job) => prepared.curves.findIndex(({ measurement }) => measurement.parts[0].job === job);
  const load = (job, options) => (events.push(`load ${curveOf(job)}`), cpu.load(job, options));
  const prefetch = async (job) => void events.push(`prefetch ${curveOf(job)}`);
  await runPrepared(prepared, { ...cpu, load, prefetch }, {});
  expect(events).toEqual(['load 0', 'prefetch 1', 'load 1', 'prefetch 2', 'load 2']);
});

test.each([
  [{ type: 'wifi-ldpc', length: 648 }, 'ldpc 2376 edges', '8 lanes', 'subgroup'],
  [
    { type: 'nr-polar', frameBits: 128, codedBits: 256, listSize: 1, algorithm: 'min-sum' },
    'polar list 1',
    '1 a path',
    'registers',
  ],
])(
  'a decoder of %j that is slow to compile is for long jobs on a CPU, or for a plan that names it',
  (code, choice, quick, slow) => {
    const link = { code, modulation: 'bpsk', waveform: 'none' };
    const [{ job }] = prepare({ link, measure: { type: 'ber', snrDb: [2] } }).curves[0].measurement.parts;
    const cpu = TARGETS.at(-1);
    const short = describeJob(job, cpu, {}, 1000);
    expect(short.plan[choice]).toBe(quick);
    expect(short.alternatives.get(choice)).not.toContain(slow);
    expect(describeJob(job, cpu, { [choice]: slow }, 1000).plan[choice]).toBe(slow);
    expect(describeJob(job, cpu, {}, 1e6).plan[choice]).toBe(slow);
    expect(describeJob(job, cpu, { [choice]: quick }, 1e6).plan[choice]).toBe(quick);
    expect(describeJob(job, USUAL_GPU, {}, 1e6).choices.get(choice)).not.toContain(slow);
  },
);

test('an NVIDIA card starts a plain CCDF on the plan that was fastest on one, and other jobs and cards on the cheapest', () => {
  const planOf = (link, vendor, measure = {}) => {
    const job = lastJob({ link: { waveform: { subcarriers: 1024 }, ...link }, measure });
    return Object.values(describeJob(job, { ...USUAL_GPU, vendor }).plan).find((name) =>
      /^(workgroup|folded) \d/.test(name),
    );
  };
  expect([planOf({}, 'nvidia'), planOf({}, 'nvidia', { statistic: 'sample' })]).toEqual([
    'workgroup 32×32',
    'workgroup 32×32',
  ]);
  expect(planOf({}, 'amd')).not.toBe('workgroup 32×32');
  expect(planOf({ reduction: 'slm' }, 'nvidia')).toBe(planOf({ reduction: 'slm' }, 'amd'));
});

test.each(['bpsk', 'pi/2-bpsk', '8psk', '16qam', '64qam', '256qam'])(
  'on a usual GPU, %s at N = 65536 keeps no signal in a buffer',
  (modulation) => {
    const { plan } = describeJob(
      lastJob({ link: { modulation, waveform: { subcarriers: 65536 } }, measure: { method: 'monte-carlo' } }),
      USUAL_GPU,
    );
    expect(Object.values(plan)).toEqual([expect.stringMatching(/^folded /)]);
  },
);
