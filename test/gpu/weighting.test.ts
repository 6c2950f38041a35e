import { expect, test, vi } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { run } from '../../src/index.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { device } from '../support/gpu.ts';
import { expectTwinDecisions } from '../support/receiver.ts';

// The largest and the mean PAPR in dB over every word of BPSK with odd parity, N = 8 at 6×, from an independent enumeration.
const EXACT = {
  bartlett: [6.461, 3.748],
  gaussian: [5.415, 3.036],
  shannon: [6.596, 3.913],
  'half-sine': [6.544, 3.997],
  'raised-cosine': [6.587, 3.656],
  chebyshev: [4.82, 3.36],
  trapezoid: [7.753, 4.485],
};

test('the seven weightings give the known PAPRs', async () => {
  const link = { code: 'parity', modulation: 'bpsk', waveform: { subcarriers: 8, oversampling: 6 } };
  const { curves } = await run({ link, measure: { method: 'exhaustive' }, sweep: { weighting: Object.keys(EXACT) } });
  Object.values(EXACT).forEach(([largestDb, meanDb], i) => {
    const { firstDb, stepDb, counts } = curves[i].histogram;
    expect(Math.abs(curves[i].largestDb - largestDb)).toBeLessThan(0.0056);
    expect(Math.abs(firstDb + (stepDb * sum(counts.map((count, bin) => count * bin))) / 64 - meanDb)).toBeLessThan(
      0.0056,
    );
  });
});

test('a sweep over the numbers of a weighting and a method compiles what one curve does', async () => {
  const compile = vi.spyOn((await device()).handle, 'createComputePipelineAsync');
  const experiment = (count) => ({
    link: {
      waveform: { subcarriers: 10, oversampling: 1 },
      weighting: 'gaussian',
      reduction: { type: 'clip', filterPasses: 0 },
    },
    measure: { symbols: 10 },
    sweep: { 'weighting.width': range(count).map((i) => 1 + i), 'reduction.levelDb': range(count) },
  });
  await run(experiment(1));
  const once = compile.mock.calls.length;
  await run(experiment(4));
  expect([once > 0, compile.mock.calls.length]).toEqual([true, once]);
});

test.each([
  { type: 'parity', dataBits: 40 },
  { type: 'product-parity', side: 6, frameBits: 72 },
  { type: 'product-parity', side: 3, frameBits: 27, decision: 'hard' },
])('%j decides as the twin does', async (code) => {
  await expectTwinDecisions(buildLink({ code, waveform: 'none' }), { frames: 20, parameter: 0.6 });
});

function decode(code, llrs) {
  const { code: built } = buildLink({ code, waveform: 'none' });
  return built
    .codec(true)
    .twin([new Uint8Array(built.dataBits)])
    .receive([Float64Array.from(llrs)])[0]
    .join('');
}

test("odd parity flips the least sure bit of a group that is even, which is Wagner's rule", () => {
  expect(decode({ type: 'parity', frameBits: 3 }, [2, 0.5, 3, 1])).toBe('010');
  expect(decode({ type: 'parity', frameBits: 3 }, [2, 0.5, 3, -1])).toBe('000');
});

test('product parity corrects any one error with hard decisions', () => {
  const code = { type: 'product-parity', side: 4, frameBits: 16, decision: 'hard' };
  for (const wrong of range(25))
    expect(
      decode(
        code,
        range(25).map((i) => (i === wrong ? -1 : 1)),
      ),
    ).toBe('0'.repeat(16));
});
