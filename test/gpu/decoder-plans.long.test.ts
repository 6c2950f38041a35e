import { test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { adapterKind } from '../../src/gpu/target.ts';
import { device } from '../support/gpu.ts';
import { arrayCode } from '../support/known-codewords.ts';
import { decoderCandidates, expectTwinDecisions, expectTwinErrors } from '../support/receiver.ts';

// The decoders that keep a frame in registers are straight-line code for one code, so each shape of code has a case.

const { target } = await device();
const isWide = adapterKind(target) === 'wide-cpu';
const plain = (code, more) => buildLink({ code, modulation: 'bpsk', waveform: 'none', ...more });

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
  const plan = { [decoderCandidates(link, target)[0]]: 'subgroup' };
  for (const sets of [5, 1]) await expectTwinErrors(link, sets, { frames: 21, hardware: false, parameter, plan });
});

// Checks of 27 bits, which are more than the vectors that stay in registers.
const DENSE = arrayCode(4, 29, 27);

test.each([
  ['checks of many degrees', { type: 'nr-ldpc', frameBits: 200, codedBits: 400, baseGraph: 1 }, 1.1],
  ['long checks', { type: 'ldpc', alist: DENSE }, 0.45],
  ['beliefs that fit no workgroup', { type: 'nr-ldpc', frameBits: 3000, codedBits: 4500, schedule: 'flooding' }, 0.48],
  ['long checks and flooding', { type: 'ldpc', alist: DENSE, schedule: 'flooding' }, 0.42],
])("LDPC in a workgroup has the twin's errors after each iteration, with %s", async (_, code, parameter) => {
  const link = plain({ ...code, iterations: 4 });
  const [choice, names] = decoderCandidates(link, target);
  const plan = { [choice]: names.find((name) => name.endsWith('lanes')) };
  await expectTwinErrors(link, 4, { frames: 21, hardware: false, parameter, plan });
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
    await expectTwinDecisions(link, { frames: 21, hardware: false, parameter, plan: { 'polar list 1': name } });
});
