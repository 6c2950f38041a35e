import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { setUp } from '../support/gpu.ts';
import { arrayCode } from '../support/known-codewords.ts';
import { decoderCandidates, expectTwinDecisions, expectTwinErrors } from '../support/receiver.ts';

// A GPU's decoders in registers are straight-line code for one code, so each shape of code has a case.

const { target: usual } = await setUp('usual');
const plain = (code) => buildLink({ code, modulation: 'bpsk', waveform: 'none' });

test.each([
  ['Z = 27 and long checks', { type: 'wifi-ldpc', length: 648, rate: '5/6' }, 0.55, 'messages'],
  ['an offset', { type: 'nr-ldpc', frameBits: 75, codedBits: 120, offset: 0.3, scaling: 0.9 }, 0.7, 'minima'],
  ['filler bits and leaves', { type: 'nr-ldpc', frameBits: 75, codedBits: 160, offset: 0.2 }, 1.1, 'messages'],
  ['checks of many degrees', { type: 'nr-ldpc', frameBits: 200, codedBits: 300, baseGraph: 1 }, 0.75, 'minima'],
  ['sum-product', { type: 'nr-ldpc', frameBits: 48, codedBits: 96, algorithm: 'sum-product' }, 1.2, 'messages'],
])(
  "LDPC in a GPU's registers has the twin's errors after each iteration, with %s",
  async (_, code, parameter, kept) => {
    const link = plain({ ...code, iterations: 5 });
    const plan = { [decoderCandidates(link, usual)[0]]: `${kept} in registers` };
    await expectTwinErrors(link, 5, { frames: 21, parameter, plan, hardware: 'usual' });
  },
);

// Layers of 263 checks are longer than a workgroup.
test.each([
  ['an alist code in sum-product', { type: 'ldpc', alist: arrayCode(3, 41, 6), algorithm: 'sum-product' }, 1.3],
  ['several turns in a layer', { type: 'ldpc', alist: arrayCode(2, 263, 5) }, 0.55],
  ['flooding', { type: 'nr-ldpc', frameBits: 48, codedBits: 96, schedule: 'flooding' }, 1],
])(
  "LDPC on a table of edges, with messages in registers, has the twin's errors with %s",
  async (_, code, parameter) => {
    const link = plain({ ...code, iterations: 5 });
    const [choice, names] = decoderCandidates(link, usual);
    const plan = { [choice]: names.find((name) => name.endsWith('with registers')) };
    expect(plan[choice]).toBeDefined();
    await expectTwinErrors(link, 5, { frames: 21, parameter, plan, hardware: 'usual' });
  },
);

test.skipIf(!usual.adjacentLanes).each([
  ['a list of 1, in min-sum', { frameBits: 70, codedBits: 128, listSize: 1, algorithm: 'min-sum' }, 0.9],
  ['a list of 1, and parity checks', { frameBits: 14, codedBits: 40, listSize: 1 }, 1.6],
  ['a list of 2, and shortened bits', { frameBits: 70, codedBits: 100, listSize: 2 }, 0.65],
  ['a list of 4, and parity checks', { frameBits: 16, codedBits: 50, listSize: 4, algorithm: 'min-sum' }, 2],
  ['a list of 8, and punctured bits', { frameBits: 40, codedBits: 120, listSize: 8 }, 2],
  ['a list of 1, and two blocks', { frameBits: 400, codedBits: 1100, listSize: 1 }, 1.8],
])("polar in a GPU's subgroups decides as its twin does, with %s", async (_, code, parameter) => {
  const link = plain({ type: 'nr-polar', ...code });
  const [choice, names] = decoderCandidates(link, usual);
  // A subgroup of 4 has no room for the longest list, nor for the longest code.
  const plans = names.filter((name) => name.endsWith('lanes a path'));
  if (usual.adjacentLanes >= 8) expect(plans).not.toEqual([]);
  // The plan with the most lanes has the shortest code. A short block is tried with the fewest too.
  const byLanes = plans.toSorted((a, b) => parseInt(b) - parseInt(a));
  for (const name of new Set([...byLanes.slice(0, 1), ...(code.codedBits <= 50 ? byLanes.slice(-1) : [])]))
    await expectTwinDecisions(link, { frames: 21, parameter, hardware: 'usual', plan: { [choice]: name } });
});
