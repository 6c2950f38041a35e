import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { declarationsOf } from '../../src/gpu/declarations.ts';
import { Program } from '../../src/gpu/program.ts';
import { externsOf } from '../../src/gpu/signatures.ts';
import { BASELINE_GPU } from '../../src/gpu/target.ts';
import { f32, wgsl } from '../../src/gpu/wgsl.ts';
import { freeNames } from '../support/free-names.ts';

test('a free name is one that is neither declared, nor a member, nor part of WGSL', () => {
  expect(freeNames('fn f(row: u32) -> f32 { let x = input(row).y; return abs(x) * SCALE; }')).toEqual([
    'input',
    'SCALE',
  ]);
});

test('each shader declares as extern all that it takes from outside, and no more', () => {
  const sourceOf = (file) => readFileSync(`shaders/${file}`, 'utf8');
  const everywhere = ['batch', 'launch', ...declarationsOf(wgsl(sourceOf('common/prelude.wgsl'))).keys()];
  const files = readdirSync('shaders', { recursive: true }).filter((name) => name.endsWith('.wgsl'));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const used = freeNames(sourceOf(file).replace(/^(extern|enable) [^;]*;/gm, '')).filter(
      (name) => !everywhere.includes(name),
    );
    expect.soft([...externsOf(sourceOf(file)).keys()].sort(), file).toEqual(used.sort());
  }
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
  return program.kernels;
}

test('a signature is met through an alias, and whatever the parameters are called', () => {
  expect(linkWith(() => {})).toHaveLength(1);
});

test.each([
  [(given) => (given.GAIN = 2), 'takes const GAIN: f32, and is given const GAIN: u32.'],
  [(given) => delete given.GAIN, 'takes const GAIN: f32, and is not given it.'],
  [(given, program) => (given.table = program.wordTable([1])), 'and is given var table: array<u32>.'],
  [(given) => (given.table = given.pair), 'takes var table: array<vec2f>, and is given fn table(frame: u32) -> Pair.'],
  [(given) => (given.pair = wgsl(GIVER).get('real')), 'and is given fn pair(frame: u32) -> array<f32, 2>.'],
  [(given) => (given.pair = wgsl(GIVER).get('longer')), 'and is given fn pair(frame: u32, index: u32) -> Pair.'],
])('linking refuses an external that is not what the shader declares: %#', (change, message) => {
  expect(() => linkWith(change)).toThrow(message);
});
