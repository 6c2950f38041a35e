import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { emptyTally } from '../../src/run/batches.ts';
import { costLeft } from '../../src/run/progress.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { hasTwin, linksFor } from '../support/links.ts';
import { bpskBer } from '../support/statistics.ts';

const ON_CPU = { backend: 'cpu' };
const N64 = { waveform: { subcarriers: 64 } };

test.each([
  ['a link of few words', { waveform: { subcarriers: 8 } }, 1e-9, 'exhaustive'],
  ['a shallow level', N64, 1e-3, 'monte-carlo'],
  ['the tail of plain OFDM', N64, 1e-8, 'importance'],
  ['the tail of OFDM with comb pilots', { waveform: { subcarriers: 64, pilotSpacing: 8 } }, 1e-8, 'splitting'],
  ['the tail of SLM', { ...N64, reduction: ['slm'] }, 1e-8, 'splitting'],
  ['the tail of a feedforward code', { ...N64, code: 'convolutional' }, 1e-8, 'splitting'],
  ['the tail of a recursive code', { ...N64, code: { type: 'turbo', frameBits: 40 } }, 1e-7, 'monte-carlo'],
])('for %s, "auto" takes the fitting method', (_, link, probability, method) => {
  const { measurement } = prepare({ link, measure: { method: 'auto', probabilities: [probability] } }).curves[0];
  expect(measurement.summarise(measurement.parts.map(emptyTally)).method).toBe(method);
  if (method === 'monte-carlo') expect(measurement.parts.at(-1).frames * probability).toBeGreaterThanOrEqual(10);
});

test.each([
  [{ method: 'splitting', statistic: 'sample' }, /measure\.method: "splitting" follows the peaks/],
  [{ precisionDb: 0.1, probabilities: [1e-12] }, /measure\.maxSymbols: 10G cannot reach 1e-12.*"auto"/],
])('%j is refused with the reason', (measure, message) => {
  expect(() => prepare({ link: N64, measure })).toThrow(message);
});

test('a frame of any link that splitting takes depends on its random inputs alone, and on the data', () => {
  const property = fc.property(linksFor({ type: 'ccdf', method: 'splitting' }, hasTwin), (given) => {
    const { link } = prepare({ link: given, measure: 'ccdf' }).curves[0];
    const rowsOf = ({ rows, length }, shift) =>
      range(rows).map((row) => new Uint8Array(length).map((_, i) => ((i + row + shift) ** 2 % 11) & 1));
    const sent = (index, shift) => {
      const inputs = Object.fromEntries(link.randomInputs.map((input) => [input.name, rowsOf(input, shift)]));
      return link.transmitter(1).twin({ seed: 1, index, inputs }).at.symbols();
    };
    expect(sent(1, 0)).toEqual(sent(2, 0));
    expect([1, 2, 3].map((shift) => sent(1, shift))).not.toEqual([1, 2, 3].map(() => sent(1, 0)));
  });
  fc.assert(property, { seed: 1, numRuns: 20, endOnFailure: true });
});

const BPSK = { modulation: 'bpsk', waveform: 'none', code: { type: 'none', frameBits: 256 } };

test("a BER run's work left is forecast from its first points, and is far under its bound", async () => {
  const experiment = { link: BPSK, measure: { type: 'ber', snrDb: [4, 5, 6, 7, 8], maxFrames: 1e9, frameErrors: 400 } };
  const { measurement } = prepare(experiment).curves[0];
  const { parts } = measurement;
  const { tallies } = (await run({ ...experiment, measure: { ...experiment.measure, snrDb: [4, 5, 6] } }, ON_CPU))
    .curves[0];
  const counted = tallies.map(({ frames, places, counts }, i) => {
    const { counters } = emptyTally(parts[i]);
    places.forEach((place, j) => (counters[place] = counts[j]));
    return { frames, counters };
  });
  const needed = sum([7, 8].map((db) => 400 / (1 - (1 - bpskBer(db)) ** 256)));
  const forecast = (costLeft(measurement, counted) / parts[0].job.costPerFrame) * parts[0].job.samplesPerFrame;
  expect(Math.abs(Math.log2(forecast / needed))).toBeLessThan(1);
});
