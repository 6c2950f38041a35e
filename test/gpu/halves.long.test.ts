import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { restoreTally, storeTally } from '../../src/experiment/tallies.ts';
import { merge, run } from '../../src/index.ts';
import { batchCounters, flaggedItemsOf } from '../../src/measures/verification.ts';
import { runTwin } from '../../src/run/cpu.ts';
import { runKernels } from '../support/gpu.ts';
import { experiment, search } from '../support/search.ts';

const partOf = (subcarriers, options) =>
  prepare(experiment(2, { subcarriers }, options)).curves[0].measurement.parts[0];

test('68,600 words of 32 digits are under 3 dB, as an independent search in C finds', async () => {
  const { count, samples, plan } = await search(2, { subcarriers: 32 }, { maxParDb: 3 });
  expect({ count, samples, plan }).toEqual({ count: 68600, samples: 2 ** 32, plan: {} });
});

test.each([
  [30, { maxParDb: 3.2, maxPicrDb: -11, best: 3, rankBy: 'picr' }],
  [31, { maxParDb: 2.6, list: true }],
])('pairs of halves find what the tree does, at N = %i with %j', async (subcarriers, options) => {
  const found = async (method) => {
    const { count, samples, best, codebook, tallies } = await search(2, { subcarriers }, { ...options, method });
    return [{ count, samples, best, codebook }, tallies[0].frames];
  };
  const [[halves, ownFrames], [tree, treeFrames]] = [await found('auto'), await found('tree')];
  expect(halves).toEqual(tree);
  expect([tree.count > 10, ownFrames < treeFrames]).toEqual([true, true]);
});

test.each([
  [64, 2 ** 36 + 123456789],
  [41, 20000],
])('a frame of N = %i, far into the search, has the words that its twin finds', async (subcarriers, firstFrame) => {
  const maxParDb = 3.24 + 0.02 * (subcarriers - 30);
  const { job } = partOf(subcarriers, { maxParDb, maxPicrDb: -9.5 });
  const tally = { frames: 0, counters: new Float64Array(2) };
  const span = { seed: 1, firstFrame, frames: 1, uniforms: job.verifier.uniforms(tally, false) };
  const counted = async (batch) =>
    (await job.verifier.verify({ ...tally, counters: batch.slice(0, 2) }, flaggedItemsOf(job, batch).items)).counters;

  const twin = await counted(runTwin(job, span));
  expect(twin[1]).toBeGreaterThan(0);
  expect(await counted(await runKernels(batchCounters(job), job.gpu, { ...span, hardware: true }))).toEqual(twin);
});

test('a word of 64 bits is stored whole', () => {
  const tally = { frames: 1, skipped: 0, counters: new Float64Array(2), kept: [5n, 2n ** 64n - 1n] };
  const stored = JSON.parse(JSON.stringify(storeTally(tally)));
  expect(stored.kept).toEqual([5, '18446744073709551615']);
  expect(restoreTally(stored, partOf(64, {}))).toEqual(tally);
});

test('a search that was begun before there was a choice of method goes on in the order of the tree', async () => {
  const given = experiment(2, { subcarriers: 30 }, { maxParDb: 2.8 });
  const older = (result) => ({ ...result, experiment: { ...result.experiment, measure: given.measure } });
  const inTreeOrder = { ...given, measure: { ...given.measure, method: 'tree' } };
  const stop = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && stop.abort();
  const begun = await run(inTreeOrder, { backend: 'webgpu', signal: stop.signal, onProgress });
  expect(begun.complete).toBe(false);

  const [{ count, samples }] = (await run(given, { backend: 'webgpu', resume: older(begun) })).curves;
  expect([count, samples]).toEqual([(await run(given, { backend: 'webgpu' })).curves[0].count, 2 ** 30]);
  const shard = (result, index) => ({ ...result, shard: { index, count: 2 } });
  expect(() => merge([shard(older(begun), 1), shard({ ...begun, experiment: prepare(given).experiment }, 2)])).toThrow(
    /method is "tree" there, and "auto" here/,
  );
});
