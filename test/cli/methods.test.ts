import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../src/theory/integers.ts';
import { npy, numbers } from '../support/recording-files.ts';
import { crestlab, scratchFolder } from '../support/command.ts';
import { SMALL_ALIST } from '../support/known-codewords.ts';

async function curvesOf(flags, file) {
  const input = JSON.stringify(file ?? {});
  const { stdout, stderr } = await crestlab(`ccdf - -n 16 --symbols 20 --backend cpu --json ${flags}`, { input });
  return { stderr, curves: JSON.parse(stdout).curves };
}
const methodsOf = ({ label, link }) => [label, ...link.reduction.map(({ type }) => type)];

test.concurrent.each([
  ['--reduction none,slm', [['Plain'], ['SLM', 'slm']]],
  ['--reduction slm,pts --side-by-side', [['Plain'], ['SLM', 'slm'], ['PTS', 'pts']]],
  ['--reduction slm+pts,none', [['SLM + PTS', 'slm', 'pts'], ['Plain']]],
  [
    '--reduction none,slm --candidates [2 4]',
    [['Plain'], ['SLM, candidates = 2', 'slm'], ['SLM, candidates = 4', 'slm']],
  ],
])('%s gives a curve for each method', async (flags, expected) => {
  expect((await curvesOf(flags)).curves.map(methodsOf)).toEqual(expected);
});

test.concurrent('a list of methods is a cascade, and says how to compare them instead', async () => {
  const { curves, stderr } = await curvesOf('--reduction slm,pts --candidates 2');
  expect(curves.map(methodsOf)).toEqual([['QPSK, N = 16, SLM + PTS', 'slm', 'pts']]);
  expect(curves[0].link.reduction[0].candidates).toBe(2);
  expect(stderr).toMatch(/one after the other.*--side-by-side/);
});

test.concurrent.each([
  ['--iterations 2 --scaling 1', { code: { type: 'turbo', iterations: 2 } }],
  [
    '--code nr-ldpc --rate 2/3 --algorithm sum-product',
    { code: { frameBits: 21, codedBits: 32, algorithm: 'sum-product' } },
  ],
  [
    '--ones 0.2 --scrambler gold --after-code',
    { source: { type: 'biased', ones: 0.2 }, scrambler: { afterCode: true } },
  ],
  [
    '--scrambler 802.11 --labelling 802.11 --interleaver 802.11',
    { scrambler: { type: '802.11' }, modulation: { labelling: '802.11' }, interleaver: { type: '802.11' } },
  ],
])('%s reaches its blocks', async (flags, link) => {
  expect((await curvesOf(flags)).curves[0].link).toMatchObject(link);
});

test.concurrent('an alist file is read into the experiment', async () => {
  const { stdout } = await crestlab('ccdf -n 16 --symbols 20 --backend cpu --json --alist-from - --iterations 3', {
    input: SMALL_ALIST,
  });
  expect(JSON.parse(stdout).curves[0].link.code).toMatchObject({ type: 'ldpc', alist: SMALL_ALIST, iterations: 3 });
});

test.concurrent('generators choose the convolutional code, and its warning reaches a user of --json', async () => {
  const { curves, stderr } = await curvesOf('--generators [171 133] --puncturing 111001');
  expect(curves[0].link.code).toMatchObject({ type: 'convolutional', generators: ['171', '133'] });
  expect(stderr).toMatch(/needlessly weak/);
});

test.concurrent.each([
  ['--reduction clipper --level-db 3', /^--reduction: "clipper" is unknown/],
  ['--reduction slm --level-db 3', /^--level-db: .* Add --reduction tone-reservation, ace or clip/],
  [
    '--input-backoff-db 3',
    /unknown to "none". Remove it, or choose the type "soft-limiter", "rapp", "saleh", "table", "memory-polynomial", /,
  ],
])('%s is refused for its first cause', async (flags, message) => {
  expect(await crestlab(`ccdf ${flags}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test.concurrent(
  "a file's methods go side by side with their sweeps, and a typed level replaces the file's",
  async () => {
    const reduction = [{ type: 'clip', levelDb: 5, filterPasses: 0 }, 'a-law'];
    const file = { link: { waveform: { oversampling: 1 }, reduction }, sweep: { 'reduction.1.compression': [2, 4] } };
    const { curves } = await curvesOf('--side-by-side --clipping-ratio 1.4', file);
    expect(curves.map(({ label }) => label)).toEqual([
      'Plain',
      'clip',
      'a-law, compression = 2',
      'a-law, compression = 4',
    ]);
    expect(curves[1].link.reduction).toEqual([{ type: 'clip', clippingRatio: 1.4, filterPasses: 0 }]);
  },
);

const folder = scratchFolder();

test.concurrent('arrays from files go to the curves that have their blocks, and into the result', async () => {
  const matrix = range(16).map((k) => range(12).map((n) => Number(k % 12 === n)));
  const sequences = range(2).map((u) => range(16).map((k) => (k % 3 < u ? -1 : 1)));
  const files = {
    matrix: ['P.npy', npy('<f8', '16, 12', numbers('f64', matrix.flat()))],
    sequences: ['S.csv', sequences.join('\r\n')],
    points: ['points.csv', '1\n-0.5+1j\n-0.5-1j\n0.1j\n'],
  };
  const flags = Object.entries(files).map(([option, [name, contents]]) => {
    writeFileSync(join(folder, name), contents);
    return `--${option}-from ${join(folder, name)}`;
  });
  const { curves } = await curvesOf(`--reduction none,slm,precoding ${flags.join(' ')}`);
  expect(curves.map(({ link }) => link.reduction)).toMatchObject([[], [{ sequences }], [{ matrix }]]);
  expect(curves[0].link.modulation.points).toEqual([1, [-0.5, 1], [-0.5, -1], [0, 0.1]]);
});

test("a file's points go only to the custom one of several modulations", async () => {
  const file = join(folder, 'pam.csv');
  writeFileSync(file, '-3\n-1\n3\n1\n');
  const { curves } = await curvesOf(`-m qpsk,custom --points-from ${file}`);
  expect(curves.map(({ link }) => link.modulation.points)).toEqual([undefined, [-3, -1, 3, 1]]);
});
