import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.ts';

const clone = scratchFolder();

test('the steps of docs/extending.md give a block and a measure that work', { timeout: 400_000 }, () => {
  for (const name of readdirSync('.').filter((name) => !/^(\.|node_modules|dist)/.test(name)))
    cpSync(name, join(clone, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(clone, 'node_modules'));
  const shell = (line) => execSync(line, { cwd: clone, encoding: 'utf8', stdio: 'pipe' });

  const commands = [];
  const fences = readFileSync('docs/extending.md', 'utf8').matchAll(/^( *)```(\w+) (\S+)\n([^]*?)^ *```/gm);
  for (const [, indent, language, name, indented] of fences) {
    const [path, body] = [join(clone, name), indented.replaceAll(new RegExp(`^${indent}`, 'gm'), '')];
    mkdirSync(dirname(path), { recursive: true });
    if (language === 'sh') commands.push(...body.trim().split('\n'));
    else if (language !== 'diff') writeFileSync(path, body);
    else
      for (const [, old, added] of body.matchAll(/^-(.*)\n((?:\+.*\n)+)/gm)) {
        expect(readFileSync(path, 'utf8')).toContain(old);
        writeFileSync(path, readFileSync(path, 'utf8').replace(old, added.replace(/^\+/gm, '').trimEnd()));
      }
  }

  const [build, plain, limited] = commands;
  shell(build);
  const kurtosisOf = (line) => JSON.parse(shell(`${line} --json`)).curves[0].kurtosis;
  const { value, low, high } = kurtosisOf(plain);
  expect(Math.abs(value - (2 - 1 / 64))).toBeLessThan(high - low);
  const lowered = kurtosisOf(limited).value;
  expect(lowered).toBeLessThan(1.6);
  expect(kurtosisOf(`${limited} --backend cpu`).value).toBeCloseTo(lowered, 3);
});
