import { describe, expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { arrayInBinary, arrayInText } from '../../src/experiment/array-files.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { bytesOfBlob } from '../../src/recordings/recording.ts';
import { magnitude, meanPower, phasor, subtract } from '../../src/theory/complex.ts';
import { range } from '../../src/theory/integers.ts';
import { mat, npy, numbers } from '../support/recording-files.ts';

const FRAME = { seed: 1, index: 3 };
const waveform = { subcarriers: 8, cyclicPrefix: 2 };
const pair = ({ re, im }) => [re, im];
const dftMatrix = range(8).map((k) => range(8).map((n) => pair(phasor((-k * n) / 8))));
const distance = (a, b) => Math.max(...a.flat().map((x, i) => magnitude(subtract(x, b.flat()[i]))));

/** What a link sends, and what its receiver makes of that in fading. */
function behaviourOf(link) {
  const { samples, received } = buildLink({ waveform, channel: 'multipath', ...link })
    .constellations(1)
    .twin(FRAME, 0.1);
  return [...samples, ...received];
}

describe("a user's arrays imitate the built-in blocks", () => {
  const hadamard = range(8).map((k) =>
    range(8).map((n) => [1, 2, 4].reduce((sign, bit) => (k & n & bit ? -sign : sign), 1)),
  );
  const qam = buildLink({ modulation: '16qam' }).modulation.constellation.points.map(({ re, im }) => [3 * re, 3 * im]);
  const halves = [1, [0, 1], -1, [0, -1]].map((turn) => range(8).map((k) => (k < 4 ? 1 : turn)));

  test.each([
    [
      'a DFT matrix is SC-FDMA',
      { reduction: { type: 'precoding', matrix: dftMatrix } },
      { waveform: { ...waveform, type: 'sc-fdma' } },
    ],
    [
      "Sylvester's matrix is the Walsh–Hadamard transform",
      { reduction: { type: 'precoding', matrix: hadamard } },
      { reduction: 'precoding' },
    ],
    [
      'the points of 16-QAM, at any scale, are 16-QAM',
      { modulation: { type: 'custom', points: qam } },
      { modulation: '16qam' },
    ],
    [
      'sequences that turn half of the band are PTS',
      { reduction: { type: 'slm', sequences: halves } },
      { reduction: { type: 'pts', subblocks: 2 } },
    ],
  ])('%s', (_, own, builtIn) => {
    expect(distance(behaviourOf(own), behaviourOf(builtIn))).toBeLessThan(1e-9);
  });

  test('a linear phase in the weights delays the signal', () => {
    const weights = range(8).map((k) => pair(phasor(-(k - 4) / 32)));
    const [[plain], [delayed]] = [behaviourOf({}), behaviourOf({ weighting: { type: 'custom', weights } })];
    expect(distance([delayed], [[plain.at(-1), ...plain.slice(0, -1)]])).toBeLessThan(1e-12);
  });
});

const oblique = range(8).map((k) =>
  range(6).map((n) => [Math.cos(k * n + n), Number(k === n) + 0.3 * Math.sin(k * k + 3 * n)]),
);

test.each(['walsh-hadamard', 'dct', 'hartley', 'zadoff-chu', oblique])(
  'without noise, precoding by %j gives the points back',
  (given) => {
    const reduction = { type: 'precoding', [Array.isArray(given) ? 'matrix' : 'transform']: given };
    const { sent, received } = buildLink({ waveform, reduction, channel: 'multipath' })
      .constellations(1)
      .twin(FRAME, 1e-16);
    expect(distance(sent, received)).toBeLessThan(1e-5);
  },
);

test.each([
  [oblique.map((row) => row.slice(0, 4)), { code: { type: 'repetition', repetitions: 4 }, modulation: 'bpsk' }],
  [oblique, { modulation: { type: 'custom', points: [0, 1] } }],
])('the mean power over all words is 1 behind matrix %#', (matrix, link) => {
  const reduction = { type: 'precoding', matrix };
  const { taps, frames } = buildLink({ waveform: { subcarriers: 8 }, reduction, ...link }).enumerated();
  expect(meanPower(range(frames).flatMap((index) => taps.samples.twin({ seed: 1, index }).flat()))).toBeCloseTo(1, 9);
});

const spatial = { type: 'spatial', transmitters: 4, precoder: 'zf' };

test.each([
  [
    { reduction: { type: 'precoding', matrix: dftMatrix.map((row) => row.with(1, row[0])) } },
    /matrix: the matrix is singular.*rank 7/,
  ],
  [{ reduction: { type: 'precoding', matrix: dftMatrix.slice(2) } }, /matrix: the matrix is 6 × 8.*transpose it/],
  [{ reduction: { type: 'precoding', matrix: [[1, 2], [3]] } }, /matrix\[1\]: this row has 1 values/],
  [{ reduction: { type: 'precoding', matrix: [[1, 'x']] } }, /matrix\[0\]\[1\]: "x" is no value/],
  [{ reduction: ['slm', 'precoding'] }, /reduction\[1\].*Put it first/],
  [{ reduction: 'precoding', waveform: { subcarriers: 12 } }, /a power of 2, and there are 12/],
  [
    { reduction: { type: 'slm', sequences: range(8).map((k) => [1, k + 1]) } },
    /each of the 8 rows has 2 values. Transpose/,
  ],
  [{ reduction: { type: 'slm', sequences: [range(8)] } }, /sequences\[0\]\[0\]: 0 would lose/],
  [
    { reduction: { type: 'selection', wgsl: 'fn candidate(u: u32, k: u32) -> vec2f { return point(k); }' } },
    /no function "undo"/,
  ],
  [
    { modulation: { type: 'custom', points: [1, -1, [0, 1], [1, 0]] } },
    /points\[3\]: \[1, ?0\] is the point of label 0 too/,
  ],
  [{ modulation: { type: 'custom', points: [1, -1, 2] } }, /3 points take no whole number of bits.*2 and 4/],
  [
    { modulation: { type: 'custom', points: [1, [0, 1]] }, code: 'golay' },
    /words of PSK, and the modulation is your own/,
  ],
  [
    { modulation: { type: 'custom', points: [1, [0, 1]] }, reduction: { type: 'slm', sideInformation: 'blind' } },
    /"blind" relies on the symmetries/,
  ],
  [{ waveform: { subcarriers: 512, fftSize: 1536 } }, /Use at most 42\./, { type: 'scope', symbols: 43 }],
  [{ mimo: { type: 'spatial', transmitters: 16 } }, /8 layers on 16.*"mrt", "zf" or "rzf"/],
  [{ mimo: { ...spatial, layers: 5 } }, /layers: 5 are more than the 4 antennas/],
  [{ mimo: spatial, channel: 'awgn' }, /no precoder can tell 2 apart/],
  [{ mimo: 'spatial', channel: 'awgn' }, /no receiver can tell 2 layers apart/],
  [{ mimo: 'spatial', receiver: { antennas: 1, detector: 'zf' } }, /^link.receiver.antennas: 1 cannot force 2 layers/],
  [{ mimo: 'spatial', receiver: { estimation: 'ls' } }, /pilots that tell the layers apart/],
  [{ mimo: spatial, reduction: 'tone-reservation' }, /would undo link.mimo's precoder/],
  [{ mimo: spatial, reduction: { type: 'slm', joint: false } }, /joint: false would turn each antenna/],
  [{ mimo: spatial, reduction: { type: 'mu-law', expander: 'known' } }, /expander: a user hears the sum/],
  [{ receiver: { detector: 'zf' } }, /no layers to separate/],
  [{ mimo: spatial }, /the precoder's signal follows the channel/, { type: 'ccdf', method: 'splitting' }],
])('%j is refused with the reason', (link, message, measure = 'ber') => {
  expect(() => prepare({ link: { waveform, ...link }, measure })).toThrow(message);
});

describe('arrays from files', () => {
  const [matrix, points] = [
    { name: 'matrix', arrayShape: 'matrix' },
    { name: 'points', arrayShape: 'vector' },
  ];
  const expected = [
    [[1, 0.1], 2, 3],
    [4, [0, -5], 6],
  ];
  const binary = (name, bytes, option = matrix) => arrayInBinary(bytesOfBlob(name, new Blob([bytes])), option);
  const variable = {
    name: 'P',
    shape: [2, 3],
    parts: [
      [1, 4, 2, 0, 3, 6],
      [0.1, 0, 0, -5, 0, 0],
    ],
  };

  test.each([
    ['a.npy', npy('<c16', '2, 3', numbers('f64', [1, 0.1, 2, 0, 3, 0, 4, 0, 0, -5, 6, 0]))],
    ['a.npy', npy('<c16', '2, 3', numbers('f64', [1, 0.1, 4, 0, 2, 0, 0, -5, 3, 0, 6, 0]), true)],
    ['a.mat', mat([variable], { compressed: true })],
    [
      'a.mat',
      mat([
        { ...variable, parts: [range(6)] },
        { ...variable, name: 'matrix' },
      ]),
    ],
  ])('%s gives its rows, whatever its order', async (name, bytes) => {
    expect(await binary(name, bytes)).toEqual(expected);
  });

  test.each([
    [
      "NumPy's savetxt",
      ' (1.0e+00+1.0e-01j), (2.0e+00+0.0e+00j), (3.0+0.0j)\n (4.0+0.0j), (0.0e+00+-5.0e+00j), (6.0+0.0j)\n',
    ],
    ["MATLAB's writematrix", '1+0.1i,2+0i,3+0i\r\n4+0i,0-5i,6+0i\r\n'],
    ["MATLAB's display", '   1.0 + 0.1i   2.0 + 0.0i   3.0 + 0.0i\n   4.0 + 0.0i   0.0 - 5.0i   6.0 + 0.0i\n'],
    ['pandas', ',0,1,2\n0,(1+0.1j),(2+0j),(3+0j)\n1,(4+0j),-5j,(6+0j)\n'],
    ['a spreadsheet with decimal commas', '1+0,1i;2;3\n4;-5i;6\n'],
    ['JSON', JSON.stringify(expected)],
  ])('%s gives the same', (_, text) => {
    expect(arrayInText(text, matrix)).toEqual(expected);
  });

  test('points are one complex vector, or two real columns; and weights may be complex', () => {
    for (const text of ['I,Q\n1,1\n-1,1\n-1,0\n0,-2\n', '1+1j -1+1j -1 -2j', ',re,im\n0,1,1\n1,-1,1\n2,-1,0\n3,0,-2'])
      expect(arrayInText(text, points)).toEqual([[1, 1], [-1, 1], -1, [0, -2]]);
    expect(arrayInText('1+2j\n3-1j\n', { ...points, name: 'weights' })).toEqual([
      [1, 2],
      [3, -1],
    ]);
  });

  test("pandas's numbers for the columns are no data, over whole numbers too", () => {
    expect(arrayInText('0,1,2\n1,-1,1\n1,1,-1\n', matrix)).toEqual([
      [1, -1, 1],
      [1, 1, -1],
    ]);
    expect(arrayInText(',0\n0,-3\n1,3\n', points)).toEqual([-3, 3]);
    expect(arrayInText('0\n(1+1j)\n(-1-1j)\n', points)).toEqual([
      [1, 1],
      [-1, -1],
    ]);
    expect(arrayInText('0\n1\n', points)).toEqual([0, 1]);
  });

  test('a file that is ambiguous or damaged is refused with the cause', async () => {
    await expect(binary('a.mat', mat([variable, { ...variable, name: 'Q' }]))).rejects.toThrow(
      /the arrays P and Q.*under the name matrix/,
    );
    await expect(binary('a.npy', npy('<f8', '2, 3', numbers('f64', [1])))).rejects.toThrow(/ends before its array/);
    await expect(binary('a.npy', npy('<f8', '3, 3', numbers('f64', range(9))), points)).rejects.toThrow(
      /a.npy.*3 × 3. Save one vector/,
    );
    await expect(binary('a.npz', new Uint8Array(64))).rejects.toThrow(/an archive of arrays.*numpy.save/);
    expect(() => arrayInText('1+1x\n1+1j\n-1+1j\n', points)).toThrow(/line 1.*"1\+1x" is no finite number/);
    expect(() => arrayInText('1,2\n3,nan\n', matrix)).toThrow(/line 2.*"nan" is no finite number/);
  });
});
