import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { expectWithin } from '../support/statistics.ts';

const curveOf = async (link, measure, backend = 'webgpu') =>
  (await run({ link, measure: { type: 'autocorrelation', ...measure } }, { backend })).curves[0];
const NATURAL = { type: 'qpsk', labelling: 'natural' };
const continuous = (generators) => ({ type: 'convolutional', generators, termination: 'continuous' });

test("the lags and Λ are those of the twin's direct sums", async () => {
  const link = { code: { type: 'repetition', repetitions: 3 }, modulation: '16qam', waveform: { subcarriers: 21 } };
  const [gpu, cpu] = [await curveOf(link, { symbols: 50 }), await curveOf(link, { symbols: 50 }, 'cpu')];
  expect(gpu.lambda.meanDb).toBeCloseTo(cpu.lambda.meanDb, 3);
  expect(gpu.lags).toHaveLength(21);
  gpu.lags.forEach((lag, i) =>
    ['re', 'im', 'perSymbol'].forEach((key) => expect(lag[key]).toBeCloseTo(cpu.lags[i][key], 5)),
  );
});

// Λ's mean and σ at N = 256, and the exact |ρ|, from an independent float64 computation.
test('white QPSK has Λ = 12.97 ± 0.19 dB', async () => {
  const { lambda } = await curveOf({}, { symbols: 3000 });
  expectWithin(lambda.meanDb, lambda, 12.97, 0.013);
  expect(Math.abs(lambda.sigmaDb - 0.19)).toBeLessThan(0.005 + (4 * 0.19) / Math.sqrt(2 * 3000));
});

test.each([
  [{ code: continuous('5 7 7 7'), modulation: 'bpsk' }, [1, 0.5, 0.25, 0, 0, 0]],
  [{ code: continuous('5 7 7 7'), modulation: NATURAL }, [1, 0, 0.25, 0, 0.25, 0]],
  [{ code: continuous('1 3 5 7'), modulation: NATURAL }, [1, 0.353553391, 0.25, 0, 0, 0]],
  [{ code: { type: 'repetition', repetitions: 4 }, modulation: 'bpsk' }, [1, 0.75, 0.5, 0.25, 0, 0]],
])('%j has the exact |ρ| %j, and the estimate meets it', async (link, expected) => {
  const { exact, lags } = await curveOf(link, { symbols: 1000, lags: 5 });
  expect(exact.magnitude).toEqual(expected.map((value) => expect.closeTo(value, 8)));
  // A symbol's edges cut a few pairs out of the endless stream.
  lags.forEach((lag, i) => expectWithin(lag.magnitude, lag, expected[i], i / 256 + 1e-5));
});
