import { describe, expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { fromDb } from '../../src/theory/complex.ts';
import { expectRowsClose, readRows, twinRows } from '../support/gpu.ts';
import { expectTwinDecisions, trellisPlansOf } from '../support/receiver.ts';

const convolutional = (generators, options) => ({ type: 'convolutional', generators, ...options });
const block = (name, options) => ({ type: 'linear-block', name, ...options });

test.each([
  [convolutional('133 171'), 'none', 256],
  [convolutional('133 171', { puncturing: '5/6', termination: 'continuous' }), 'none', 300],
  [convolutional('133 171', { puncturing: '3/4', frameBits: 1000 }), 'random', 48],
  [convolutional('557 663 711', { termination: 'none' }), 'block', 125],
  [convolutional('5 7 7 5 3 1 7 6', { frameBits: 100 }), 'none', 64],
  [{ type: 'repetition', repetitions: 3, modified: true }, 'block', 100],
  [block('golay'), 'none', 200],
  [block('rs-15-11', { frameBits: 440 }), 'none', 70],
])('%j with the interleaver %s makes the symbols of its twin at N = %i', async (code, interleaver, subcarriers) => {
  const { symbols } = buildLink({ code, interleaver, waveform: { subcarriers } });
  expectRowsClose(await readRows(symbols.gpu, { frames: 3 }), twinRows(symbols.twin, { frames: 3 }), 1e-6);
});

test.each([false, true])(
  'an encoder fused into the FFT gives the samples of its twin (hardware plan: %s)',
  async (hardware) => {
    const { samples } = buildLink({
      code: convolutional('13 15 15 17'),
      modulation: '16qam',
      waveform: { subcarriers: 128, oversampling: 1 },
    });
    expectRowsClose(await readRows(samples.gpu, { frames: 3, hardware }), twinRows(samples.twin, { frames: 3 }), 1e-5);
  },
);

// Each link is noisy enough for wrong decisions, and those must be the twin's too.
const bare = (code) => buildLink({ code, modulation: 'bpsk', waveform: 'none' });

describe('Viterbi decides the bits of its twin', () => {
  test.each([
    convolutional('133 171', { frameBits: 70 }),
    convolutional('5 7', { frameBits: 45, decision: 'hard', termination: 'none', traceback: 10 }),
    convolutional('13 15 15 17', { frameBits: 33, decision: 'hard', termination: 'none' }),
  ])('under every plan, from one state an invocation to all, for %j', async (code) => {
    const link = bare(code);
    const plans = trellisPlansOf(link);
    expect(plans).toHaveLength(link.code.facts().constraintLength);
    for (const plan of plans)
      await expectTwinDecisions(link, { frames: 21, parameter: fromDb(5), plan, hardware: true });
  });

  test.each([
    [convolutional('133 171', { frameBits: 100, decision: 'hard', traceback: 30 }), false],
    [convolutional('133 171', { frameBits: 99, puncturing: '3/4', termination: 'continuous' }), true],
    [
      convolutional('23 35', {
        frameBits: 64,
        puncturing: '2/3',
        termination: 'continuous',
        decision: 'hard',
        traceback: 3,
      }),
      false,
    ],
    [convolutional('561 753', { frameBits: 40, puncturing: '5/6' }), true],
    [convolutional('247 371', { frameBits: 40, decision: 'hard' }), false],
  ])('for %j (hardware plan: %s)', async (code, hardware) => {
    await expectTwinDecisions(bare(code), { frames: 20, parameter: fromDb(2), hardware });
  });
});

test.each([
  { type: 'repetition', repetitions: 4, modified: true, frameBits: 50 },
  { type: 'repetition', repetitions: 4, decision: 'hard', frameBits: 50 },
  block('hamming-7-4', { frameBits: 40 }),
  block('bch-63-7', { frameBits: 14, decision: 'hard' }),
  block('golay-23-12', { frameBits: 36, decision: 'hard' }),
  block('bch-63-51', { frameBits: 102 }),
])('%j decides the bits of its twin', async (code) => {
  await expectTwinDecisions(bare(code), { frames: 20, parameter: fromDb(6) });
});

test.each([
  {
    modulation: '8psk',
    waveform: { subcarriers: 12, fftSize: 16, oversampling: 2, dcNull: true },
    channel: 'rayleigh',
  },
  {
    modulation: { type: '64qam', llr: 'exact' },
    waveform: { subcarriers: 10, order: 'fft' },
    channel: { type: 'rayleigh', fading: 'subcarrier' },
  },
  {
    modulation: { type: '16qam', labelling: 'natural' },
    waveform: { subcarriers: 15, oversampling: 1 },
    code: { type: 'repetition', repetitions: 4 },
  },
])('the whole link %j, over several symbols, decides the bits of its twin', async (link) => {
  const code = convolutional('5 7', { frameBits: 90 });
  await expectTwinDecisions(buildLink({ code, interleaver: link.code ? 'none' : 'random', ...link }), {
    frames: 30,
    parameter: 1,
  });
});
