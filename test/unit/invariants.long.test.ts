import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { MAX_BINDINGS } from '../../src/gpu/linker/pack.ts';
import { describeJob } from '../../src/run/webgpu.ts';
import { BASELINE_GPU } from '../support/gpu.ts';
import { errorBound, noiseless, parseval, shardsAddUp, unitPower } from '../support/invariants.ts';
import { ALL_BLOCKS, blocksOf, hasTwin, linksFor } from '../support/links.ts';

test('the random links of these tests have every block', () => {
  const met = new Set(fc.sample(linksFor('ber'), { seed: 1, numRuns: 300 }).flatMap(blocksOf));
  expect(ALL_BLOCKS.filter((block) => !met.has(block))).toEqual([]);
});

test.each(['ber', 'ccdf', 'picr', 'spectrum', 'scope', 'autocorrelation'])(
  "any link makes kernels for %s within a GPU's default number of buffers",
  (measure) => {
    const property = fc.property(linksFor(measure), (link) => {
      for (const job of new Set(prepare({ link, measure }).curves[0].measurement.parts.map((part) => part.job))) {
        const usual = describeJob(job, BASELINE_GPU);
        const lastResort = Object.fromEntries([...usual.choices].map(([choice, names]) => [choice, names.at(-1)]));
        for (const { name, storage } of [...usual.kernels, ...describeJob(job, BASELINE_GPU, lastResort).kernels])
          expect(storage.size, `${name}: ${[...storage.keys()]}`).toBeLessThanOrEqual(MAX_BINDINGS);
      }
    });
    fc.assert(property, { seed: 1, numRuns: measure === 'ber' ? 16 : 5, endOnFailure: true });
  },
);

/** The first look at an amplifier or a method takes thousands of frames, which are left to the tests on the GPU. */
const isQuick = (link) =>
  hasTwin(link) && !link.distorts && link.reductions.every(({ metrics = [] }) => metrics.length === 0);

test.for([
  { ...unitPower, numRuns: 20 },
  {
    ...unitPower,
    name: 'so it is where a code, a DFT and weights meet',
    holdsFor: ({ code, precoder, weighting }) => code.facts && precoder && weighting.weights,
    numRuns: 12,
  },
  { ...errorBound, numRuns: 25 },
  { ...noiseless, numRuns: 25 },
  { ...parseval, numRuns: 6 },
  { ...shardsAddUp({ type: 'ccdf', symbols: 50 }), numRuns: 3 },
  { ...shardsAddUp({ type: 'picr', symbols: 50 }), numRuns: 3 },
  { ...shardsAddUp({ type: 'autocorrelation', symbols: 50 }), numRuns: 3 },
  { ...shardsAddUp({ type: 'spectrum', symbols: 50 }), numRuns: 3 },
  { ...shardsAddUp({ type: 'ber', snrDb: [0, 9, 18, 27], maxFrames: 14, minBer: 0.02 }), numRuns: 3 },
])('in float64, $name', async (invariant) => {
  const { measure, holdsFor = () => true, numRuns } = invariant;
  const links = linksFor(measure, (link) => isQuick(link) && holdsFor(link));
  const property = fc.asyncProperty(links, (link) => invariant.check(link, { backend: 'cpu' }));
  await fc.assert(property, { seed: 1, numRuns: numRuns, endOnFailure: true });
});
