import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { stdWgsl } from 'wesl/core';
import { externsOf } from '../../src/gpu/linker/signatures.ts';
import { declarationsOf, spelled } from '../../src/gpu/linker/syntax.ts';
import { Program } from '../../src/gpu/program.ts';
import { scheduleOf } from '../../src/gpu/scheduler/schedule.ts';
import { BASELINE_GPU } from '../../src/gpu/target.ts';
import { f32, wgsl } from '../../src/gpu/wgsl.ts';

/** The names that a source uses and does not declare, those of WGSL aside. */
function freeNames(source) {
  const declarations = declarationsOf(source);
  const names = (piece) => (piece.parts ? [piece.unroll?.flag, ...piece.parts.flat().flatMap(names)] : [piece.name]);
  const used = new Set([...declarations.values()].flatMap(({ pieces }) => pieces.flatMap(names)));
  return [...used].filter((name) => name && !declarations.has(name) && (externsOf(source).has(name) || !stdWgsl(name)));
}

test('a free name is one that is neither a member, nor part of WGSL, nor declared where it is used', () => {
  const source = `fn f(row: u32) -> f32 { let gain = gain(row).y; { let SCALE = 1.0; } return abs(gain) * SCALE; }`;
  expect(freeNames(source)).toEqual(['gain', 'SCALE']);
});

test('each shader declares as extern all that it takes from outside, and no more', () => {
  const sourceOf = (file) => readFileSync(`shaders/${file}`, 'utf8');
  const everywhere = ['batch', 'launch', ...declarationsOf(sourceOf('common/prelude.wgsl')).keys()];
  const files = readdirSync('shaders', { recursive: true }).filter((name) => name.endsWith('.wgsl'));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const source = sourceOf(file);
    const inSignatures = (name) =>
      new RegExp(`^extern fn .*\\b${name}\\b`, 'm').test(source.replace(/^extern fn \w+/gm, 'extern fn '));
    const used = freeNames(source).filter((name) => !everywhere.includes(name));
    const declared = [...externsOf(source)].filter(
      ([name, { kind }]) => kind !== 'alias' || used.includes(name) || !inSignatures(name),
    );
    expect.soft(declared.map(([name]) => name).sort(), file).toEqual(used.sort());
  }
});

function written(body, externals, hidesCounts = false) {
  const { pieces } = declarationsOf(`fn f() { ${body} }`).get('f');
  return spelled(pieces, { externals, rename: (name) => name, keepsRolled: () => hidesCounts })
    .slice(9, -2)
    .trim();
}

test('nested @unroll loops are written out, with the counter as a constant', () => {
  const body = '@unroll for (var i = 1u; i < N; i++) {@unroll for (var j = 0u; j < 1u; j++) { f(i, j); }} g();';
  const inner = '{ const j = 0u; f(i, j); }';
  expect(written(body, { N: 3 })).toBe(`{ const i = 1u;${inner}}{ const i = 2u;${inner}} g();`);
});

test('a flag chooses between writing a loop out and keeping it, and the count of a kept loop can be hidden', () => {
  const body = '@unroll(FLAG) for (var i = 0u; i < N; i++) { f(i); }';
  expect(written(body, { N: 1, FLAG: true })).toBe('{ const i = 0u; f(i); }');
  expect(written(body, { N: 1, FLAG: false })).toBe('for (var i = 0u; i < N; i++) { f(i); }');
  expect(written(body, { N: 1 }, true)).toBe('for (var i = 0u; i < N + (batch.frames >> 31u); i++) { f(i); }');
});

test('a variable with no value is given its zero', () => {
  expect(written('var sums: array<vec2f, N>;', {})).toBe('var sums: array<vec2f, N> = array<vec2f, N>();');
});

const TAKER = `// Takes things.
extern const GAIN: f32;
extern var table: array<vec2f>;
extern fn pair(row: u32) -> array<vec2f, 2>;

fn visit(row: u32, column: u32) {
  _ = pair(row)[0] * table[column] * GAIN;
}`;

const GIVER = `alias Pair = array<vec2f, 1u + 1u>;
fn right(frame: u32) -> Pair { return Pair(); }
fn real(frame: u32) -> array<f32, 2> { return array(0.0, 0.0); }
fn longer(frame: u32, index: u32) -> Pair { return Pair(); }`;

function linkWith(change) {
  const program = new Program(BASELINE_GPU, 1);
  const externals = { GAIN: f32(2), table: program.complexTable([{ re: 1, im: 0 }]), pair: wgsl(GIVER).get('right') };
  change(externals, program);
  program.each('test', wgsl(TAKER, externals).get('visit'), 1, 1);
  return scheduleOf(program).kernels;
}

test('a signature is met through an alias, and whatever the parameters are called', () => {
  expect(linkWith(() => {})).toHaveLength(1);
});

test.each([
  [(given) => (given.GAIN = 2), 'takes const GAIN: f32, and is given const GAIN: u32.'],
  [(given) => delete given.GAIN, 'takes const GAIN: f32, and is not given it.'],
  [(given, program) => (given.table = program.wordTable([1])), 'and is given var table: array<u32>.'],
  [(given) => (given.table = given.pair), 'takes var table: array<vec2f>, and is given fn table(u32) -> array<vec2f>.'],
  [(given) => (given.pair = wgsl(GIVER).get('real')), 'and is given fn pair(u32) -> array<f32>.'],
  [(given) => (given.pair = wgsl(GIVER).get('longer')), 'and is given fn pair(u32, u32) -> array<vec2f>.'],
])('linking refuses an external that is not what the shader declares: %#', (change, message) => {
  expect(() => linkWith(change)).toThrow(message);
});
