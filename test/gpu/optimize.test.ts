import { expect, test } from 'vitest';
import { optimize } from '../../src/index.ts';
import { goodGeneratorSets, orderings, spectrumSum } from '../../src/theory/codes/search.ts';
import { freeDistance, isCatastrophic, makeTrellis } from '../../src/theory/codes/trellis.ts';

test.each([
  [2, 7, 10, true],
  [4, 5, 16, true],
  [8, 6, 36, false],
])(
  'rate 1/%i at constraint length %i has the tabled free distance %i',
  (outputs, constraintLength, distance, exhaustive) => {
    const found = goodGeneratorSets(outputs, constraintLength, 1);
    expect([found.sets[0].freeDistance, found.exhaustive]).toEqual([distance, exhaustive]);
    for (const set of found.sets.filter((_, i) => i % 97 === 0)) {
      const trellis = makeTrellis(set.generators);
      expect([freeDistance(trellis), isCatastrophic(trellis)]).toEqual([set.freeDistance, false]);
    }
  },
);

test("the spectrum of (5, 7) sums to its transfer function's D^5/(1 − 2D)², and (5, 7, 7, 7) has four orders", () => {
  expect(spectrumSum([5, 7], 3, 0.02) / (0.02 ** 5 / 0.96 ** 2)).toBeCloseTo(1, 6);
  expect(orderings([5, 7, 7, 7], 24)).toHaveLength(4);
});

test('a code with a repeated generator on one point is beaten by another order, and that is confirmed on a fresh seed', async () => {
  const link = {
    code: { type: 'convolutional', generators: ['15', '15', '13', '17'] },
    modulation: { type: 'qpsk', labelling: 'natural' },
    waveform: { subcarriers: 32, oversampling: 1 },
  };
  const measure = { type: 'compare', symbols: 4000, probability: 1e-2, frameErrors: 200, targetBer: 1e-2 };
  const { best, rounds } = await optimize({ link, measure }, { entrants: 2 });
  expect(best.gains.papr.low).toBeGreaterThan(1);
  expect(new Set(rounds.map(({ experiment }) => experiment.seed)).size).toBe(rounds.length);
  await expect(optimize({ link: { code: 'turbo' } })).rejects.toThrow(/^link\.code: .*not "turbo"/);
});
