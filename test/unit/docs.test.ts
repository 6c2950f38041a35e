import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { slots } from '../../src/blocks/slots.ts';
import { sources } from '../../src/blocks/source/index.ts';
import { version } from '../../package.json';
import * as library from '../../src/index.ts';
import { measures } from '../../src/measures/index.ts';
import { describeOptions, typed } from '../../src/options/describe.ts';
import { compact } from '../../src/presentation/numbers.ts';
import { studies } from '../../src/studies/index.ts';
import pictures from '../../src/ui/gallery/pictures.json';
import { QUESTIONS } from '../../src/ui/gallery/questions.ts';
import gpu from '../../src/ui/performance/gpu-rates.json';
import peer from '../../src/ui/performance/peer-rates.json';
import { pages } from '../support/manual.ts';

function optionRow({ name, help, kind, choices, range, default: fallback }) {
  const values = choices?.map((choice) => `\`${choice}\``).join(', ') ?? range?.map(typed).join(' to ');
  return `| \`${name}\` | ${help} | ${values ?? (kind === 'flag' ? '`true`, `false`' : kind)} | ${typed(fallback)} |`;
}

function section(title, kinds) {
  const parts = [...new Set(kinds.map(({ options }) => options))].flatMap((options) => [
    ...kinds.filter((kind) => kind.options === options).map(({ type, help }) => `**\`${type}\`**: ${help}.\n`),
    ...(Object.keys(options).length > 0 ? ['| Option | Meaning | Values | Default |', '|-|-|-|-|'] : []),
    ...describeOptions(options).map(optionRow),
    '',
  ]);
  return [`## ${title}\n`, ...parts].join('\n');
}

test('docs/reference/options.md says what the blocks and measures say (`npx vitest run docs -u` rewrites it)', async () => {
  const page = [
    '# Options\n',
    'Made from the definitions of the blocks and measures. [Experiments](experiments.md) shows where they go.\n',
    ...Object.entries({ source: sources, ...slots }).map(([slot, kinds]) => section(`link.${slot}`, kinds)),
    section('measure', measures),
  ].join('\n');
  const formatted = await format(page, { ...(await resolveConfig('README.md')), parser: 'markdown' });
  await expect(formatted).toMatchFileSnapshot('../../docs/reference/options.md');
});

test('every link in the manual leads to a file, and to a heading in it', () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-');
  const links = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({ path, file, anchor })),
  );
  const broken = links.filter(({ path, file, anchor }) => {
    const target = file ? join(dirname(path), file) : path;
    const headings = pages.find((page) => page.path === target)?.text.match(/(?<=^#+ ).*/gm) ?? [];
    return !existsSync(target) || (anchor && !headings.map(anchorOf).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(50);
  expect(broken).toEqual([]);
});

test('the library exports what the manual lists, and no more', () => {
  const { text } = pages.find(({ path }) => path === 'docs/getting-started.md');
  const rows = text
    .slice(text.indexOf('| Export'), text.indexOf('## Adapters'))
    .match(/^\|[^|]*/gm)
    .join();
  expect(Object.keys(library).sort()).toEqual(rows.match(/(?<=`)\w+/g).sort());
});

const textOf = (path) => pages.find((page) => page.path === path).text;

test('the reference has a formula for every block', () => {
  const rows = textOf('docs/reference/blocks.md')
    .match(/^\|[^|]*/gm)
    .join();
  const types = Object.values(slots).flatMap((kinds) => kinds.map(({ type }) => type));
  expect(types.filter((type) => type !== 'none' && !rows.includes(`\`${type}\``))).toEqual([]);
});

test('every question of the gallery has its example, and it and every study a picture', () => {
  expect(QUESTIONS.filter(({ example }) => !existsSync(`examples/${example}.json`))).toEqual([]);
  const names = [...QUESTIONS.map(({ example }) => example), ...studies.map(({ name }) => name)];
  expect(names.filter((name) => !pictures[name]?.some(([, path]) => path.length > 0))).toEqual([]);
});

test("the stored rates that the page shows are the benchmark's, and the citation has the package's version", () => {
  for (const [size, rate] of Object.entries(peer.symbolsPerSecond)) {
    const row = new RegExp(`CCDF, QPSK, N = ${size} .*C with FFTW +\\| +(\\S+)`).exec(textOf('docs/performance.md'));
    expect(row[1]).toBe(compact(rate));
  }
  for (const [size, rate] of Object.entries(gpu.symbolsPerSecond)) {
    const row = new RegExp(`\`ccdf ${size}\` +\\| +(\\S+)`).exec(textOf('docs/performance.md'));
    expect(row[1]).toBe(compact(rate));
  }
  expect(readFileSync('CITATION.cff', 'utf8')).toContain(`\nversion: ${version}\n`);
});
