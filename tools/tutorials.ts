// `npm run docs:tutorials [PAGE…]`: runs the commands of the README and the tutorials, and keeps what they print and plot.
// A page's Python and commands run in a folder of its own. Where a block of `text` follows one, its output replaces that text.
import { execSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';

const FOLDER = 'docs/tutorials';
const EXAMPLE = /(```(?:python\n([^`]*)|sh\n((?:npm ci && )?npx crestlab [^`]*))```)(?:\n\n```text\n([^`]*)```)?/g;

/** Output that a page cuts short with an ellipsis keeps its number of lines. */
function cutLike(shown: string, output: string): string {
  const kept = shown.split('\n').indexOf('…');
  return kept < 0 ? output : [...output.split('\n').slice(0, kept), '…\n'].join('\n');
}

function rewrite(page: string): void {
  const home = mkdtempSync(join(tmpdir(), 'crestlab-'));
  symlinkSync(resolve('examples'), join(home, 'examples'));
  const outputOf = (script: string, input?: string): string =>
    execSync(`set -e\n${script}`, { cwd: home, encoding: 'utf8', input, stdio: ['pipe', 'pipe', 'inherit'] });
  const follow = (_: string, block: string, python?: string, commands?: string, shown?: string): string => {
    const output = commands
      ? outputOf(commands.replaceAll(/(npm ci && )?npx crestlab/g, `node '${resolve('dist/node/cli.js')}'`))
      : outputOf(process.env.PYTHON ?? 'python3', python);
    return shown === undefined ? block : `${block}\n\n\`\`\`text\n${cutLike(shown, output)}\`\`\``;
  };
  const text = readFileSync(page, 'utf8').replace(EXAMPLE, follow);
  writeFileSync(page, text);
  for (const [, picture] of text.matchAll(/!\[[^\]]*\]\(([^)]*\.svg)\)/g))
    copyFileSync(join(home, basename(picture)), join(dirname(page), picture));
  rmSync(home, { recursive: true });
}

const named = process.argv.slice(2);
const tutorials = readdirSync(FOLDER).filter((name) => name.endsWith('.md'));
for (const page of named.length > 0 ? named : ['README.md', ...tutorials.map((name) => join(FOLDER, name))])
  rewrite(page);
