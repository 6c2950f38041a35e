import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crestlab, scratchFolder } from '../support/command.ts';

const folder = scratchFolder();

test('`generate` writes integers that do not clip, replaces no file unasked, and `analyze` reads them back', async () => {
  const file = join(folder, 'a signal.cs16');
  const line = ['generate', '-n', '64', '--symbols', '50', '--out', file];
  const scale = Number(/scaled by ([\d.]+)/.exec((await crestlab(line)).stderr)[1]);
  const written = readFileSync(file);
  expect(await crestlab([...line, '--seed', '2'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(readFileSync(file).equals(written)).toBe(true);

  const { stdout } = await crestlab(['analyze', file, '--symbol-length', '256', '--sample-rate-hz', '8e7', '--json']);
  const [curve] = JSON.parse(stdout).curves;
  expect(curve).toMatchObject({ samples: 12800, sampleRateHz: 8e7, fullScaleSamples: 0 });
  expect(curve.meanPowerDb).toBeCloseTo(20 * Math.log10(scale), 3);
  expect(curve.perSymbol.largestDb).toBeCloseTo(curve.peakToAverageDb, 1);
});

test('`generate --data` prints every tap', async () => {
  const { stdout } = await crestlab('generate -m bpsk -n 4 -L 1 --data 0001 --json');
  const { coded, points, samples } = JSON.parse(stdout);
  expect([coded, points.re]).toEqual(['0001', [1, 1, 1, -1]]);
  expect(samples.re[0]).toBeCloseTo(1, 5);
});

test('`analyze` guesses no format, and names a file that is missing', async () => {
  const file = join(folder, 'capture.dat');
  expect(await crestlab(['analyze', file])).toMatchObject({ code: 2, stderr: expect.stringContaining('is not found') });
  writeFileSync(file, new Uint8Array(1024));
  expect(await crestlab(['analyze', file])).toMatchObject({ code: 2, stderr: expect.stringContaining('--format') });
});
