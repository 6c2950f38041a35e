import { expect, test } from 'vitest';
import { threefryModule } from '../../src/blocks/random.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { THREEFRY } from '../support/known-answers.ts';
import { runKernels } from '../support/gpu.ts';

test.each(THREEFRY)(
  "Threefry in WGSL gives Random123's known answer for the counter $counter",
  async ({ counter, key, output }) => {
    // The seed is 0, but the compiler cannot know that, so the device does the work.
    const shader = `fn visit(row: u32, i: u32) {
    count(i, threefry(vec4u(${counter}) + batch.seed.x, vec4u(${key}) + batch.seed.y)[i]);
  }`.replace(/^ +/gm, '');
    const add = (program) =>
      program.each(
        'test',
        wgsl(shader, { count: program.count, threefry: threefryModule.get('threefry') }).get('visit'),
        1,
        4,
      );
    expect([...(await runKernels(4, add, { seed: 0 }))]).toEqual(output);
  },
);

test('a counter of the tally carries past 2^32', async () => {
  const shader = 'fn visit(row: u32, i: u32) { count(0u, 0xf0000001u); }';
  const add = (program) => program.each('test', wgsl(shader, { count: program.count }).get('visit'), 1, 100);
  expect([...(await runKernels(1, add, { frames: 7 }))]).toEqual([700 * 0xf0000001]);
});

test('a dispatch of more than 65,535 workgroups visits everything once', async () => {
  const shader = 'fn visit(row: u32, i: u32) { if (i == 999u) { count(row % 2u, 1u); } }';
  const add = (program) => program.each('test', wgsl(shader, { count: program.count }).get('visit'), 1, 1000);
  expect([...(await runKernels(2, add, { frames: 4301, hardware: true }))]).toEqual([2151, 2150]);
});

test('a kernel that does not compile fails the run', async () => {
  const add = (program) => program.each('test', wgsl('fn visit(row: u32, i: u32) { missing(); }').get('visit'), 1, 1);
  await expect(runKernels(1, add)).rejects.toThrow(/missing/);
});
