import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const read = (file) => JSON.parse(readFileSync(file, 'utf8'));

test('a Slurm array, with one task killed and requeued, merges to the single run', async () => {
  const home = join(folder, `it's "my" $HOME 100%a`);
  mkdirSync(home);
  const [file, out] = [join(home, 'sweep one.json'), join(home, 'the result.json')];
  // Long enough, on this adapter, for a shard to be caught between two checkpoints.
  const trial = (await run({ measure: { type: 'ccdf', symbols: 3e5 } }, { plan: {} })).curves[0];
  const experiment = {
    title: "It's `text`",
    measure: { type: 'ccdf', symbols: Math.ceil((12 * trial.samples) / trial.seconds) },
  };
  writeFileSync(file, JSON.stringify(experiment));

  const command = ['unshare', '-nu', 'test/system/slurm.sh', folder, 'test/system/requeue.sh', file, out];
  const [program, ...args] =
    process.getuid() === 0 ? command : ['sudo', '-E', 'env', `PATH=${process.env.PATH}`, ...command];
  const job = execFileSync(program, args, { encoding: 'utf8', timeout: 240_000 });

  expect(job).toMatch(/JobState=COMPLETED[^]*Restarts=1[^]*TimeLimit=00:10:00[^]*Partition=other/);
  expect(read(`${out}.killed`).complete).toBe(false);
  expect(read(out).experiment.title).toBe(experiment.title);
  expect(read(out).curves[0].histogram).toEqual((await run(experiment, { plan: {} })).curves[0].histogram);
}, 300_000);
