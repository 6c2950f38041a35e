import { expect } from 'vitest';
import { Program } from '../../src/gpu/program.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { errorJob } from '../../src/measures/ber/job.ts';
import { batchCounters } from '../../src/measures/verification.ts';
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

/** The decoder's choice, and the names of its candidates. */
export function decoderCandidates(link, target) {
  const program = new Program(target, 1);
  link.roundTrip().gpu(program);
  return [...program.choices].find(([choice]) => /^(ldpc|polar)/.test(choice));
}

/** A change in N0 that moves the LLRs about as far as the rounding of the GPU's noise does. */
const ROUNDING = 1e-5;

/**
 * The errors after each of the last `sets` iterations are the twin's, among frames of which some are solved and some are not.
 * A sum of LLRs within rounding of zero may fall either way, so the twin runs at that distance on both sides as well.
 */
export async function expectTwinErrors(link, sets, { frames, parameter, ...options }) {
  const job = errorJob(link, sets);
  const twins = [1, 1 - ROUNDING, 1 + ROUNDING].map((factor) => {
    const tally = new Float64Array(job.counters);
    for (const index of range(frames)) job.twin({ seed: 1, index }, tally, factor * parameter);
    return tally;
  });
  expect(twins[0][0]).toBeGreaterThan(0);
  expect(twins[0][0]).toBeLessThan(frames);
  const counters = await runKernels(batchCounters(job), (program) => job.gpu(program), {
    frames,
    parameter,
    ...options,
  });
  for (const i of range(job.counters))
    expect(
      twins.map((tally) => tally[i]),
      `counter ${i}`,
    ).toContain(counters[i]);
}
