import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isListSlot, slots } from '../../src/blocks/slots.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { run } from '../../src/index.ts';
import { driveOf } from '../../src/measures/drive/index.ts';
import { channelOf } from '../../src/measures/spectrum/bounds.ts';
import { describeOptions } from '../../src/options/describe.ts';
import { unlessRefused } from '../../src/options/errors.ts';
import { cpuBackend } from '../../src/run/cpu.ts';
import { talliesOf } from '../../src/run/curve.ts';
import { peakPower, meanPower, toDb } from '../../src/theory/complex.ts';
import { range } from '../../src/theory/integers.ts';
import { hasTwin, linksFor, VALUES } from '../support/links.ts';

// What must hold of every block's defaults and options. Blocks and options come from the lists, so a new one joins by itself.

const linkOf = (link, measure = 'ccdf') => unlessRefused(() => prepare({ link, measure }).curves[0].link);

const WAVEFORMS = [
  ...slots.waveform.map(({ type }) => ({ waveform: { type } })),
  { waveform: { type: 'sc-fdma', mapping: 'interleaved', fftSize: 128 } },
  { waveform: { type: 'sc-fdma', rollOff: 0.25 } },
  { waveform: { type: 'sc-fdma' }, modulation: 'pi/2-bpsk' },
  { waveform: { type: 'sc-fdma', shaping: 0.28 }, modulation: 'pi/2-bpsk' },
];

describe.each(WAVEFORMS)('on %j', ({ waveform, modulation }) => {
  const plain = { waveform: { ...waveform, ...(waveform.type !== 'none' && { subcarriers: 64 }) }, modulation };
  const methods = ['reduction', 'frontEnd'].flatMap((slot) => slots[slot].map(({ type }) => ({ [slot]: type })));
  const accepted = methods
    .map((method) => ({ ...method, mimo: method.reduction === 'ss-cari' ? 'alamouti' : 'none' }))
    .filter((method) => !['filter', 'iq-modulator'].includes(method.frontEnd) && linkOf({ ...plain, ...method }));

  /** The level at 0.1 from the twin's symbols. A PAPR does not depend on the gains that first passes would find. */
  async function levelOf(written) {
    const link = linkOf(written);
    const uniforms = await uniformsOf(link);
    const frames = range(Math.ceil(300 / link.symbolsPerFrame)).map((index) =>
      link.samples.twin({ seed: 1, index, uniforms }).map((row) => toDb(peakPower(row) / meanPower(row))),
    );
    // A method for several antennas lowers the worst of them.
    const ratios = frames
      .flatMap((own) => (link.antennas.transmitters > 1 ? Math.max(...own) : own))
      .sort((a, b) => b - a);
    return ratios[Math.floor(ratios.length / 10)];
  }

  // Reserved tones change the data, whose level scatters by about 0.05 dB. Every other method sees the plain link's symbols.
  test.for(accepted)('the defaults of %j do not raise the PAPR', async (method) => {
    // A stream has other symbols, so a front end is held to itself at a level that it never meets.
    const frontEnd = method.frontEnd && { type: method.frontEnd, levelDb: 20 };
    expect(await levelOf({ ...plain, ...method })).toBeLessThan(
      (await levelOf({ ...plain, frontEnd, mimo: method.mimo })) +
        (method.reduction === 'tone-reservation' ? 0.2 : 0.01),
    );
  });

  test('some method is accepted unless there are no peaks to lower', () => {
    expect(accepted.length > 0).toBe(['ofdm', 'sc-fdma'].includes(waveform.type));
  });
});

async function uniformsOf(link) {
  const drive = driveOf(link);
  return drive.uniforms(
    await talliesOf(
      drive.parts.map((part) => ({ ...part, frames: 8 })),
      cpuBackend(),
    ),
  );
}

describe('no BER rises with the SNR', () => {
  const measure = { type: 'ber', snrDb: [8, 16, 24, 60], frameErrors: 1e6, maxFrames: 400 };
  const impaired = (link) =>
    hasTwin(link) && (link.distorts || link.channel.oscillator || link.channel.convolution || link.receiver.estimation);
  const limited = {
    modulation: '64qam',
    waveform: { subcarriers: 64 },
    amplifier: { type: 'soft-limiter', inputBackoffDb: 3 },
  };
  const links = [
    { ...limited, code: { type: 'wifi-ldpc', length: 648, rate: 5 / 6, algorithm: 'sum-product' } },
    {
      ...limited,
      amplifier: 'none',
      reduction: { type: 'clip', levelDb: 3 },
      code: { type: 'turbo', rate: 0.85, algorithm: 'log-map' },
    },
    ...fc.sample(
      linksFor(measure, (link) => impaired(link) && link.code.facts),
      { numRuns: 8, seed: 31 },
    ),
  ];

  test.for(links.map((link, i) => [i, link]))('link %i', async ([, link]) => {
    const [{ points }] = (await run({ link, measure })).curves;
    points
      .slice(1)
      .forEach(({ low, snrDb }, i) =>
        expect(low, `${snrDb} dB of ${JSON.stringify(link)}`).toBeLessThanOrEqual(points[i].high),
      );
  });
});

/** A link in which the options of a slot's blocks can show. */
const CONTEXT = {
  modulation: '16qam',
  waveform: { subcarriers: 16, oversampling: 4, cyclicPrefix: 4, subcarrierSpacingHz: 60e3, pilotSpacing: 5 },
  code: { type: 'convolutional', generators: ['5', '7'] },
  channel: { type: 'multipath', taps: 3 },
};
const BY_BLOCK = {
  'ss-cari': { mimo: 'alamouti', waveform: { subcarriers: 64 } },
  ldpc: { modulation: '64qam' },
  '802.11': { waveform: { subcarriers: 16 } },
  nr: { waveform: 'ofdm', channel: 'awgn' },
  ...Object.fromEntries(['custom', 'precoding', 'dmrs'].map((name) => [name, { waveform: { subcarriers: 16 } }])),
  ...Object.fromEntries(
    ['codebook', 'golay', 'golay-repetition'].map((type) => [
      type,
      { modulation: 'qpsk', waveform: { subcarriers: 16 } },
    ]),
  ),
};
/** Options that another option brings into play. */
const NEEDS = {
  training: { estimation: 'ls' },
  pilotInterval: { estimation: 'ls' },
  peaks: { levelDb: 2 },
  'peak-windowing passes': { levelDb: 0, taps: 3 },
  bufferBits: { frameBits: 40, rate: 0.25 },
  'turbo windowSteps': { frameBits: 192 },
  'turbo storage': { frameBits: 192, windowSteps: 32 },
};

/** All that a link sends and decides in some frames, and the facts that only label a result. */
async function behaviourOf(link) {
  const uniforms = await uniformsOf(link);
  const frames = range(link.code.dataBits > 200 ? 8 : link.onStream ? 2 : 96).map((index) => ({
    seed: 1,
    index,
    uniforms,
  }));
  const trip = unlessRefused(() => link.roundTrip());
  return JSON.stringify([
    link.waveform.grid && [
      frames.slice(0, 8).map((frame) => link.transmitter(1).twin(frame).at.stream()),
      link.constellations(1).twin(frames[0], 0.1),
      unlessRefused(() => channelOf(link)),
    ],
    trip && frames.map((frame) => trip.twin(frame, 0.03 * 1.6 ** (frame.index % 8)).decided),
    [link.sampling.hz, link.amplifier?.saturationDbm, link.amplifier?.calibrated, link.code.dataBits],
  ]);
}

function otherValues({ name, kind, choices }, type, now) {
  // A narrow band would take a filter of thousands of taps.
  if (name.startsWith('width') && type !== 'gaussian') return [name === 'width' ? 24 : 24 * 60e3];
  // Saleh's output falls past its peak, so no drive brings a signal within 1 dB of that.
  if (name === 'outputBackoffDb') return [6];
  const listed = [...(VALUES[`${type} ${name}`] ?? []), ...(VALUES[name] ?? []), ...(choices ?? [])];
  const guessed = kind === 'flag' ? [!now] : kind === 'number' ? [now / 2, now + 1, now * 2, 1, 3, 0.25, 20, 100] : [];
  const scaled = kind === 'list' && Array.isArray(now) ? [now.map((value, i) => value + i)] : [];
  return [...listed, ...guessed, ...scaled].filter(
    (value) => value !== undefined && !Number.isNaN(value) && JSON.stringify(value) !== JSON.stringify(now),
  );
}

const WITHOUT_EFFECT = {
  // With two points, the max-log LLR is the exact one.
  'modulation bpsk': ['llr'],
  'modulation pi/2-bpsk': ['llr'],
  'modulation offset-qpsk': ['labelling', 'llr'],
  // It is compared with the link's rate, and only if the model has memory.
  'amplifier memory-polynomial': ['sampleRateHz'],
};

const BLOCKS = Object.entries(slots).flatMap(([slot, kinds]) => kinds.map((kind) => [slot, kind.type, kind]));

test.for(BLOCKS.filter(([, type]) => type !== 'standard'))(
  'each option of the %s "%s" changes the link, or is refused',
  async ([slot, type, { options }]) => {
    const required = Object.keys(options).filter(
      (name) => !options[name].safeParse(undefined).success || ['words', 'alist'].includes(name),
    );
    const own = slot === 'waveform' ? Object.entries(CONTEXT.waveform).filter(([name]) => name in options) : [];
    const block = {
      type,
      ...Object.fromEntries([
        ...own,
        ...required.map((name) => [name, (VALUES[`${type} ${name}`] ?? VALUES[name])?.[0]]),
      ]),
    };
    const context = {
      ...CONTEXT,
      ...(slot === 'predistortion' && { amplifier: 'rapp' }),
      ...(BY_BLOCK[slot] ?? BY_BLOCK[type]),
      ...(slot === 'dmrs' && { channel: 'awgn' }),
      ...(type === 'none' && { channel: 'awgn' }),
    };
    const linkWith = (changes) => linkOf({ ...context, [slot]: { ...block, ...changes } }, 'ber');
    expect(linkWith({}), 'the block itself').toBeDefined();
    // A user's WGSL has no twin.
    if (!hasTwin(linkWith({}))) return;
    const ignored = [];
    for (const info of describeOptions(options)) {
      const needs = NEEDS[`${type} ${info.name}`] ?? NEEDS[info.name];
      const base = linkWith(needs);
      const now = (isListSlot(slot) ? base.settings[slot][0] : base.settings[slot])?.[info.name];
      const before = await behaviourOf(base);
      let [accepted, differs] = [false, false];
      for (const value of otherValues(info, type, now)) {
        const link = differs ? undefined : linkWith({ ...needs, [info.name]: value });
        if (link) [accepted, differs] = [true, (await behaviourOf(link)) !== before];
      }
      if (accepted && !differs) ignored.push(info.name);
    }
    expect(ignored).toEqual(WITHOUT_EFFECT[`${slot} ${type}`] ?? []);
  },
);
