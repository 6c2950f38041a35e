import { expect } from 'vitest';
import { Program } from '../../src/gpu/program.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { range } from '../../src/theory/integers.ts';
import { BASELINE_GPU, runKernels } from './gpu.ts';

const EXPORT = `
fn visit(row: u32, index: u32) {
  let decided = piece(row, index);
  for (var i = 0u; i < decided.y; i++) {
    count(row * BITS + decided.x + i, 1u + ((decided.z >> (31u - i)) & 1u));
  }
}`;

export function trellisPlansOf(link) {
  const program = new Program(BASELINE_GPU, 1);
  link.roundTrip().gpu(program);
  const [choice, names] = [...program.choices].find(([name]) => name.endsWith('states'));
  return names.map((name) => ({ [choice]: name }));
}

/** The GPU's receiver decides every bit once, and as the twin does, on frames of which some are decided wrongly. */
export async function expectTwinDecisions(link, options) {
  const trip = link.roundTrip();
  const { dataBits } = link.code;
  const twins = range(options.frames).map((index) => trip.twin({ seed: 1, index }, options.parameter));
  const expected = twins.flatMap(({ decided }) => decided.map((bits) => bits.join('')));
  const sent = twins.flatMap((twin) =>
    twin.sent.map((bits) => bits.subarray(trip.firstDataBit, trip.firstDataBit + dataBits).join('')),
  );
  expect(expected).not.toEqual(sent);

  const add = (program) => {
    const { rows, length, piece } = trip.gpu(program).decided;
    program.each('test', wgsl(EXPORT, { piece, count: program.count, BITS: dataBits }).get('visit'), rows, length);
  };
  const bits = (await runKernels(expected.length * dataBits, add, options)).map((count) => count - 1);
  const actual = expected.map((_, row) => bits.subarray(row * dataBits, (row + 1) * dataBits).join(''));
  actual.forEach((row, i) => expect(row, `row ${i} of ${JSON.stringify(options)}`).toBe(expected[i]));
}
