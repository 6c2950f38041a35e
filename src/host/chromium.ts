import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, delimiter, dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { cacheFolder } from './cache.ts';

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'microsoft-edge'];
/** Where distributions keep the program itself; the command on the path is often a script. */
const INSTALLED = [
  '/opt/google/chrome/chrome',
  '/usr/lib/chromium/chromium',
  '/usr/lib/chromium-browser/chromium-browser',
  '/usr/lib64/chromium-browser/chromium-browser',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
export const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';

/** Chrome and its kin on this machine. */
function installedChromiums(): string[] {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const onPath = folders.flatMap((folder) => COMMANDS.map((command) => join(folder, command)));
  return [...INSTALLED, ...onPath].filter((path) => existsSync(path)).map((path) => realpathSync(path));
}

function packageArchives(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const folders = createRequire(import.meta.url).resolve.paths('@sparticuz/chromium') ?? [];
  return folders.map((folder) => join(folder, '@sparticuz/chromium/bin')).find((folder) => existsSync(folder));
}

/** The Chromium in `@sparticuz/chromium`, if that is installed. It is unpacked once, with its libraries in `lib`. */
function packagedChromium(): string | undefined {
  const archives = packageArchives();
  if (!archives) return undefined;
  const { version } = JSON.parse(readFileSync(join(archives, '../package.json'), 'utf8')) as { version: string };
  const folder = cacheFolder(`chromium-${version}`);
  if (!existsSync(folder)) {
    mkdirSync(dirname(folder), { recursive: true });
    const staging = mkdtempSync(join(dirname(folder), `${basename(folder)}-`));
    const inflate = (name: string): Buffer => brotliDecompressSync(readFileSync(join(archives, `${name}.br`)));
    try {
      writeFileSync(join(staging, 'chromium'), inflate('chromium'), { mode: 0o755 });
      for (const name of ['swiftshader', 'al2023', 'fonts']) {
        execFileSync('tar', ['-x', '--no-same-owner', '-C', staging], { input: inflate(`${name}.tar`) });
      }
      // The package's own font settings name fixed folders. Without a font, Chromium shows nothing.
      writeFileSync(join(staging, 'fonts.conf'), '<fontconfig><dir prefix="relative">fonts</dir></fontconfig>');
      if (!existsSync(folder)) renameSync(staging, folder);
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }
  }
  return join(folder, 'chromium');
}

/** The path of a Chromium that has SwiftShader beside it, which on Linux not all have. `CHROME_PATH` overrides the search. */
export function findChromium(): string | undefined {
  const usable = (path: string): boolean =>
    process.platform !== 'linux' || existsSync(join(dirname(path), SWIFTSHADER_MANIFEST));
  const { CHROME_PATH } = process.env;
  if (CHROME_PATH) return [CHROME_PATH].find(usable);
  return installedChromiums().find(usable) ?? packagedChromium();
}
