import { Command } from 'commander';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addExperimentFlags } from '../../src/cli/option-flags.ts';
import { ccdf } from '../../src/measures/ccdf/index.ts';
import { crestlab, scratchFolder } from '../support/command.ts';
import { throughPolynomial, tones } from '../support/signals.ts';

const folder = scratchFolder();

test('`fit-amplifier` writes a plot, and a model that `analyze` takes, on the twins as on a GPU', async () => {
  const [input, output, model, plot] = ['in.csv', 'out.csv', 'model.json', 'fit.svg'].map((name) => join(folder, name));
  writeFileSync(input, tones(600).join('\n'));
  writeFileSync(output, throughPolynomial(tones(600)).join('\n'));
  const shape = [
    '--orders',
    '3',
    '--taps',
    '2',
    '--cross',
    '{"orders":1,"taps":1,"lags":1,"leads":1}',
    '--backend',
    'cpu',
  ];
  const fit = JSON.parse(
    (await crestlab(['fit-amplifier', input, output, ...shape, '--json', '--out', model, '--plot', plot])).stdout,
  );
  expect(fit.testNmseDb).toBeLessThan(-100);
  expect(readFileSync(plot, 'utf8')).toMatch(/AM\/AM[^]*AM\/PM/);

  const curveOf = async (...words) =>
    JSON.parse((await crestlab(['analyze', ...words, '--backend', 'cpu', '--json'])).stdout).curves[0];
  const [modelled, measured] = await Promise.all([curveOf(input, '--amplifier-from', model), curveOf(output)]);
  expect(Math.abs(modelled.peakToAverageDb - measured.peakToAverageDb)).toBeLessThan(0.011);
  expect(modelled.amplifier.outputBackoffDb).toBeCloseTo(measured.peakToAverageDb, 3);
});

test.each([
  [
    '--front-end peak-cancellation --level-db 5 --taps 31',
    { frontEnd: [{ type: 'peak-cancellation', levelDb: 5, taps: 31 }] },
  ],
  ['--taps 3', { channel: { type: 'multipath', taps: 3 } }],
  [
    '--front-end filter --channel multipath --taps 3 --front-end-taps 9',
    { channel: { taps: 3 }, frontEnd: [{ taps: 9 }] },
  ],
  ['--reduction ace --iterations 2', { reduction: [{ type: 'ace', iterations: 2 }] }],
  ['--amplifier rapp --predistortion memory-polynomial --orders 3', { predistortion: { orders: 3 } }],
  ['--coefficients 1,0,[-0.1,0.02]', { amplifier: { type: 'memory-polynomial', coefficients: [1, 0, [-0.1, 0.02]] } }],
])('%s reaches the block that has such an option', (flags, link) => {
  const command = new Command();
  const experiment = addExperimentFlags(command, ccdf);
  command.parse(flags.split(' '), { from: 'user' });
  expect(experiment({}).link).toMatchObject(link);
});
