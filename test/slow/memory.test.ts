import { expect, test } from 'vitest';
import { node } from '../support/command.ts';

const PROGRAM = `
import { run } from './dist/node/index.js';
const ccdf = (symbols, seed, subcarriers) => run({ seed, link: { waveform: { subcarriers } }, measure: { type: 'ccdf', symbols } }, { plan: {} });
const megabytes = async () => {
  for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(resolve, 50, gc()));
  return process.memoryUsage().rss / 2 ** 20;
};
const readings = [];
for (const symbols of [1e6, 1e7]) await ccdf(symbols, 1, 16), readings.push(await megabytes());
for (const runs of [100, 500]) {
  for (let seed = 0; seed < runs; seed++) await ccdf(100, seed, 8 << seed % 2);
  readings.push(await megabytes());
}
console.log(JSON.stringify(readings));`;

test('memory stays flat over ten times the symbols, and over 500 experiments', async () => {
  const { stdout } = await node(['--expose-gc', '--input-type=module', '-e', PROGRAM]);
  const [usual, tenfold, warm, many] = JSON.parse(stdout);
  expect(tenfold - usual).toBeLessThan(30);
  expect(many - warm).toBeLessThan(30);
});
