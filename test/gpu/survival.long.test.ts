import { d } from 'typegpu';
import { expect, test, vi } from 'vitest';
import { OutOfMemory } from '../../src/gpu/device.ts';
import { reading, wgsl } from '../../src/gpu/wgsl.ts';
import { analyze, merge, run } from '../../src/index.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { device, runKernels } from '../support/gpu.ts';

const link = { waveform: { subcarriers: 8 } };
const ccdf = { link, measure: { type: 'ccdf', symbols: 3e5 } };
const options = { backend: 'webgpu', plan: {} };
/** A result as a file holds it, without its times. */
const counted = ({ curves }) =>
  JSON.parse(JSON.stringify(curves.map((curve) => ({ ...curve, seconds: 0, setupSeconds: 0 }))));
const stored = (result) => JSON.parse(JSON.stringify(result));
const shardsOf = async (experiment, count) => {
  const shards = [];
  for (const i of range(count))
    shards.push(stored(await run(experiment, { ...options, shard: { index: i + 1, count } })));
  return shards;
};

const endless = { frameErrors: 1e9, maxFrames: 500 };
const MEASURES = {
  ccdf: { measure: { type: 'ccdf', symbols: 1001 } },
  importance: { measure: { type: 'ccdf', method: 'importance', symbols: 3000, probabilities: [1e-3] } },
  exhaustive: { measure: { type: 'ccdf', method: 'exhaustive' } },
  picr: { measure: { type: 'picr', symbols: 1001 } },
  ber: { measure: { type: 'ber', snrDb: [0, 3], ...endless } },
  autocorrelation: { measure: { type: 'autocorrelation', symbols: 1001 } },
  spectrum: { measure: { type: 'spectrum', symbols: 1001 } },
  compare: { measure: { type: 'compare', symbols: 1001, snrDb: [0, 3], aclr: false, ...endless } },
  tradeoff: { link: { ...link, reduction: 'mu-law' }, measure: { type: 'tradeoff', symbols: 1001, ...endless } },
  backoff: { link: { ...link, amplifier: 'rapp' }, measure: { type: 'backoff', symbols: 500, backoffsDb: [2, 6] } },
  scope: { measure: { type: 'scope' } },
  codebook: { measure: { type: 'codebook', maxParDb: 3.5, maxPicrDb: -12, surface: true, best: 5, list: true } },
};

test.each(Object.keys(MEASURES))(
  '%s: merged shards, and a run resumed after each batch, equal the single run',
  async (name) => {
    const experiment = { link, ...MEASURES[name] };
    const whole = counted(await run(experiment, options));
    expect(counted(merge((await shardsOf(experiment, 3)).reverse()))).toEqual(whole);

    let resume;
    do {
      const stop = new AbortController();
      const onProgress = ({ phase, fraction }) => phase === 'running' && fraction < 1 && stop.abort();
      resume = stored(await run(experiment, { ...options, resume, signal: stop.signal, onProgress }));
    } while (!resume.complete);
    expect(counted(resume)).toEqual(whole);
  },
);

test('each shard of a BER point stops at its share of the errors', async () => {
  const shards = await shardsOf({ link, measure: { type: 'ber', snrDb: 6, frameErrors: 400 } }, 4);
  for (const { curves } of shards)
    expect(curves[0].points[0].frameErrors).toSatisfy((count) => count >= 100 && count < 200);
  expect(merge(shards).curves[0].points[0].frameErrors).toBeGreaterThanOrEqual(400);
});

test('merge refuses what is doubled, missing, unfinished or of another experiment', async () => {
  const [a, b, c] = await shardsOf({ link, ...MEASURES.ccdf }, 3);
  expect(() => merge([a, b, b, c])).toThrow(/shard 2 is already in results\[1\]/);
  expect(() => merge([b])).toThrow(/1 and 3 are missing/);
  expect(() => merge([a, b, { ...c, complete: false }])).toThrow(/shard 3 is incomplete/);
  expect(() => merge([a, b, { ...c, experiment: { ...c.experiment, seed: 2 } }])).toThrow(
    /seed is 1 there, and 2 here/,
  );
  await expect(run({ link, ...MEASURES.ccdf }, { resume: a })).rejects.toThrow(/another experiment: shard/);
});

test('a tally goes on exactly past 2^32 frames and counts', async () => {
  const few = await run({ link, measure: { type: 'ccdf', symbols: 1 } }, options);
  const long = (symbols) => ({ link, measure: { type: 'ccdf', symbols } });
  const [start] = few.curves[0].tallies;
  const before = 2 ** 32 - 10;
  const resume = {
    ...few,
    curves: [
      {
        ...few.curves[0],
        tallies: [{ ...start, frames: before, counts: start.counts.map((count) => count * before) }],
      },
    ],
  };
  const [gpu, cpu] = await Promise.all(
    ['webgpu', 'cpu'].map((backend) => run(long(before + 1e5), { backend, resume })),
  );
  const { counts } = gpu.curves[0].histogram;
  expect(sum(counts)).toBe(before + 1e5);
  expect(Math.max(...counts)).toBeGreaterThan(2 ** 32);
  // The same frames were drawn: rounding may move a peak to the next bin, and no further.
  const under = (list, end) => sum(list.slice(0, end));
  const twin = cpu.curves[0].histogram.counts;
  expect(
    counts.filter((_, i) => under(counts, i) > under(twin, i + 1) || under(twin, i) > under(counts, i + 1)),
  ).toEqual([]);
});

test('a device destroyed in the middle of a batch is replaced, and the batch redone', async () => {
  const whole = counted(await run(ccdf, options));
  const first = await device();
  const submit = first.handle.queue.submit.bind(first.handle.queue);
  let submitted = 0;
  first.handle.queue.submit = (commands) => (submit(commands), ++submitted === 4 && first.handle.destroy());
  expect(counted(await run(ccdf, options))).toEqual(whole);
  expect(first.lost).toBeDefined();
});

test('a device destroyed in the middle of a recording is replaced, and the samples are read again', async () => {
  const samples = Float32Array.from({ length: 2 ** 19 }, (_, i) => Math.sin(1e-6 * i * i) * (1 + i / 2 ** 19));
  const analysed = async () => counted(await analyze(new File([samples], 'chirp.cf32'), {}, options));
  const whole = await analysed();
  const first = await device();
  const submit = first.handle.queue.submit.bind(first.handle.queue);
  let submitted = 0;
  first.handle.queue.submit = (commands) => (submit(commands), ++submitted === 3 && first.handle.destroy());
  expect(await analysed()).toEqual(whole);
  expect(first.lost).toBeDefined();
});

test('a span that is uploaded in pieces has one tally, in which every frame counts once', async () => {
  const storage = { role: 'scratch', transfer: 'upload', element: d.u32, length: 1 };
  const add = (program) => {
    const externals = { count: program.count, words: reading(storage) };
    const shader = 'fn visit(row: u32, column: u32) { count(batch.firstFrame.x + row - 100u, words[row]); }';
    program.each('count', wgsl(shader, externals).get('visit'), 1, 1);
  };
  const pieces = [];
  const source = async (first, frames) => {
    pieces.push(frames);
    return new Map([[storage, Uint32Array.from(range(frames), (i) => (first + i) ** 2)]]);
  };
  const tally = await runKernels(18, add, { firstFrame: 100, frames: 18, mostFrames: 4, source });
  expect([...tally]).toEqual(range(18).map((i) => (100 + i) ** 2));
  expect(pieces).toEqual([4, 4, 4, 4, 2]);
});

test('where memory runs out, fewer frames are held at once', async () => {
  const experiment = { link, measure: { type: 'ber', snrDb: 3, ...endless, maxFrames: 20_000 } };
  const whole = counted(await run(experiment, options));
  const gpu = await device();
  const [checked, createBuffer] = [gpu.checked.bind(gpu), gpu.handle.createBuffer.bind(gpu.handle)];
  let [largest, refusals] = [0, 0];
  gpu.handle.createBuffer = (request) => ((largest = Math.max(largest, request.size)), createBuffer(request));
  const shortage = vi.spyOn(gpu, 'checked').mockImplementation((record) => {
    largest = 0;
    const outcome = checked(record);
    return largest > 2 ** 16 ? (refusals++, Promise.reject(new OutOfMemory())) : outcome;
  });
  expect(counted(await run(experiment, options))).toEqual(whole);
  expect(refusals).toBeGreaterThan(0);
  shortage.mockRestore();
  delete gpu.handle.createBuffer;
});

test('any other error of the GPU fails the run', async () => {
  const { handle } = await device();
  const onProgress = ({ phase }) => {
    if (phase === 'running') handle.queue.submit = () => handle.createBuffer({ size: 4, usage: 0 });
  };
  await expect(run(ccdf, { ...options, onProgress })).rejects.toThrow(/The GPU reported an error/);
  delete handle.queue.submit;
});
