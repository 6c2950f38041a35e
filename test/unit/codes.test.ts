import { describe, expect, test } from 'vitest';
import { viterbi } from '../../src/blocks/coding/convolutional/viterbi.ts';
import { buildLink } from '../../src/blocks/link.ts';
import { twinGaussians } from '../../src/blocks/random.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { convolve, makeTrellis } from '../../src/theory/codes/trellis.ts';
import { meanPower } from '../../src/theory/complex.ts';
import { bitsOf, range, sum } from '../../src/theory/integers.ts';

const convolutional = (generators, options) => ({ type: 'convolutional', generators, ...options });
const block = (name, options) => ({ type: 'linear-block', name, ...options });
const factsOf = (code) => buildLink({ code }).code.facts();

test("the registers 000 to 111 of [1 3 7 3] give the outputs of Sandoval 2019's Table III", () => {
  const outputs = range(8).map((register) =>
    convolve(makeTrellis([1, 3, 7, 3]), bitsOf(register, 3).reverse()).join(''),
  );
  expect(outputs.join(' ')).toBe('0000 1111 0111 1000 0010 1101 0101 1010');
});

test('a single 1 brings out the generators (133, 171), highest bit first', () => {
  const output = convolve(makeTrellis([0o133, 0o171]), Uint8Array.from('0000001000000'));
  expect([0, 1].map((j) => parseInt(output.filter((_, i) => i % 2 === j).join(''), 2))).toEqual([0o133, 0o171]);
});

test.each([
  ['none', 10],
  ['2/3', 6],
  ['3/4', 5],
  ['5/6', 4],
])("802.11's code with the puncturing %s has the free distance %i", (puncturing, freeDistance) => {
  expect(factsOf(convolutional('133 171', { puncturing }))).toMatchObject({ freeDistance, catastrophic: false });
});

test.each(['7 7 7 7', '6 5', '11 17'])('(%s), whose generators share a factor, is catastrophic', (generators) => {
  expect(factsOf(convolutional(generators)).catastrophic).toBe(true);
});

test('the trellis of (133, 171) has 128 edges of 2 symbols a bit, and a tail costs 6 bits of a symbol', () => {
  expect(factsOf(convolutional([133, 171]))).toMatchObject({ complexity: 256, dataBits: 250, codedBits: 512 });
});

describe.each([
  { generators: [0o133, 0o171] },
  { generators: [5, 7] },
  { generators: [0o133, 0o171], pattern: [1, 1, 1, 0, 0, 1] },
])('the twin of Viterbi for %o', ({ generators, pattern }) => {
  const trellis = makeTrellis(generators, pattern);
  const memory = trellis.constraintLength - 1;
  const encode = (bits, tail) =>
    convolve(trellis, Uint8Array.of(...Array(memory).fill(0), ...bits, ...Array(tail).fill(0)));
  const noise = (index, count) => twinGaussians({ seed: 3, index }, 'noise', 0, count).map(({ re }) => re);
  const likeliest = (llrs, length, tail) => {
    const costs = range(2 ** length).map((word) =>
      sum(Array.from(encode(bitsOf(word, length), tail), (bit, i) => bit * llrs[i])),
    );
    return bitsOf(costs.indexOf(Math.min(...costs)), length);
  };
  const decoding = { trellis, words: 1, knownStart: true, lead: 0, dataBits: 9 };

  test.each([memory, 0])('is maximum likelihood by brute force, with a tail of %i', (tail) => {
    for (const index of range(15)) {
      const llrs = noise(index, 30);
      expect(viterbi(llrs, { ...decoding, wordSteps: 9 + tail, knownEnd: tail > 0 })).toEqual(likeliest(llrs, 9, tail));
    }
  });

  test('takes each bit, when truncated, from the likeliest sequence up to 3 steps after it', () => {
    for (const index of range(5)) {
      const llrs = noise(index, 30);
      const expected = range(9).map((t) => likeliest(llrs, Math.min(t + 4, 9), 0)[t]);
      expect([...viterbi(llrs, { ...decoding, wordSteps: 9, knownEnd: false, depth: 3 })]).toEqual(expected);
    }
  });
});

test.each([
  ['hamming-7-4', 3],
  ['Hamming(15,11)', 3],
  ['golay', 7],
  ['bch-15-7', 5],
  ['bch-31-16', 7],
  ['bch-63-10', 27],
])('%s has the minimum distance %i', (name, minimumDistance) => {
  expect(factsOf(block(name))).toMatchObject({ minimumDistance, designedDistance: minimumDistance });
});

test('RS(7, 3) has the weights of a maximum-distance code: 147, 147 and 217 words of 5, 6 and 7 symbols', () => {
  const { encode } = buildLink({ code: block('rs-7-3') }).code.steady;
  const counts = Array(8).fill(0);
  for (const message of range(512))
    counts[
      encode(bitsOf(message, 9))
        .join('')
        .match(/.../g)
        .filter((s) => s !== '000').length
    ]++;
  expect(counts).toEqual([1, 0, 0, 0, 0, 147, 147, 217]);
});

test.each([
  [block('golay', { frameBits: 12, decision: 'hard' }), 3],
  [block('bch-63-51', { frameBits: 51 }), 2],
  [
    {
      type: 'linear-block',
      matrix: [[1, 1, 0, 1, 0, 0, 0], '0110100', '0011010', '0001101'],
      frameBits: 4,
      decision: 'hard',
    },
    1,
  ],
])('%j corrects %i errors', (code, errors) => {
  const codec = buildLink({ code }).code.codec(true);
  for (const trial of range(60)) {
    const message = new Uint8Array(code.frameBits).map((_, i) => (trial * (i + 3)) % 5 < 2);
    const { output, receive } = codec.twin([message]);
    const llrs = Float64Array.from(output[0], (bit) => 1 - 2 * bit);
    for (const i of range(errors)) llrs[(trial + i * (1 + (trial % 7))) % llrs.length] *= -1;
    expect(receive([llrs])).toEqual([message]);
  }
});

test('a block interleaver writes rows and reads columns', () => {
  const { interleaver } = buildLink({
    code: { type: 'none', frameBits: 7 },
    interleaver: { type: 'block', columns: 3 },
  });
  expect([...interleaver.twin([Uint8Array.from(range(7))]).output[0]]).toEqual([0, 3, 6, 1, 4, 2, 5]);
});

test('repeated bits that pick only the corners of natural 16-QAM are still sent at unit power', () => {
  const link = buildLink({
    code: { type: 'repetition', repetitions: 4 },
    modulation: { type: '16qam', labelling: 'natural' },
  });
  expect(meanPower(link.samples.twin({ seed: 5, index: 0 })[0])).toBeCloseTo(1, 9);
});

test.each([
  [{ code: convolutional(['133', '181']) }, /^link.code.generators\[1\]: "181" is not octal/],
  [{ code: convolutional('1133 171') }, /"1133" makes a constraint length above 9/],
  [{ code: convolutional('5 7 7', { puncturing: '3/4' }) }, /"3\/4" is for two generators/],
  [{ code: convolutional('5 7', { puncturing: '1001' }) }, /"1001" makes a rate of 1 or more/],
  [
    { code: convolutional('5 7', { puncturing: '3/4', termination: 'continuous', frameBits: 100 }) },
    /frameBits: 100 .* 99 and 102/,
  ],
  [{ code: 'convolutional', waveform: { subcarriers: 4 } }, /^link.code.frameBits: a symbol of 8 bits has no room/],
  [{ code: { type: 'repetition', repetitions: 64, frameBits: 5e5 } }, /^link.code.frameBits: 500000 makes a frame of/],
  [
    { code: block('golay', { frameBits: 100 }) },
    /^link.code.frameBits: 100 is not whole blocks of 12 bits. The nearest are 96 and 108/,
  ],
  [{ code: block('bch-15-6') }, /has k = 6. The nearest are 5 and 7/],
  [{ code: block('rs-63-21') }, /^link.code: RS\(63, 21\).* too large .* k ≤ 16/],
  [{ code: { type: 'linear-block', matrix: ['110', '011', '101'] } }, /^link.code.matrix: some rows/],
])('%j is refused for BER, with the reason', (link, message) => {
  expect(() => prepare({ link, measure: 'ber' })).toThrow(message);
});

test('a code too large to decode still serves the CCDF, and a CCDF needs a waveform', () => {
  expect(prepare({ link: { code: block('rs-63-21') } }).curves).toHaveLength(1);
  expect(() => prepare({ link: { waveform: 'none' } })).toThrow(/needs a waveform/);
});
