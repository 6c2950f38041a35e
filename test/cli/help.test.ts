import { expect, test } from 'vitest';
import { EXAMPLES } from '../../src/cli/help.ts';
import { textPlot } from '../../src/cli/text-plot.ts';
import { crestlab, node } from '../support/command.ts';

test("a command's help opens with two examples and its common flags", async () => {
  const commands = (await crestlab('--help')).stdout.match(/(?<=^ {2})[a-z][\w-]+/gm);
  expect(commands.filter((name) => name !== 'help').sort()).toEqual(Object.keys(EXAMPLES).sort());
  const { stdout } = await crestlab('ccdf --help');
  expect(stdout).toMatch(
    /Examples:\n( {2}crestlab ccdf .*\n){2}[^]*Common options:\n {2}--symbols[^]*--plot[^]*The measure:/,
  );
});

test('a one-point answer is one table, with one line about the adapter, also through a pipe', async () => {
  const words = 'dist/node/cli.js ber --code convolutional --waveform none --snr-db 0 --frame-errors 5 --quiet'.split(
    ' ',
  );
  const { stdout } = await node(words, { wrapper: ['sh', '-c', '"$@" 2>&1 | cat', 'sh'] });
  expect(stdout).toMatch(/^Backend webgpu: .*\nError rates/);
  expect(stdout.match(/┌/g)).toHaveLength(1);
  expect((await node([...words, '--details'])).stdout).toContain('Constraint length');
});

test('the plot in a terminal runs from corner to corner for a straight line', () => {
  const series = [{ label: 'A', curve: 0, x: [0, 10], y: [1, 1e-3] }];
  const figure = { title: '', x: { title: 'x', range: [0, 10] }, y: { title: 'y', log: true }, series };
  const rows = textPlot(figure, 50, false).split('\n').slice(1, 13);
  expect(rows[0]).toMatch(/^ +1 ┤[⠁-⣿]/);
  expect(rows[11]).toMatch(/^ +1e-3 ┤ {30,}[⠁-⣿]+$/);
  expect(rows[11]).toHaveLength(48);
});
