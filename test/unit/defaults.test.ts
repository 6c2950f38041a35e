import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { slots } from '../../src/blocks/slots.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { PRESET_NAMES } from '../../src/experiment/presets.ts';
import { glitchesOf } from '../../src/fit/glitches.ts';
import { channelOf } from '../../src/measures/spectrum/bounds.ts';
import { standardLimits } from '../../src/measures/spectrum/limits.ts';
import { POLYNOMIAL, tones } from '../support/signals.ts';

const linkOf = (link, measure) => prepare({ link, measure }).curves[0].link;

test.each(PRESET_NAMES)('%s keeps its grid under every type of waveform', (preset) => {
  // Left to itself, an allocation takes more blocks for CP-OFDM than a DFT allows.
  const link = { preset, allocation: linkOf({ preset }).settings.allocation };
  const { subcarriers, fftSize, cyclicPrefix } = linkOf(link).settings.waveform;
  const types = link.allocation ? ['ofdm', 'sc-fdma'] : slots.waveform.map(({ type }) => type);
  for (const type of types.filter((own) => own !== 'none'))
    for (const waveform of [type, { type }])
      expect(linkOf({ ...link, waveform }).settings.waveform).toMatchObject({
        type,
        subcarriers,
        fftSize,
        cyclicPrefix,
      });
});

test("a preset's window shrinks with a prefix that the user shortens, and is the user's where that is given", () => {
  const windowOf = (waveform) => linkOf({ preset: 'nr-100', waveform }).settings.waveform.window;
  expect([{}, { cyclicPrefix: 144 }, { cyclicPrefix: 0 }, { cyclicPrefix: 0.25 }, { window: 0 }].map(windowOf)).toEqual(
    [56, 28, 0, 56, 0],
  );
});

test.each([
  ['lte-20-up', 600, 18e6],
  ['lte-20-down', 600, 18.015e6],
  ['nr-100', 96, 98.28e6],
  ['nr-100-dfts', 3240, 98.31e6],
])("the ACLR's band of %s with %i subcarriers is the channel's, %d Hz", (preset, subcarriers, hz) => {
  const link = linkOf({ preset, waveform: { subcarriers } });
  expect(channelOf(link).width * link.subcarrierSpacingHz).toBe(hz);
});

test("an NR base station's 1024-QAM may have an EVM of 2.5% (3GPP TS 38.104, 6.5.2.2)", () => {
  expect(10 ** (standardLimits(linkOf({ preset: 'nr-100', modulation: '1024qam' })).maxEvmDb / 20)).toBeCloseTo(
    0.025,
    9,
  );
});

test('without a prefix, a link gets the one that holds its echoes', () => {
  const prefixOf = (channel, own) =>
    buildLink({ waveform: { subcarriers: 64, subcarrierSpacingHz: 15e3, ...own }, channel }).settings.waveform
      .cyclicPrefix;
  // ETU's last echo, at 5 µs, is 4.8 samples.
  expect(
    [{ type: 'tdl', profile: 'etu' }, { type: 'multipath', taps: 9 }, 'rayleigh'].map((channel) => prefixOf(channel)),
  ).toEqual([5, 8, 0]);
  expect(prefixOf({ type: 'multipath', taps: 9 }, { cyclicPrefix: 0 })).toBe(0);
  expect(() => prefixOf({ type: 'multipath', taps: 90 })).toThrow(
    /^waveform.cyclicPrefix: the last echo comes after 89/,
  );
});

test.each([
  [{ preset: '802.11a', channel: { type: 'tdl', profile: 'epa' } }, 'ls', 'symbol'],
  [{ preset: '802.11a', channel: { type: 'tdl', profile: 'epa' } }, 'mmse', 'symbol'],
  [{ preset: '802.11a', channel: 'rayleigh' }, 'ls', 'comb'],
  [{ waveform: { pilotSpacing: 4 }, channel: { type: 'multipath', taps: 8 } }, 'ls', 'comb'],
  [{ waveform: { pilotSpacing: 8 }, channel: { type: 'multipath', taps: 30 } }, 'ls', 'symbol'],
  [{ waveform: { pilotSpacing: 8 }, channel: { type: 'multipath', taps: 30 } }, 'mmse', 'comb'],
  [{ waveform: { pilotSpacing: 4 }, channel: { type: 'rayleigh', fading: 'subcarrier' } }, 'ls', 'symbol'],
  // A pilot symbol's estimate would be stale by the next symbol.
  [{ preset: '802.11a', channel: { type: 'tdl', profile: 'epa', dopplerHz: 60e3 } }, 'ls', 'comb'],
])('%j trains %s on a %s', (link, estimation, training) => {
  expect(linkOf({ ...link, receiver: { estimation } }).settings.receiver.training).toBe(training);
});

test("a link runs at the sample rate of its amplifier's taps, or is refused", () => {
  const build = (sampleRateHz, waveform) =>
    linkOf({ preset: '802.11ax-80', waveform, amplifier: { ...POLYNOMIAL, sampleRateHz } });
  expect(build(800e6).sampling.hz).toBe(800e6);
  expect(() => build(800e6, { oversampling: 4 })).toThrow(/800 MS.s, and this link has 320 MS.s.*oversampling to 10/);
  expect(() => build(491.52e6)).toThrow(/Fit the model at the link's rate/);
});

test('a block interleaver moves the bits of a code that has no short words', () => {
  const { interleaver, code } = buildLink({ code: { type: 'wifi-ldpc', length: 648 }, interleaver: 'block' });
  const bits = new Uint8Array(code.codedBits).fill(1, 0, 8);
  expect([...interleaver.twin([bits], {}).output[0].slice(0, 8)]).toEqual([1, 0, 0, 0, 0, 0, 0, 0]);
});

const RECORDING = { type: 'recording', file: 'a.cf32' };

test.each([
  [{ measure: { type: 'ccdf', moves: 32 } }, 'measure.moves: 32'],
  [{ measure: { type: 'ccdf', maxSymbols: 99 } }, 'measure.maxSymbols: 99'],
  [{ measure: { type: 'ber', perIteration: true } }, 'measure.perIteration: true'],
  [{ measure: { type: 'compare', minAclrDb: 30 } }, 'measure.minAclrDb: 30'],
  [{ measure: { type: 'spectrum', channelSpacing: 9000 } }, 'measure.channelSpacing: 9000'],
  [{ measure: { type: 'spectrum', channelWidthHz: 1e6 } }, 'measure.channelWidthHz: 1000000'],
  [{ link: { waveform: { subcarriers: 8 } }, measure: { type: 'codebook', rankBy: 'picr' } }, 'measure.rankBy: "picr"'],
  [{ link: { reduction: { type: 'pts', patternSeed: 5 } } }, 'link.reduction[0].patternSeed: 5'],
  [
    { link: { channel: { type: 'multipath', powersDb: [0, 0], delays: [0, 1], tapSpacing: 2 } } },
    'link.channel.tapSpacing: 2',
  ],
  [{ link: { source: RECORDING, weighting: 'bartlett' }, measure: 'analyze' }, 'link.weighting.type: "bartlett"'],
])('%j is refused for an option without effect, unless it is of format 1', (experiment, start) => {
  expect(() => prepare(experiment)).toThrow(`${start} has no effect, since `);
  expect(prepare(prepare({ ...experiment, version: 1 }).experiment).curves).toHaveLength(1);
});

test('an option is let be where one curve has a use for it', () => {
  const experiment = {
    link: { reduction: { type: 'pts', patternSeed: 5 } },
    sweep: { 'reduction.partition': ['adjacent', 'random'] },
  };
  expect(prepare(experiment).curves).toHaveLength(2);
});

test("a glitch is told from a signal's own peaks", () => {
  const values = Float32Array.from(tones(20000, 0.25).flat());
  expect(glitchesOf(values)).toEqual([]);
  for (const time of [700, 701, 9000]) values[2 * time] = 1.5;
  expect(glitchesOf(values)).toEqual([700, 701, 9000]);
});
