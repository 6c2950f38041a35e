import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { modulations } from '../../src/blocks/modulation/index.ts';
import { meanPower, peakPower, toDb } from '../../src/theory/complex.ts';
import { countOnes, range } from '../../src/theory/integers.ts';

const pointsOf = (type, labelling) => buildLink({ modulation: { type, labelling } }).modulation.constellation.points;

// No labelling of a cross is a Gray code; standard-codes.test.ts has their Gray penalties.
test.each(modulations.map(({ type }) => type).filter((type) => !['32qam', '128qam', 'custom'].includes(type)))(
  '%s has unit power, and its Gray neighbours differ in one bit',
  (type) => {
    const points = pointsOf(type, 'gray');
    expect(meanPower(points)).toBeCloseTo(1, 12);
    expect(meanPower(pointsOf(type, 'natural'))).toBeCloseTo(1, 12);
    const size = points.length;
    const ofPsk = 2 * Math.sin(Math.PI / size);
    const ofQam = Math.sqrt(type.startsWith('offset') ? 12 / (size ** 2 - 1) : 6 / (size - 1));
    const spacing = type.endsWith('qam') ? ofQam : ofPsk;
    const isNear = (a, b, factor) => (a.re - b.re) ** 2 + (a.im - b.im) ** 2 < (factor * spacing) ** 2;
    const neighbours = points.flatMap((a, i) =>
      range(i)
        .filter((j) => isNear(a, points[j], 1.001))
        .map((j) => [i, j]),
    );
    expect(neighbours.length).toBeGreaterThanOrEqual(size / 2);
    expect(neighbours.filter(([i, j]) => isNear(points[i], points[j], 0.999) || countOnes(i ^ j) !== 1)).toEqual([]);
  },
);

test('natural QPSK is j^(2·b0 + b1) (Sandoval 2019)', () => {
  expect(pointsOf('qpsk', 'natural').map(({ re, im }) => [re, im])).toEqual([
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ]);
});

test('Gray 16-QAM is (x0(2 − x1) + j·x2(2 − x3))/√10 with x = 1 − 2b', () => {
  pointsOf('16qam', 'gray').forEach(({ re, im }, label) => {
    const [x0, x1, x2, x3] = [8, 4, 2, 1].map((bit) => (label & bit ? -1 : 1));
    expect([re * Math.sqrt(10), im * Math.sqrt(10)]).toEqual([
      expect.closeTo(x0 * (2 - x1)),
      expect.closeTo(x2 * (2 - x3)),
    ]);
  });
});

test.each([
  ['0000', 6.02],
  ['0001', 2.32],
  ['0011', 3.73],
])('BPSK word %s has a PAR of %f dB at 4× (Sathananthan and Tellambura 2002, Table I)', (word, db) => {
  const { modulation, waveform } = buildLink({ modulation: 'bpsk', waveform: { subcarriers: 4 } });
  const [signal] = waveform.twin(modulation.twin([Uint8Array.from(word)]).output).output;
  expect(toDb(peakPower(signal) / meanPower(signal))).toBeCloseTo(db, 2);
});

test.each([
  [{ subcarriers: 4 }, [-2, -1, 0, 1]],
  [{ subcarriers: 4, dcNull: true }, [-2, -1, 1, 2]],
  [{ subcarriers: 5, order: 'fft' }, [0, 1, 2, -2, -1]],
])('the data of %o lies on the frequencies %o', (waveform, frequencies) => {
  expect(buildLink({ waveform }).waveform.grid.frequencies).toEqual(frequencies);
});
