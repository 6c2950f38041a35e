import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { merge, run } from '../../src/index.ts';
import { warningsOf } from '../../src/report/warnings.ts';
import { revived } from '../../src/run/resume.ts';

// Crestlab 0.1.0 wrote these files.
const stored = (name) => JSON.parse(readFileSync(`test/fixtures/v1/${name}.json`, 'utf8'));
const twins = { backend: 'cpu' };

test('curves that 0.1.0 misread open as they were stored, each with the reason to run it again', () => {
  const result = stored('misread');
  const opened = revived(result);
  expect(opened.curves.slice(1)).toEqual(result.curves.slice(1));
  expect(opened.curves[0].points).toEqual(result.curves[0].points);
  expect(warningsOf(opened)).toEqual([
    'Warning for "Matrix": Crestlab 0.1.0 punctured other bits than "101,110" means. Run it again.',
    'Warning for "Order": Crestlab 0.1.0 punctured other bits than "3/4" means. Run it again.',
    'Warning for "Filled": Crestlab 0.1.0 took the constraint length to be 6. Run it again.',
    'Warning for "Pilots": Crestlab 0.1.0 rotated the pilots with the data. Run it again.',
    expect.stringMatching(/^Warning for "Power": Crestlab 0.1.0 misjudged the transmit power by 1.\d\d dB/),
  ]);
});

test('going on from them keeps the counts of a sound curve, and starts the others anew', async () => {
  const result = stored('misread');
  const experiment = { ...result.experiment, measure: { ...result.experiment.measure, maxFrames: 12 } };
  const [resumed, fresh] = [await run(experiment, { ...twins, resume: result }), await run(experiment, twins)];
  expect(resumed.curves.map(({ points }) => points)).toEqual(fresh.curves.map(({ points }) => points));
  expect(resumed.curves[0].seconds).toBeGreaterThan(result.curves[0].seconds);
  expect(warningsOf(resumed)).toEqual([]);
});

test('a misread shard is not merged with sound ones', async () => {
  const old = { ...stored('misread'), shard: { index: 1, count: 2 } };
  const sound = await run(old.experiment, { ...twins, shard: { index: 2, count: 2 } });
  expect(() => merge([old, sound])).toThrow(/^results\[0\]: Crestlab 0.1.0 punctured .* Run this shard again/);
  expect(warningsOf(merge([old, { ...old, shard: sound.shard }]))).toHaveLength(5);
});

test('a CCDF of 0.1.0 over long frames keeps its levels, and gains sound intervals by running longer', async () => {
  const result = stored('long-frames');
  const opened = revived(result);
  expect(opened.curves[0].levels).toEqual(result.curves[0].levels);
  expect(warningsOf(opened)).toEqual([expect.stringMatching(/intervals may be too narrow/)]);

  const experiment = { ...result.experiment, measure: { ...result.experiment.measure, symbols: 3200 } };
  const [resumed, fresh] = [await run(experiment, { ...twins, resume: result }), await run(experiment, twins)];
  expect([resumed.curves[0].histogram, warningsOf(resumed)]).toEqual([fresh.curves[0].histogram, []]);
  const width = ({ curves: [{ levels }] }) => levels[0].high - levels[0].low;
  expect(width(resumed)).toBeGreaterThan(width(opened));
});
