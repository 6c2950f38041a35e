import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { wgsl } from '../../src/gpu/wgsl.ts';
import { layersOf } from '../../src/theory/codes/ldpc/quasi-cyclic.ts';
import { wifiCode } from '../../src/theory/codes/ldpc/standards.ts';
import { range } from '../../src/theory/integers.ts';
import { runKernels } from '../support/gpu.ts';
import { alistOf } from '../support/known-codewords.ts';
import { expectTwinDecisions } from '../support/receiver.ts';

// The twins are held to the known answers, and here the GPU to the twins.

const plain = (code, more) => ({ code, modulation: 'bpsk', waveform: 'none', ...more });
const shuffled = layersOf(wifiCode(648, '1/2'))
  .flat()
  .map((check) => check.map((bit) => (5 * bit) % 648));

const EXPORT = `
fn visit(row: u32, i: u32) {
  count(row * LENGTH + i, (coded(row, i / 32u) >> (31u - i % 32u)) & 1u);
}`;

test.each([
  plain({ type: 'nr-ldpc', frameBits: 8448, codedBits: 25344 }),
  plain(
    { type: 'nr-ldpc', frameBits: 4476, codedBits: 5400, crc: true, redundancyVersion: 1 },
    { modulation: '256qam' },
  ),
  plain({ type: 'nr-ldpc', frameBits: 12, codedBits: 150 }),
  plain({ type: 'nr-polar', frameBits: 1013, codedBits: 2200 }),
])('%j sends the bits that its twin does', async (settings) => {
  const { transmitter, code } = buildLink(settings);
  const [frames, LENGTH] = [2, code.codedBits];
  const add = (program) => {
    const coded = transmitter(1).gpu(program).at.coded();
    program.each('test', wgsl(EXPORT, { coded, LENGTH, count: program.count }).get('visit'), 1, LENGTH);
  };
  const expected = range(frames).map((index) => transmitter(1).twin({ seed: 1, index }).at.coded()[0].join(''));
  expect((await runKernels(frames * LENGTH, add, { frames })).join('')).toBe(expected.join(''));
});

test.each([
  ['NR LDPC, layered min-sum', plain({ type: 'nr-ldpc', frameBits: 200, codedBits: 400, iterations: 4 }), 1.5, true],
  [
    'NR LDPC with repetition, flooding sum-product',
    plain({
      type: 'nr-ldpc',
      frameBits: 40,
      codedBits: 840,
      iterations: 3,
      schedule: 'flooding',
      algorithm: 'sum-product',
    }),
    20,
  ],
  [
    'Wi-Fi LDPC, offset min-sum',
    plain({ type: 'wifi-ldpc', length: 648, rate: '5/6', offset: 0.5, iterations: 3 }),
    0.6,
  ],
  ['an alist whose data is not first', plain({ type: 'ldpc', alist: alistOf(648, shuffled), iterations: 3 }), 1.3],
  [
    'polar SC in two blocks',
    plain({ type: 'nr-polar', frameBits: 401, codedBits: 1100, listSize: 1, algorithm: 'min-sum' }),
    1.8,
    true,
  ],
  ['polar SC, shortened', plain({ type: 'nr-polar', frameBits: 32, codedBits: 70, listSize: 1 }), 1.2],
  ['a polar list of 8', plain({ type: 'nr-polar', frameBits: 70, codedBits: 200 }), 2.2, true],
  ['a polar list of 3 with parity checks', plain({ type: 'nr-polar', frameBits: 16, codedBits: 240, listSize: 3 }), 12],
  [
    'tail-biting',
    plain({ type: 'convolutional', generators: '15,17', puncturing: '3/4', termination: 'tail-biting', frameBits: 24 }),
    1,
  ],
  ['a rate-matched turbo code', plain({ type: 'turbo', frameBits: 48, rate: 0.6, iterations: 2, lastScaling: 1 }), 1.2],
  ['Reed–Solomon', plain({ type: 'linear-block', name: 'rs-31-23', frameBits: 230 }), 0.55],
  ['BCH', plain({ type: 'linear-block', name: 'bch-63-36' }), 1.1],
  [
    'scrambled biased data, labelled as by 3GPP',
    plain(
      { type: 'convolutional', generators: '5,7', frameBits: 70 },
      { source: 'biased', scrambler: 'gold', modulation: { type: '64qam', labelling: '3gpp' } },
    ),
    0.3,
  ],
  [
    'bits scrambled after the code, in a cross',
    plain({ type: 'none', frameBits: 150 }, { scrambler: { type: '802.11', afterCode: true }, modulation: '32qam' }),
    0.05,
  ],
  [
    '4096-QAM, labelled as by 802.11',
    plain({ type: 'none', frameBits: 48 }, { modulation: { type: '4096qam', labelling: '802.11' } }),
    0.001,
  ],
])('%s decides as its twin does', async (_, settings, parameter, hardwareToo = false) => {
  const link = buildLink(settings);
  await expectTwinDecisions(link, { frames: 21, parameter });
  if (hardwareToo) await expectTwinDecisions(link, { frames: 21, parameter, hardware: true });
});
