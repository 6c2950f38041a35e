import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { scratchFolder } from '../support/command.ts';
import { examplesOf, pages } from '../support/manual.ts';

// The script of CI runs the first two itself, and test/page the third. The rest need the benchmark's peers.
const ELSEWHERE = /^(npm ci|npm test|npm start|apt-get |(CRESTLAB_ADAPTER=\S+ )?npm run bench)/;
/** This one takes hours on a CPU, so it gets a Ctrl-C once it has written its checkpoint. */
const ENDLESS = /--symbols 1e10 --out (\S+)/;

const root = scratchFolder();

/** A user's project, with Crestlab installed, and an sbatch that takes any job. test/system has a real one. */
function projectFor(page) {
  const home = join(root, page.path.replace(/\W/g, '-'));
  mkdirSync(join(home, 'node_modules'), { recursive: true });
  symlinkSync(resolve('.'), join(home, 'node_modules/crestlab'));
  symlinkSync(resolve('examples'), join(home, 'examples'));
  const script = (name, line) => writeFileSync(join(home, name), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
  script('npx', `shift; exec node '${resolve('dist/node/cli.js')}' "$@"`);
  script('sbatch', 'echo 1');
  return home;
}

/** The command for an example, and its standard input. */
const COMMANDS = {
  sh: (code) => [code, ''],
  ts: (code) => ['node --input-type=module', code],
  python: (code) => [process.env.PYTHON ?? 'python3', code],
  jsonc: (code) => ['npx crestlab run - --out result.json', code],
  json: (code) => ['npx crestlab ccdf - --symbols 1000', `{ "link": { "reduction": [${code}] } }`],
};

async function follow({ language, code }, home) {
  const [command, input] = COMMANDS[language](code);
  const child = spawn('sh', ['-c', `exec ${command}`], {
    cwd: home,
    env: { ...process.env, PATH: `${home}:${process.env.PATH}` },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  child.stdin.on('error', () => {}).end(input);
  const closed = once(child, 'close');

  const checkpoint = ENDLESS.exec(code)?.[1];
  if (checkpoint) {
    const counted = () =>
      expect(JSON.parse(readFileSync(join(home, checkpoint), 'utf8')).curves[0].samples).toBeGreaterThan(0);
    await vi.waitFor(counted, { timeout: 120_000, interval: 250 }).finally(() => child.kill('SIGINT'));
  }
  expect((await closed)[0], output).toBe(checkpoint ? 130 : 0);
  for (const [, file] of code.matchAll(/(?:--(?:plots?|out|save-words) |save(?:fig)?\(")([^\s"]+)/g))
    expect(existsSync(join(home, file)), file).toBe(true);
}

const runnable = pages
  .map((page) => ({
    ...page,
    examples: examplesOf(page).filter(({ language, code }) => language !== 'matlab' && !ELSEWHERE.test(code)),
  }))
  .filter(({ examples }) => examples.length > 0);

describe.concurrent.each(runnable)('$path', (page) => {
  const home = projectFor(page);
  const cases = page.examples.map((example) => [example.code.split('\n')[0], example]);
  test.sequential.each(cases)('%s', { timeout: 400_000 }, (_, example) => follow(example, home));
});
