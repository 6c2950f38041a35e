import { describe, expect, test } from 'vitest';
import { aclrWidthKhz } from '../../src/blocks/allocation/channels.ts';
import {
  allowedMprDb,
  emissionMask,
  flatnessMarginDb,
  inBandLimitDb,
  regionOf,
} from '../../src/blocks/allocation/requirements.ts';
import { crcOn } from '../../src/blocks/coding/crc.ts';
import { buildLink } from '../../src/blocks/link.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { Spectrum } from '../../src/measures/mpr/cells.ts';
import { CODE_BLOCK_POLYNOMIAL } from '../../src/theory/codes/crc.ts';
import { MCS_TABLE, transportBlockSize } from '../../src/theory/codes/transport-block.ts';
import { magnitude, meanPower, peakPower, power, subtract, toDb } from '../../src/theory/complex.ts';
import { bitsOf, range, sum } from '../../src/theory/integers.ts';
import { zadoffChuSequence } from '../../src/theory/reference-signals.ts';
import { crc24, pseudoRandomBits } from '../support/known-codewords.ts';
import { costsOf } from '../../src/measures/transmitter.ts';
import { mprFigures } from '../../src/measures/mpr/view.ts';

const FRAME = { seed: 1, index: 0 };
const curveOf = (link, measure = 'ber') => prepare({ link: { preset: 'nr-uplink', ...link }, measure }).curves[0];
const at = (firstBlock, blocks) => ({ channelMhz: 20, spacingKhz: 30, channelBlocks: 51, firstBlock, blocks });

describe('allocations (TS 38.101-1)', () => {
  test.each([
    [{}, { subcarriers: 600, fftSize: 1024, cyclicPrefix: 72, window: 18, subcarrierSpacingHz: 30e3 }],
    [{ channelMhz: 100 }, { subcarriers: 3240, fftSize: 4096, cyclicPrefix: 288, channelWidth: 3277 }],
    [
      { channelMhz: 15, spacingKhz: 60, blocks: 7 },
      { subcarriers: 84, fftSize: 384, cyclicPrefix: 27 },
    ],
  ])('%j gives the waveform its sizes', (allocation, sizes) => {
    expect(curveOf({ allocation }).link.settings.waveform).toMatchObject(sizes);
  });

  test('subcarrier i of the channel lies at i − 6N, and CP-OFDM takes all 51 blocks', () => {
    const { frequencies } = curveOf({ allocation: { firstBlock: 40, blocks: 2 } }).link.waveform.grid;
    expect(frequencies).toEqual(range(24).map((k) => 480 - 306 + k));
    expect(curveOf({ waveform: 'cp-ofdm' }).link.allocation.blocks).toBe(51);
  });

  test("the ACLR's bands are those of table 6.5.2.4.1-1", () => {
    expect([5, 20, 50, 60, 100].map(aclrWidthKhz)).toEqual([4515, 19095, 48615, 58350, 98310]);
  });

  test.each([
    [0, 2, 'edge', 1],
    [50, 1, 'edge', 1],
    [0, 3, 'outer', 1],
    [3, 8, 'outer', 1],
    [4, 8, 'inner', 0],
    [12, 25, 'inner', 0],
    [12, 27, 'outer', 1],
  ])('from block %i, %i blocks are %s (6.2.2)', (firstBlock, blocks, region, allowed) => {
    expect(regionOf(at(firstBlock, blocks))).toBe(region);
    expect(allowedMprDb(at(firstBlock, blocks), { modulation: 'qpsk', spread: true })).toBe(allowed);
  });

  test('the mask is that of table 6.5.2.2-1', () => {
    const flat = (channelMhz) => emissionMask(channelMhz).flat().join(' ');
    expect(flat(3)).toBe('0 1 -13 0.03 1 5 -10 1 5 6 -25 1');
    expect(flat(5)).toBe('0 1 -13 0.05 1 5 -10 1 5 6 -13 1 6 10 -25 1');
    expect(flat(100)).toBe('0 1 -24 0.03 1 5 -10 1 5 100 -13 1 100 105 -25 1');
  });

  test('in-band emissions have their general term, their floor, and allowances at the image and the carrier', () => {
    const limit = (block, dbm = 23) => inBandLimitDb(at(4, 8), block, dbm, -15.14);
    const sumDb = (...terms) => toDb(sum(terms.map((db) => 10 ** (db / 10))));
    const far = -25 - toDb(51 / 8);
    expect([limit(12), limit(3), limit(16)]).toEqual([-18.14, -18.14, -20.64].map((db) => expect.closeTo(db, 6)));
    expect(limit(35)).toBe(-30);
    expect(limit(40)).toBeCloseTo(sumDb(far, -28), 6);
    expect(limit(40, 5)).toBeCloseTo(sumDb(far, -25), 6);
    expect(limit(25)).toBeCloseTo(sumDb(-18.14 - (5 * 13) / 8, -28 + toDb(8)), 6);
  });

  test('shaped π/2-BPSK may have 6 dB of ripple in its central half and 14 dB in all, and other signals 4 dB', () => {
    const gainsDb = [-13, -7, -2, 0, 0, -2, -7, -13];
    expect([flatnessMarginDb(gainsDb, true), flatnessMarginDb(gainsDb, false)]).toEqual([1, -9]);
  });

  test('a band within the cells of a falling spectrum has its true power', () => {
    const edges = range(11).map((i) => 12 * i);
    const below = (x) => -Math.expm1(-x / 10);
    const spectrum = new Spectrum(
      edges,
      range(10).map((i) => below(edges[i + 1]) - below(edges[i])),
    );
    expect(spectrum.within(37, 1) / (below(37.5) - below(36.5))).toBeCloseTo(1, 4);
  });

  test('a narrow allocation takes no more frames in any pass than a full one', () => {
    const frames = (link) => {
      const experiment = { link: { amplifier: 'rapp', ...link }, measure: 'compare' };
      return prepare(experiment)
        .curves[0].measurement.parts.filter(({ preliminary }) => preliminary)
        .map((part) => part.frames);
    };
    for (const [narrow, full] of [
      [{ preset: 'nr-100-dfts', waveform: { subcarriers: 96 } }, { preset: 'nr-100-dfts' }],
      [{ preset: 'nr-uplink', allocation: { blocks: 1 } }, { preset: 'nr-uplink' }],
    ].map((pair) => pair.map(frames)))
      expect(narrow.filter((count, i) => count > full[i])).toEqual([]);
  });
});

describe('spectral shaping', () => {
  const symbolOf = (waveform, modulation = 'qpsk') =>
    buildLink({ modulation, waveform: { type: 'sc-fdma', subcarriers: 24, ...waveform } }).symbols.twin(FRAME)[0];
  const distance = (a, b) => Math.max(...a.map((x, k) => magnitude(subtract(x, b[k]))));

  test.each([
    [{ shaping: 0.28 }, { fdss: { type: 'three-tap', s: 0.28 } }],
    [{ rollOff: 1 / 3 }, { dftSize: 18, fdss: 'rrc' }],
    [{ dftSize: 18 }, { dftSize: 18, shift: -3, fdss: { type: 'custom', weights: range(24).fill(2) } }],
  ])('%j is %j', (one, other) => {
    expect(distance(symbolOf(one), symbolOf(other))).toBeLessThan(1e-12);
  });

  test('subcarrier k carries the output (k + shift) mod dftSize', () => {
    const [plain, extended] = [symbolOf({ subcarriers: 18 }), symbolOf({ dftSize: 18, shift: 5 })];
    expect(
      distance(
        extended,
        range(24).map((k) => plain[(k + 5) % 18]),
      ),
    ).toBeLessThan(1e-12);
  });

  test.each([
    ['16qam', { dftSize: 9, fdss: 'kaiser' }],
    ['pi/2-bpsk', { dftSize: 44, fdss: 'hann' }],
    ['offset-16qam', { dftSize: 36, shift: 4 }],
  ])('without noise, %s comes back from %j', (modulation, waveform) => {
    const link = buildLink({ modulation, waveform: { type: 'sc-fdma', subcarriers: 24, ...waveform } });
    const { sent, received } = link.constellations(1).twin(FRAME, 1e-14);
    expect(distance(sent[0], received[0])).toBeLessThan(1e-5);
  });
});

describe('DMRS (TS 38.211)', () => {
  test('a Zadoff–Chu sequence of 36 has the root 1 of the prime 31, and goes on cyclically', () => {
    const sequence = zadoffChuSequence(36);
    expect(Math.atan2(sequence[3].im, sequence[3].re)).toBeCloseTo((-Math.PI * 12) / 31, 12);
    expect(sequence.slice(31)).toEqual(sequence.slice(0, 5));
  });

  test.each([
    ['zadoff-chu', 5],
    ['pi/2-bpsk', 6],
  ])('%s lies on every second subcarrier of symbols 2 and 11, 3 dB up', (dmrs, mostPaprDb) => {
    const { at: sent } = curveOf({ allocation: { channelMhz: 5, blocks: 6 }, dmrs })
      .link.transmitter(1, true)
      .twin(FRAME);
    const combs = sent
      .symbols()
      .flatMap((row, symbol) => (row.every((x, k) => k % 2 === 0 || power(x) === 0) ? symbol : []));
    expect([sent.symbols().length, ...combs]).toEqual([14, 2, 11]);
    expect(meanPower(sent.symbols()[2].filter((_, k) => k % 2 === 0))).toBeCloseTo(2, 12);
    expect(toDb(peakPower(sent.samples()[2]))).toBeLessThan(mostPaprDb);
  });
});

describe('transport blocks (TS 38.212, TS 38.214)', () => {
  const encoded = (code, data) => code.codec(false).twin([data], FRAME).output[0];

  test('CRC-24B of "123456789" is 23ef52', () => {
    const message = Uint8Array.from([...Buffer.from('123456789')].flatMap((byte) => [...bitsOf(byte, 8)]));
    expect(crcOn(72, 24, CODE_BLOCK_POLYNOMIAL).twin(message).subarray(72)).toEqual(bitsOf(0x23ef52, 24));
  });

  test.each([
    [12, 12, 0, 32],
    [96, 12, 4, 704],
    [1272, 14, 9, 22032],
    [3240, 12, 27, 217128],
  ])('%i subcarriers of %i symbols at MCS %i carry %i bits', (subcarriers, symbols, mcs, size) => {
    expect(transportBlockSize(subcarriers, symbols, MCS_TABLE[mcs])).toBe(size);
  });

  test('an MCS sets the modulation, and an extension raises the code rate of the same block', () => {
    const [plain, extended] = [{}, { dftSize: 72 }].map(
      (waveform) => curveOf({ allocation: { blocks: 8 }, code: { mcs: 10 }, dmrs: 'zadoff-chu', waveform }).link,
    );
    expect([plain.settings.modulation.type, plain.code.codedBits, extended.code.codedBits]).toEqual([
      '16qam',
      4608,
      3456,
    ]);
    expect(extended.code.dataBits).toBe(plain.code.dataBits);
  });

  test('three code blocks of unequal length are each the code block of their bits and CRC-24B', () => {
    const { code } = curveOf({ allocation: { blocks: 25 }, code: { mcs: 25 }, waveform: { dftSize: 298 } }).link;
    const data = pseudoRandomBits(code.dataBits);
    const whole = Uint8Array.from([...data, ...bitsOf(crc24(data), 24)]);
    const bits = whole.length / 3;
    const blocks = [1390, 1391, 1391].flatMap((points, block) => {
      const single = { type: 'nr-ldpc', baseGraph: 1, frameBits: bits + 24, codedBits: 6 * points };
      const withCrc = crcOn(bits, 24, CODE_BLOCK_POLYNOMIAL).twin(whole.subarray(block * bits, (block + 1) * bits));
      return [...encoded(buildLink({ code: single, modulation: '64qam' }).code, withCrc)];
    });
    expect(crc24(encoded(code, data))).toBe(crc24(blocks));
  });
});

test.each([
  ['gaas-2ghz', 1, 0.8013, 0.478],
  ['gan-2ghz', 0.949, 0.7333, 0.4612],
  ['cmos-28ghz', 0.97, 0.5911, 0.4698],
  ['gan-28ghz', 1, 0.7182, 0.4827],
])("TR 38.803's %s rises until %f, to %f, and gives %f for 0.5", (model, maxInput, maxOutput, atHalf) => {
  const { gain } = buildLink({ amplifier: { type: 'tr-38.803', model } }).amplifier;
  expect(((magnitude(gain((0.5 / maxInput) ** 2)) * 0.5) / maxInput) * maxOutput).toBeCloseTo(atHalf, 2.8);
  expect(magnitude(gain(4)) * 2).toBeCloseTo(1, 9);
});

test('odd orders need no zeros between them', () => {
  const output = (amplifier) => {
    const { step, uniforms } = buildLink({ amplifier: { maxInput: 1, ...amplifier } }).amplifier;
    return step.twin([{ re: 0.6, im: 0.3 }], { uniforms: uniforms?.(0) })[0];
  };
  const expected = output({ type: 'memory-polynomial', coefficients: [1, 0, [-0.2, 0.1], 0, 0.02] });
  for (const own of [{ type: 'polynomial' }, { type: 'memory-polynomial', oddOnly: true }])
    expect(magnitude(subtract(output({ ...own, coefficients: [1, [-0.2, 0.1], 0.02] }), expected))).toBeLessThan(1e-6);
});

const rapp = { amplifier: 'rapp' };

test.each([
  [{ allocation: { channelMhz: 100, spacingKhz: 15 } }, /no channel of 100 MHz at 15 kHz.*45 or 50/],
  [{ allocation: { firstBlock: 50, blocks: 2 } }, /blocks: 2 blocks from block 50.*at most 1/],
  [{ waveform: { subcarriers: 96 } }, /subcarriers: 96 is not the 600 that link.allocation gives/],
  [{ waveform: 'ce-ofdm' }, /"ce-ofdm" cannot lie on the blocks/],
  [{ waveform: { dftSize: 700 } }, /dftSize: 700 points on 600 subcarriers lose data/],
  [{ modulation: 'pi/2-bpsk', waveform: { dftSize: 1200 } }, /1200 real points do not fit/],
  [{ modulation: 'pi/2-bpsk', waveform: { dftSize: 1000, shift: 0 } }, /shift: 0 cuts off both.*200/],
  [{ waveform: { fdss: 'rrc' } }, /"rrc" rolls off over an extension/],
  [{ waveform: { fdss: { type: 'hann', beta: 2 } } }, /fdss.beta.*"kaiser"/],
  [{ waveform: { fdss: 'hann', shaping: 0.2 } }, /given as well as shaping/],
  [{ waveform: { fdss: 'hann', transparent: true }, receiver: { estimation: 'ls' } }, /only DMRS goes through/],
  [{ dmrs: 'zadoff-chu', mimo: 'alamouti' }, /DMRS is sent from one antenna/],
  [{ code: { mcs: 27 }, modulation: 'qpsk' }, /mcs: a block of \d+ bits.*the limit is 0.95/],
  [{ amplifier: { type: 'rapp', calibration: 'ran4', saturationDbm: 26 } }, /26 is given as well as a calibration/],
  [
    { ...rapp, frontEnd: 'iq-modulator', waveform: 'ofdm' },
    /mapStep.*makes 1326.*step of 2/,
    { type: 'backoff', map: true },
  ],
  [{ ...rapp, preset: 'nr-100' }, /map: the map is of a channel's allocations/, { type: 'backoff', map: true }],
  [
    { ...rapp, allocation: { blocks: 1 }, waveform: { fdss: { type: 'custom', weights: range(12).fill(1) } } },
    /the map needs this link at every length.*on 2 blocks/,
    { type: 'backoff', map: true },
  ],
  [{}, /"none" has no highest power/, { type: 'compare', netGain: '3gpp' }],
])('%j is refused with the reason', (link, message, measure) => {
  expect(() => curveOf(link, measure)).toThrow(message);
});

test("3GPP's net gain refuses links that carry other bits, or use other blocks", () => {
  const compared = (link, other) => () =>
    prepare({
      link: { preset: 'nr-uplink', allocation: { blocks: 8 }, ...rapp, ...link },
      curves: [{}, { link: other }],
      measure: { type: 'compare', netGain: '3gpp' },
    });
  expect(compared({}, { waveform: { dftSize: 72 } })).toThrow(/144 bits in 1 symbol where "Curve 1" has 192/);
  expect(compared({}, { allocation: { firstBlock: 1 } })).toThrow(/blocks 1 to 8 of 20 MHz/);
  expect(compared({ code: { mcs: 4 } }, { waveform: { dftSize: 72 } })().experiment.measure).toMatchObject({
    targetBler: 0.1,
    autoSnr: true,
  });
});

test.each([
  ['reserved tones', { reduction: { type: 'tone-reservation', tones: 12 } }],
  ['a slight extension under a root raised cosine', { waveform: { dftSize: 92, fdss: 'rrc' } }],
])('a map has every length of a link with %s', (_, more) => {
  const link = { ...rapp, allocation: { channelMhz: 5, blocks: 8 }, ...more };
  expect(() => curveOf(link, { type: 'backoff', map: true })).not.toThrow();
});

test('an extension loses no rate where the transport block stays the same', () => {
  const lossWith = (code) =>
    costsOf(curveOf({ code, allocation: { blocks: 4 }, waveform: { dftSize: 36 } }).link).rateLoss;
  expect([lossWith('none'), lossWith({ mcs: 4 })]).toEqual([0.25, 0]);
});

test("a thinned map's cells end at the channel's edge", () => {
  const cell = (firstBlock, blocks) => ({ firstBlock, blocks, db: 0, limitedBy: 'aclr' });
  const [{ heat }] = mprFigures([{ label: '', mprMap: [cell(0, 1), cell(5, 1), cell(10, 1), cell(0, 6), cell(5, 6)] }]);
  expect([0, 5].map((row) => heat.values[row].filter((value) => value !== null).length)).toEqual([11, 6]);
});
