import { expect, test } from 'vitest';
import { turboEncodeOnGpu } from '../../src/blocks/coding/turbo/encoder-gpu.ts';
import { turboEncode } from '../../src/blocks/coding/turbo/turbo.ts';
import { buildLink } from '../../src/blocks/link.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { bitsFromWords } from '../../src/gpu/graph/bits.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { run } from '../../src/index.ts';
import { QPP_SIZES, qppPermutation } from '../../src/theory/codes/qpp.ts';
import { packBits, range, sum } from '../../src/theory/integers.ts';
import { runKernels } from '../support/gpu.ts';
import { TURBO_WORDS } from '../support/known-answers.ts';
import { expectTwinDecisions, trellisPlansOf } from '../support/receiver.ts';

const plain = (options) => ({ code: { type: 'turbo', ...options }, modulation: 'bpsk', waveform: 'none' });

test.each(TURBO_WORDS)('both encoders give the known codeword of %s', async (input, output) => {
  const bits = Uint8Array.from(input, Number);
  const code = { permutation: qppPermutation(bits.length), sent: 3 };
  expect(turboEncode(bits, code).join('')).toBe(output);

  const words = await runKernels(Math.ceil(output.length / 32), (program) => {
    const table = program.wordTable([...packBits(bits), 0, 0]);
    const word = wgsl('fn word(row: u32, index: u32) -> u32 { return table[index]; }', { table }).get('word');
    const coded = turboEncodeOnGpu(bitsFromWords(program, 'test', word, 1, bits.length), program, code);
    const visit = wgsl('fn visit(row: u32, i: u32) { count(i, coded(row, i)); }', { coded, count: program.count });
    program.each('test', visit.get('visit'), 1, Math.ceil(output.length / 32));
  });
  expect(
    [...words]
      .map((word) => word.toString(2).padStart(32, '0'))
      .join('')
      .slice(0, output.length),
  ).toBe(output);
});

test('each of the 188 interleavers is a permutation as the GPU reads it, and K = 6144 has the known checksum', async () => {
  expect(QPP_SIZES).toHaveLength(188);
  const places = QPP_SIZES.flatMap((size, i) =>
    qppPermutation(size).map((place) => place + sum(QPP_SIZES.slice(0, i))),
  );
  const hits = await runKernels(places.length, (program) => {
    const externals = { places: program.wordTable(places), count: program.count };
    program.each(
      'test',
      wgsl('fn visit(row: u32, i: u32) { count(places[i], 1u); }', externals).get('visit'),
      1,
      places.length,
    );
  });
  expect(hits.every((count) => count === 1)).toBe(true);
  expect(sum(qppPermutation(6144).map((place, i) => (i + 1) * place)) % 1000003).toBe(52744);
});

test("every plan of the decoder decides as the twin does, within a GPU's default limits", async () => {
  const link = buildLink(plain({ frameBits: 48, iterations: 2 }));
  const plans = trellisPlansOf(link);
  expect(plans).toHaveLength(4);
  for (const plan of plans) await expectTwinDecisions(link, { frames: 70, parameter: 3, plan, hardware: true });
});

test.each([
  plain({ frameBits: 37, permutation: 'random', puncturing: '1/2', algorithm: 'log-map', iterations: 3 }),
  {
    code: { type: 'turbo', frameBits: 48, iterations: 2 },
    modulation: { type: '64qam', llr: 'pragmatic' },
    waveform: { type: 'sc-fdma', subcarriers: 12, cyclicPrefix: 2 },
    reduction: 'mu-law',
    channel: 'multipath',
  },
])('%j decides as the twin does', async (link) => {
  await expectTwinDecisions(buildLink(link), { frames: 30, parameter: 2 });
});

test('one run gives the errors that separate runs with fewer iterations do', async () => {
  const measure = { type: 'ber', snrDb: 1, maxFrames: 200, frameErrors: 1e6 };
  const curveOf = async (iterations, more) =>
    (await run({ link: plain({ frameBits: 48, iterations }), measure: { ...measure, ...more } })).curves[0];
  const { iterations } = await curveOf(3, { perIteration: true });
  for (const i of range(3)) expect(iterations[i]).toEqual((await curveOf(i + 1)).points);
  expect(iterations[2][0].bitErrors).toBeLessThan(iterations[0][0].bitErrors);
});

test('an illegal LTE size names the nearest legal ones', () => {
  expect(() => prepare({ link: plain({ frameBits: 1000 }) })).toThrow(
    /^link\.code\.frameBits: the LTE interleaver has no size 1000\. The nearest are 992 and 1008/,
  );
  expect(() => prepare({ link: plain({ frameBits: 9000 }) })).toThrow(/The nearest is 6144/);
});
