import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { freeNames } from '../support/free-names.ts';

test('a free name is one that is neither declared, nor a member, nor part of WGSL', () => {
  expect(freeNames('fn f(row: u32) -> f32 { let x = input(row).y; return abs(x) * SCALE; }')).toEqual([
    'input',
    'SCALE',
  ]);
});

test("each shader's opening comment names all that it expects from outside", () => {
  const files = readdirSync('shaders', { recursive: true }).filter((name) => name.endsWith('.wgsl'));
  const unnamed = files.flatMap((file) => {
    const source = readFileSync(`shaders/${file}`, 'utf8');
    const named = new Set(/^(\/\/.*\n)*/.exec(source)[0].match(/\w+/g));
    return freeNames(source).flatMap((name) => (named.has(name) ? [] : `${file}: ${name}`));
  });
  expect(files.length).toBeGreaterThan(0);
  expect(unnamed).toEqual([]);
});
