import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, preview } from 'vite';
import { expect, test } from 'vitest';
import { launch, open } from '../support/browser.ts';
import { scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const shell = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `import { run } from 'crestlab';
const { environment, curves } = await run({ link: { waveform: { subcarriers: 8 } }, measure: { type: 'ccdf', symbols: 500 } });
console.log(environment.backend, curves[0].samples);`;
const TYPED = `${PROGRAM}
export const db: number = curves[0].levels[0].db;
// @ts-expect-error There is no such modulation.
await run({ link: { modulation: '17qam' } });`;

const SOURCES = {
  'a tarball': () =>
    join(
      folder,
      JSON.parse(shell('.', 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder))[0].filename,
    ),
  'a git URL'() {
    const clone = join(folder, 'clone');
    cpSync('.', clone, { recursive: true, filter: (path) => !/^(\.git|node_modules|dist)$/.test(path) });
    shell(clone, 'git', 'init');
    shell(clone, 'git', 'add', '--all');
    shell(clone, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.org', 'commit', '--message=All');
    return `git+${pathToFileURL(clone)}`;
  },
};

test.each(Object.keys(SOURCES))(
  'installed from %s, the command, the page and the library work',
  async (name) => {
    const home = join(folder, name);
    mkdirSync(home);
    writeFileSync(join(home, 'package.json'), '{ "type": "module" }');
    shell(home, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', SOURCES[name]());
    const command = join(home, 'node_modules/.bin/crestlab');
    expect(JSON.parse(shell(home, command, 'ccdf', '-n', '8', '--symbols', '500', '--json')).environment.backend).toBe(
      'webgpu',
    );
    expect(readFileSync(join(home, 'node_modules/crestlab/dist/experiment.schema.json'), 'utf8')).toContain(
      'subcarriers',
    );

    writeFileSync(join(home, 'main.js'), PROGRAM);
    writeFileSync(join(home, 'typed.ts'), TYPED);
    writeFileSync(
      join(home, 'index.html'),
      '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
    );
    expect(shell(home, process.execPath, 'main.js')).toBe('webgpu 500\n');
    shell(
      home,
      resolve('node_modules/.bin/tsc'),
      ...'--noEmit --strict --skipLibCheck --module nodenext --target es2022 typed.ts'.split(' '),
    );

    const app = { root: home, configFile: false, logLevel: 'error' };
    await build(app);
    const [site, browser] = await Promise.all([preview({ ...app, preview: { host: '127.0.0.1', port: 0 } }), launch()]);
    const server = spawn(command, ['serve', '--port', '0']);
    try {
      const served = await open(browser, /http\S+/.exec(String(await once(server.stdout, 'data')))[0]);
      await served.page.getByRole('rowheader', { name: 'N = 64' }).waitFor();
      expect(served.errors).toEqual([]);
      await served.page.close();

      const page = await browser.newPage();
      const [message] = await Promise.all([
        page.waitForEvent('console', (line) => line.type() === 'log'),
        page.goto(site.resolvedUrls.local[0]),
      ]);
      expect(message.text()).toBe('webgpu 500');
    } finally {
      server.kill();
      await Promise.all([browser.close(), site.close()]);
    }
  },
  400_000,
);
