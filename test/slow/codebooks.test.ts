import { expect, test } from 'vitest';
import { COUNTS, LEAST_PARS } from '../support/known-codebooks.ts';
import { search } from '../support/search.ts';

test.each(COUNTS)('the counts of %i-PSK at N = %i and %i×', async (q, subcarriers, oversampling, cases) => {
  for (const [maxParDb, maxPicrDb, count] of cases)
    expect((await search(q, { subcarriers, oversampling }, { maxParDb, maxPicrDb })).count).toBe(count);
});

test.each(LEAST_PARS)(
  'the least PAR of %i-PSK at N = %i, at 4×, 8× and in continuous time',
  async (q, subcarriers, expected) => {
    for (const [i, oversampling] of [4, 8, 1024].entries()) {
      const { best } = await search(q, { subcarriers, oversampling }, { best: 1, maxParDb: 3.2 });
      expect(Math.abs(best[0].parDb - expected[i])).toBeLessThan(1e-5);
    }
  },
);
