// Whatever the scheduler fuses, stores or cancels, a graph gives the values that it describes.

import { describe, expect, test } from 'vitest';
import { regrouped } from '../../src/gpu/graph/axes.ts';
import { rowPowers } from '../../src/gpu/graph/powers.ts';
import { forwardTransform, inverseTransform } from '../../src/gpu/graph/transforms.ts';
import { computed, gathered, NO_ORIGIN, pointwise, snapshot } from '../../src/gpu/graph/values.ts';
import { Program } from '../../src/gpu/program.ts';
import { scheduleOf } from '../../src/gpu/scheduler/schedule.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { range } from '../../src/theory/integers.ts';
import { BASELINE_GPU, expectRowsClose, readRows } from '../support/gpu.ts';

const SHADER = `// Maps for the tests.
extern fn input(row: u32, index: u32) -> vec2f;
extern fn other(row: u32, index: u32) -> vec2f;
extern fn streams(frame: u32, antenna: u32, index: u32) -> vec2f;
@reread extern fn whole(row: u32, index: u32) -> vec2f;

fn ramp(row: u32, index: u32) -> vec2f { return vec2f(f32(index + 1u), f32(row)); }
fn plus(row: u32, index: u32) -> vec2f { return input(row, index) + other(row, index); }
fn digits(symbol: u32, antenna: u32, index: u32) -> vec2f { return vec2f(f32(100u * symbol + 10u * antenna + index), 0.0); }
fn swapped(frame: u32, antenna: u32, index: u32) -> vec2f { return streams(frame, 1u - antenna, index); }
fn total(row: u32, index: u32) -> vec2f {
  var sum = vec2f();
  for (var i = 0u; i < 4u; i++) { sum += whole(row, i); }
  return sum;
}`;

const ramp = (length = 4) => computed({ index: length }, wgsl(SHADER).get('ramp'));
const plus = (input, other) => pointwise(input, [SHADER, 'plus'], { other });
const total = (whole) => computed(whole.axes, wgsl(SHADER, { whole }).get('total'));
const realParts = async (make, options) => (await readRows(make, options)).map((row) => row.map(({ re }) => re));

function kernelsOf(make) {
  const program = new Program(BASELINE_GPU, 1);
  snapshot(program, make(program));
  return scheduleOf(program).kernels.map(({ name }) => name);
}

describe('a shader that indexes by axes', () => {
  const digits = () => computed({ symbol: 2, antenna: 2, index: 2 }, wgsl(SHADER).get('digits'));

  test('counts its first axis through the batch', async () => {
    const rows = await realParts(digits, { frames: 2 });
    expect(rows.map(([, second]) => second)).toEqual([1, 11, 101, 111, 201, 211, 301, 311]);
  });

  test('or has the frame apart', async () => {
    const streams = computed({ antenna: 2, index: 1 }, wgsl(SHADER).get('ramp'));
    const rows = await readRows(() => computed(streams.axes, wgsl(SHADER, { streams }).get('swapped')), { frames: 2 });
    expect(rows.map(([{ im: row }]) => row)).toEqual([1, 0, 3, 2]);
  });

  test('is refused a signal with other axes', () => {
    const reader = () => computed({ antenna: 2, index: 2 }, wgsl(SHADER, { streams: digits() }).get('swapped'));
    expect(() => kernelsOf(reader)).toThrow(
      'indexes streams by [frame][antenna], and the signal has [symbol][antenna].',
    );
    expect(() => regrouped(digits(), { symbol: 3 })).toThrow('4 rows do not make {"symbol":3}.');
  });
});

test('light maps fuse, and a map with a loop gets a buffer once it has two readers', async () => {
  expect(kernelsOf(() => plus(plus(ramp(), ramp()), ramp()))).toHaveLength(1);
  const twice = () => {
    const heavy = total(ramp());
    return plus(heavy, heavy);
  };
  expect(kernelsOf(twice)).toEqual(['total', 'store']);
  expect(await realParts(twice)).toEqual([[20, 20, 20, 20]]);
});

test('a sum of more buffers than a kernel can bind is cut into few kernels', async () => {
  const sum = (program) =>
    range(20)
      .map(() => snapshot(program, ramp()).values)
      .reduce(plus);
  expect(kernelsOf(sum)).toHaveLength(20 + 4);
  expect(await realParts(sum)).toEqual([[20, 40, 60, 80]]);
});

describe('in a loop', () => {
  /** Three times over, each element of a state gains the state's total and a constant 10. */
  function iterated(program) {
    const state = snapshot(program, ramp());
    const [varying, constant] = [total(state.values), total(ramp())];
    // The total has a buffer before the loop, which the loop must not go on using.
    snapshot(program, varying);
    program.repeat(3, () => program.drain(plus(plus(state.values, varying), constant), state.sink));
    return plus(state.values, varying);
  }

  test('a buffer is made again once its source has been written', async () => {
    let state = [1, 2, 3, 4];
    const sum = () => state.reduce((a, b) => a + b);
    for (let round = 0; round < 3; round++) state = state.map((value) => value + sum() + 10);
    expect(await realParts(iterated)).toEqual([state.map((value) => value + sum())]);
  });

  test('a transform that stays the same is there for all that is made before the loop', async () => {
    const made = (program) => {
      const samples = inverseTransform(ramp(), 4);
      const state = snapshot(program, ramp());
      program.repeat(2, () => {
        rowPowers(program, samples);
        program.drain(plus(state.values, total(samples)), state.sink);
      });
      return state.values;
    };
    // The samples of a row add up to 4 times its tone at DC.
    expectRowsClose(await readRows(made), [[9, 10, 11, 12].map((re) => ({ re, im: 0 }))], 1e-5);
  });

  test('a buffer whose source stays as it is, is made once', () => {
    // One for the constant. The state's total is made before the loop, in each round, and after it.
    expect(kernelsOf(iterated).filter((name) => name === 'total')).toHaveLength(1 + 1 + 3 + 1);
  });
});

describe('a transform', () => {
  const tones = { frequencies: [-2, -1, 1, 2] };

  test('cancels its inverse, and then gives what the two would have', async () => {
    const picked = (program, samples) => forwardTransform(program, samples, { frequencies: [2, 0, -1], scale: 0.25 });
    const cancelled = (program) => picked(program, inverseTransform(ramp(), 8, tones));
    const computedBoth = (program) => picked(program, snapshot(program, inverseTransform(ramp(), 8, tones)).values);
    expect(kernelsOf(cancelled)).toEqual(['store']);
    expect(await realParts(cancelled)).toEqual([[8, 0, 4]]);
    expectRowsClose(await readRows(computedBoth), await readRows(cancelled), 1e-5);
  });

  test('runs once for two readers, and finds the powers on its way', () => {
    const withPowers = (program) => {
      rowPowers(program, inverseTransform(input, 8, tones));
      return inverseTransform(input, 8, tones);
    };
    const input = ramp();
    expect(kernelsOf(withPowers)).toEqual(['fft', 'store']);
  });
});

test.each([[[2, 3, NO_ORIGIN, 0, 1]], [[NO_ORIGIN, 0, 1, NO_ORIGIN]], [[3, 1, NO_ORIGIN, 0, 0, 2]]])(
  'elements are gathered from %j',
  async (origins) => {
    expect(await realParts((program) => gathered(program, ramp(), origins, 'index'))).toEqual([
      origins.map((origin) => origin + 1),
    ]);
  },
);
