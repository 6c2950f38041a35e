import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { slots } from '../../src/blocks/link.ts';
import { measures } from '../../src/measures/index.ts';
import { describeOptions, typed } from '../../src/options/describe.ts';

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

test('docs/options.md says what the blocks and measures say (`npx vitest run docs -u` rewrites it)', async () => {
  const page = [
    '# Options\n',
    'Made from the definitions of the blocks and measures. [Experiments](experiments.md) shows where they go.\n',
    ...Object.entries(slots).map(([slot, kinds]) => section(`link.${slot}`, kinds)),
    section('measure', measures),
  ].join('\n');
  const formatted = await format(page, { ...(await resolveConfig('README.md')), parser: 'markdown' });
  await expect(formatted).toMatchFileSnapshot('../../docs/options.md');
});
