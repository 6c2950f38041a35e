// `npm run studies:record [NAME…]`: runs studies in full with the built command, and keeps their verdicts in docs/studies/.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { studies } from './index.ts';
import { recordOf, recordText, withCounts, withPlaces, type StudyRecord } from './record.ts';
import type { Reproduction } from './reproduce.ts';

const [PAGE, FOLDER] = ['docs/studies/README.md', 'docs/studies/verdicts'];
const names = studies.map(({ name }) => name);
const pathOf = (name: string): string => `${FOLDER}/${name}.json`;

function stop(message: string, code: number): never {
  console.error(message);
  process.exit(code);
}

function runInFull(name: string): Reproduction {
  const { stdout, status } = spawnSync(process.execPath, ['dist/node/cli.js', 'reproduce', name, '--json'], {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const reproduction = stdout ? (JSON.parse(stdout) as Reproduction[]).at(0) : undefined;
  if (!reproduction?.complete) stop(`${name} did not finish, and its record is unchanged.`, status || 1);
  return reproduction;
}

async function rewrite(path: string, change: (page: string) => string): Promise<void> {
  const page = change(readFileSync(path, 'utf8'));
  writeFileSync(path, await format(page, { ...(await resolveConfig(path)), parser: 'markdown' }));
}

async function rewritePages(): Promise<void> {
  const paths = names.map(pathOf).filter((path) => existsSync(path));
  const records = paths.map((path) => JSON.parse(readFileSync(path, 'utf8')) as StudyRecord);
  await rewrite(PAGE, (page) => withCounts(page, records));
  for (const record of records) await rewrite(`docs/studies/${record.study}.md`, (page) => withPlaces(page, record));
}

const named = process.argv.slice(2);
for (const name of named)
  if (!names.includes(name)) stop(`"${name}" is not a study. Choose from ${names.join(', ')}.`, 2);

mkdirSync(FOLDER, { recursive: true });
for (const name of named.length > 0 ? named : names) {
  const reproduction = runInFull(name);
  writeFileSync(pathOf(name), recordText(recordOf(reproduction, new Date())));
  await rewritePages();
  const failed = reproduction.claims.filter((claim) => claim.failed);
  console.log(`${pathOf(name)}: ${reproduction.claims.length} claims, ${failed.length} failed`);
  for (const { where, what } of failed) console.log(`  ${where}: ${what}`);
  if (failed.length > 0) process.exitCode = 1;
}
