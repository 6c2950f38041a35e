import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crestlab, scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
const samplesIn = (file) => (existsSync(file) && read(file).curves[0]?.samples) || 0;
const SMALL = 'ccdf -n 8 --symbols 1000 --backend cpu'.split(' ');

/** Starts a run, and kills it soon after its checkpoint has moved on. */
async function killAfterProgress(args, file, delay) {
  const before = samplesIn(file);
  const child = spawn(process.execPath, ['dist/node/cli.js', ...args], { stdio: 'ignore' });
  const closed = once(child, 'close');
  await expect.poll(() => samplesIn(file), { timeout: 60_000, interval: 20 }).toBeGreaterThan(before);
  setTimeout(() => child.kill('SIGKILL'), delay);
  await closed;
}

test('after SIGKILL, a search and its file of words resume to what an unbroken run gives', async () => {
  const search = (name) => [
    ...'search -m bpsk -n 23 --max-par-db 3.3 --best 3 --backend cpu --resume'.split(' '),
    ...['--out', join(folder, `${name}.json`), '--save-words', join(folder, `${name}-words.json`)],
  ];
  const [broken, unbroken] = ['broken', 'unbroken'].map((name) => join(folder, `${name}.json`));
  const whole = crestlab(search('unbroken'));
  await killAfterProgress(search('broken'), broken, 200);
  expect(read(broken).complete).toBe(false);
  expect((await crestlab(search('broken'))).code).toBe(0);
  await whole;
  expect(read(broken).curves[0].tallies).toEqual(read(unbroken).curves[0].tallies);
  const words = read(join(folder, 'broken-words.json'));
  expect(words).toEqual(read(join(folder, 'unbroken-words.json')));
  expect(words.words).toHaveLength(read(broken).curves[0].count);
});

test('Ctrl-C writes what was counted, marked incomplete', async () => {
  const out = join(folder, 'stopped.json');
  let timer;
  const onStderr = (_, child) =>
    (timer ??= setInterval(() => samplesIn(out) && (clearInterval(timer), child.kill('SIGINT')), 50));
  const { code, stdout } = await crestlab([...SMALL, '--symbols', '1e12', '--out', out], { onStderr });
  expect([code, read(out).complete]).toEqual([130, false]);
  expect(stdout).toContain(samplesIn(out).toLocaleString('en'));
});

test('a result is replaced only when asked, and never by another experiment', async () => {
  const out = join(folder, 'kept.json');
  await crestlab([...SMALL, '--out', out]);
  const text = readFileSync(out, 'utf8');
  expect((await crestlab([...SMALL, '--out', out])).stderr).toMatch(/exists.*--force.*--resume/);
  expect((await crestlab([...SMALL, '--seed', '2', '--out', out, '--resume'])).stderr).toMatch(
    /seed is 1 there, and 2 here/,
  );
  expect(readFileSync(out, 'utf8')).toBe(text);
  await crestlab([...SMALL, '--seed', '2', '--out', out, '--force']);
  expect(read(out).experiment.seed).toBe(2);
  expect(await crestlab([...SMALL, '--out', join(folder, 'no', 'such.json')])).toMatchObject({ code: 2, stdout: '' });
});

test('a checkpoint that does not fit stops the run, prints the count, and leaves the last good one', async () => {
  const tight = join(folder, 'tight');
  mkdirSync(tight);
  const out = join(tight, 'result.json');
  // The limit on a file's size, in blocks of 512 bytes, has room for the first checkpoint alone.
  const wrapper = ['sh', '-c', 'ulimit -f 8; exec "$@"', 'sh'];
  const { code, stdout, stderr } = await crestlab([...SMALL, '--symbols', '1e12', '--out', out], { wrapper });
  expect(code).toBe(1);
  expect(stderr).toMatch(/result\.json" could not be written: file too large\. Make room/);
  expect(stdout).toMatch(/Incomplete[^]*N = 8/);
  expect([read(out).complete, readdirSync(tight)]).toEqual([false, ['result.json']]);
  rmSync(tight, { recursive: true });
});

test('merge prints what the single run prints, and names a missing shard', async () => {
  const weights = join(folder, 'weights.csv');
  writeFileSync(weights, Buffer.from('\ufeffWeight\r\n0,5;1;1;1;1;1;1;0,5\r\n', 'utf16le'));
  const job = [...SMALL, '--weights-from', weights, '--csv'];
  const files = [1, 2].map((i) => join(folder, `shard-${i}.json`));
  await Promise.all(files.map((file, i) => crestlab([...job, '--shard', `${i + 1}/2`, '--out', file])));
  const [merged, single] = await Promise.all([crestlab(['merge', ...files, '--csv']), crestlab(job)]);
  expect(merged).toMatchObject({ code: 0, stdout: single.stdout });
  expect((await crestlab(['merge', files[0]])).stderr).toMatch(/Of 2 shards, 2 is missing/);
});

test('submit --dry-run prints the script, and writes nothing', async () => {
  const out = join(folder, 'dry.json');
  const { stdout } = await crestlab([
    'submit',
    'examples/ccdf-sweep.json',
    '--shards',
    '4',
    '--out',
    out,
    '--dry-run',
    '-p',
    'gpu',
    '--time=1:00',
  ]);
  expect(stdout).toMatch(/^#!\/bin\/sh[^]*--resume[^]*-p gpu --time=1:00 --array=1-4[^]*afterok/);
  expect(readdirSync(folder).filter((name) => name.startsWith('dry'))).toEqual([]);
});
