import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { merge, run } from '../../src/index.ts';
import { warningsOf } from '../../src/report/warnings.ts';
import { recomputed } from '../../src/run/resume.ts';
import { range } from '../../src/theory/integers.ts';

// Crestlab 0.1.0 wrote these files.
const stored = (name) => JSON.parse(readFileSync(`test/fixtures/v1/${name}.json`, 'utf8'));
const twins = { backend: 'cpu' };

test('curves that 0.1.0 misread open as they were stored, each with the reason to run it again', () => {
  const result = stored('misread');
  const opened = recomputed(result);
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
  const merged = merge([old, { ...old, shard: sound.shard }]);
  expect(warningsOf(merged)).toHaveLength(5);
  expect(merged.curves[3].warnings).toEqual([expect.stringMatching(/constraint length to be 6/)]);
  for (const [i, { points }] of merged.curves.entries())
    expect(points[0].esn0Db).toBeCloseTo(old.curves[i].points[0].esn0Db, 12);
});

test('a CCDF of 0.1.0 over long frames keeps its levels, and gains sound intervals by running longer', async () => {
  const result = stored('long-frames');
  const opened = recomputed(result);
  expect(opened.curves[0].levels).toEqual(result.curves[0].levels);
  expect(warningsOf(opened)).toEqual([expect.stringMatching(/intervals may be too narrow/)]);

  const longer = (symbols) => ({ ...result.experiment, measure: { ...result.experiment.measure, symbols } });
  expect(warningsOf(await run(longer(1640), { ...twins, resume: result }))).toHaveLength(1);
  const experiment = longer(3200);
  const [resumed, fresh] = [await run(experiment, { ...twins, resume: result }), await run(experiment, twins)];
  expect([resumed.curves[0].histogram, warningsOf(resumed)]).toEqual([fresh.curves[0].histogram, []]);
  const width = ({ curves: [{ levels }] }) => levels[0].high - levels[0].low;
  expect(width(resumed)).toBeGreaterThan(width(opened));
});

test('a merge that does not say which frames it used, and ends between two checks, goes on past its shards', async () => {
  const experiment = {
    link: { waveform: 'none', code: { frameBits: 8 } },
    measure: { type: 'ber', snrDb: -5, frameErrors: 9, maxFrames: 1100 },
  };
  const shards = await Promise.all(
    range(9).map((i) => run(experiment, { ...twins, shard: { index: i + 1, count: 9 } })),
  );
  const merged = merge(shards);
  const silent = JSON.parse(JSON.stringify(merged, (key, value) => (key === 'skipped' ? undefined : value)));
  const [told, untold] = await Promise.all([merged, silent].map((resume) => run(experiment, { ...twins, resume })));
  expect(untold.curves[0].tallies).toEqual(told.curves[0].tallies);
});
