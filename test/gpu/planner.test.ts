import { expect, test, vi } from 'vitest';
import { planProgram } from '../../src/gpu/planner.ts';
import { Program } from '../../src/gpu/program.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { device } from '../support/gpu.ts';

// The default does ten thousand times the work of its alternative, so no load on the machine can change the winner.
const SHADER = `fn visit(row: u32, column: u32) {
  var x = row + column;
  for (var i = 0u; i < ROUNDS; i++) { x = x * x + 12345u; }
  if (x == 7u) { count(0u, 1u); }
}`;

async function plan(frames, remembered) {
  const gpu = await device();
  const describe = (wanted) => {
    const program = new Program(gpu.target, 1, wanted);
    const { rounds } = program.choose('work', [
      { name: 'slow', rounds: 10000 },
      { name: 'faulty', rounds: 0.5 },
      { name: 'quick', rounds: 1 },
    ]);
    program.each('test', wgsl(SHADER, { count: program.count, ROUNDS: rounds }).get('visit'), 1, 64);
    return program;
  };
  const store = { get: async () => remembered, set: vi.fn(async () => {}) };
  return { chosen: (await planProgram(gpu, { describe, frames, costPerFrame: 1e6, store })).plan, store };
}

test('a short job takes the default plan, with no trials', async () => {
  const { chosen, store } = await plan(100);
  expect(chosen).toEqual({ work: 'slow' });
  expect(store.set).not.toHaveBeenCalled();
});

test('a long job holds trials, which an alternative that does not compile loses, and the winner is remembered', async () => {
  const { chosen, store } = await plan(1e13);
  expect(chosen).toEqual({ work: 'quick' });
  expect(store.set).toHaveBeenCalledWith(expect.any(String), { work: 'quick' });
});

test('a remembered plan is used, unless it is no longer on offer', async () => {
  expect((await plan(100, { work: 'quick' })).chosen).toEqual({ work: 'quick' });
  expect((await plan(100, { work: 'gone' })).chosen).toEqual({ work: 'slow' });
});
