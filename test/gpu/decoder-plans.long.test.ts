import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { Program } from '../../src/gpu/program.ts';
import { adapterKind } from '../../src/gpu/target.ts';
import { errorJob } from '../../src/measures/ber/job.ts';
import { batchCounters } from '../../src/measures/verification.ts';
import { range } from '../../src/theory/integers.ts';
import { device, runKernels, setUp } from '../support/gpu.ts';
import { alistOf } from '../support/known-codewords.ts';
import { expectTwinDecisions } from '../support/receiver.ts';

// The decoders that keep a frame in registers are straight-line code for one code, so each shape of code has a case.

const { target } = await device();
const { target: usual } = await setUp('usual');
const isWide = adapterKind(target) === 'wide-cpu';
const plain = (code, more) => buildLink({ code, modulation: 'bpsk', waveform: 'none', ...more });

/** The decoder's choice, and the names of its candidates. */
function candidatesOf(link, on = target) {
  const program = new Program(on, 1);
  link.roundTrip().gpu(program);
  return [...program.choices].find(([choice]) => /^(ldpc|polar)/.test(choice));
}

/** A change in N0 that moves the LLRs about as far as the rounding of the GPU's noise does. */
const ROUNDING = 1e-5;

/**
 * The errors after each of the last `sets` iterations are the twin's, among frames of which some are solved and some are not.
 * A sum of LLRs within rounding of zero may fall either way, so the twin runs at that distance on both sides as well.
 */
async function expectTwinErrors(link, sets, { frames, parameter, ...options }) {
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

test
  .skipIf(!target.software || !target.subgroupSize)
  .each([
    ['Z = 2, less than a subgroup', { type: 'nr-ldpc', frameBits: 12, codedBits: 24 }, 1.2],
    ['Z = 8, which fills its registers', { type: 'nr-ldpc', frameBits: 48, codedBits: 72 }, 0.75],
    [
      'Z = 13, with filler bits, flooding and an offset',
      { type: 'nr-ldpc', frameBits: 75, codedBits: 120, schedule: 'flooding', offset: 0.3, scaling: 0.9 },
      0.6,
    ],
    ...(isWide ? [['Z = 81, which takes three pieces', { type: 'wifi-ldpc', rate: '5/6' }, 0.58]] : []),
  ])("LDPC in a subgroup has the twin's errors after each iteration, with %s", async (_, code, parameter) => {
  const link = plain({ ...code, iterations: 5 });
  const plan = { [candidatesOf(link)[0]]: 'subgroup' };
  for (const sets of [5, 1]) await expectTwinErrors(link, sets, { frames: 21, parameter, plan });
});

test.each([
  ['Z = 27 and long checks', { type: 'wifi-ldpc', length: 648, rate: '5/6' }, 0.55, 'messages'],
  ['an offset', { type: 'wifi-ldpc', length: 648, rate: '3/4', offset: 0.3, scaling: 0.9 }, 0.65, 'minima'],
  ['filler bits and leaves', { type: 'nr-ldpc', frameBits: 75, codedBits: 160, offset: 0.2 }, 1.1, 'messages'],
  ['checks of many degrees', { type: 'nr-ldpc', frameBits: 200, codedBits: 300, baseGraph: 1 }, 0.75, 'minima'],
  ['sum-product', { type: 'nr-ldpc', frameBits: 48, codedBits: 96, algorithm: 'sum-product' }, 1.2, 'messages'],
])(
  "LDPC in a GPU's registers has the twin's errors after each iteration, with %s",
  async (_, code, parameter, kept) => {
    const link = plain({ ...code, iterations: 5 });
    const plan = { [candidatesOf(link, usual)[0]]: `${kept} in registers` };
    await expectTwinErrors(link, 5, { frames: 21, parameter, plan, hardware: 'usual' });
  },
);

// Checks of 27 bits, which are more than the quads that stay in registers.
const DENSE = range(4).flatMap((slope) =>
  range(29).map((check) => range(27).map((column) => 29 * column + ((check + slope * column) % 29))),
);

test.each([
  ['checks of many degrees', { type: 'nr-ldpc', frameBits: 200, codedBits: 400, baseGraph: 1 }, 1.1],
  ['long checks', { type: 'ldpc', alist: alistOf(27 * 29, DENSE) }, 0.45],
  ['beliefs that fit no workgroup', { type: 'nr-ldpc', frameBits: 3000, codedBits: 4500, schedule: 'flooding' }, 0.48],
  ['long checks and flooding', { type: 'ldpc', alist: alistOf(27 * 29, DENSE), schedule: 'flooding' }, 0.42],
])("LDPC in a workgroup has the twin's errors after each iteration, with %s", async (_, code, parameter) => {
  const link = plain({ ...code, iterations: 4 });
  const [choice, names] = candidatesOf(link);
  const plan = { [choice]: names.find((name) => name.endsWith('lanes')) };
  await expectTwinErrors(link, 4, { frames: 21, parameter, plan });
});

test.skipIf(!isWide).each([
  ['one word', { frameBits: 20, codedBits: 32 }, {}, 0.5],
  ['punctured bits, from the demapper of QPSK', { frameBits: 40, codedBits: 200 }, { modulation: 'qpsk' }, 1.6],
  ['shortened bits, and a last run cut short', { frameBits: 150, codedBits: 262 }, {}, 0.9],
  ['fading and 16-QAM', { frameBits: 150, codedBits: 1024 }, { modulation: '16qam', channel: 'rayleigh' }, 0.4],
  ['repeated bits', { frameBits: 30, codedBits: 280 }, {}, 5],
  [
    'LLRs from a buffer, through a descrambler',
    { frameBits: 120, codedBits: 256 },
    { scrambler: { type: 'gold', afterCode: true } },
    1.3,
  ],
])('polar SC in registers decides as its twin does, with %s', async (_, sizes, more, parameter) => {
  const link = plain({ type: 'nr-polar', listSize: 1, algorithm: 'min-sum', ...sizes }, more);
  for (const name of ['registers', '1 a path'])
    await expectTwinDecisions(link, { frames: 21, parameter, plan: { 'polar list 1': name } });
});

test.skipIf(!usual.adjacentLanes).each([
  ['a list of 1, in min-sum', { frameBits: 150, codedBits: 262, listSize: 1, algorithm: 'min-sum' }, 0.9],
  ['a list of 1, and parity checks', { frameBits: 14, codedBits: 40, listSize: 1 }, 1.6],
  ['a list of 2, and shortened bits', { frameBits: 70, codedBits: 100, listSize: 2 }, 0.65],
  ['a list of 4, and parity checks', { frameBits: 16, codedBits: 50, listSize: 4, algorithm: 'min-sum' }, 2],
  ['a list of 8, and punctured bits', { frameBits: 40, codedBits: 120, listSize: 8 }, 2],
  ['a list of 1, and two blocks', { frameBits: 400, codedBits: 1100, listSize: 1 }, 1.8],
])("polar in a GPU's subgroups decides as its twin does, with %s", async (_, code, parameter) => {
  const link = plain({ type: 'nr-polar', ...code });
  const [choice, names] = candidatesOf(link, usual);
  // A subgroup of 4 has no room for the longest list, nor for the longest code.
  const plans = names.filter((name) => name.endsWith('lanes a path'));
  if (usual.adjacentLanes >= 8) expect(plans).not.toEqual([]);
  for (const name of new Set(plans.filter((_, i) => i === 0 || i === plans.length - 1)))
    await expectTwinDecisions(link, { frames: 21, parameter, hardware: 'usual', plan: { [choice]: name } });
});
