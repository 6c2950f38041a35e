// The jobs that speed on a GPU is stated for. Most run until they are stopped.

import type { Experiment } from '../../src/experiment/format.ts';

export interface GpuJob {
  readonly name: string;
  readonly experiment: Experiment;
  /** Of a plain CCDF: the instructions of a symbol, counted as 3·M·log₂M + 6·M for each of four branches of M samples. */
  readonly instructions?: number;
  readonly toItsEnd?: boolean;
}

type Options = Readonly<Record<string, unknown>>;

const CCDF = { type: 'ccdf', symbols: 1e14, probabilities: [1e-3] };
const NR = { preset: 'nr-100', modulation: '64qam', waveform: { window: 128 } };

function job(name: string, link: Options, measure: Options = CCDF): GpuJob {
  return { name, experiment: { link, measure } };
}

function ofdm(subcarriers: number, more: Options = {}, waveform: Options = {}): Options {
  return { modulation: 'qpsk', waveform: { subcarriers, ...waveform }, ...more };
}

function berAt(db: number): Options {
  return { type: 'ber', snrDb: [db], frameErrors: 1e14, maxFrames: 1e13 };
}

function plain(subcarriers: number): GpuJob {
  const fftSize = subcarriers === 3276 ? 4096 : subcarriers;
  const instructions = 4 * (3 * fftSize * Math.log2(fftSize) + 6 * fftSize);
  return { ...job(`ccdf ${subcarriers}`, ofdm(subcarriers, {}, { fftSize })), instructions };
}

function reduced(type: string, subcarriers: number): GpuJob {
  return job(`${type} ${subcarriers}`, ofdm(subcarriers, { reduction: [{ type }] }));
}

function ssCari([subcarriers, subblocks]: readonly number[]): GpuJob {
  const reduction = [{ type: 'ss-cari', subblocks }];
  return job(`ss-cari ${subcarriers}/${subblocks}`, ofdm(subcarriers, { mimo: 'alamouti', reduction }));
}

function search(name: string, subcarriers: number, limits: Options, modulation = 'bpsk'): GpuJob {
  return job(`search ${name}`, ofdm(subcarriers, { modulation }), { type: 'codebook', ...limits });
}

function onTdl(dopplerHz: number, more: Options = {}): Options {
  const waveform = { oversampling: 1, cyclicPrefix: 72, subcarrierSpacingHz: 15e3, pilotSpacing: 6 };
  return ofdm(1024, { channel: { type: 'tdl', delaySpreadNs: 300, dopplerHz }, ...more }, waveform);
}

function decoding(name: string, code: Options | string, db: number): GpuJob {
  return job(name, { code, modulation: 'bpsk', waveform: 'none' }, berAt(db));
}

const CODES = {
  viterbi: { type: 'convolutional', frameBits: 1024 },
  turbo: { type: 'turbo', frameBits: 6144 },
  wifi: { type: 'wifi-ldpc', length: 1944, rate: '1/2', iterations: 10 },
  nr: { type: 'nr-ldpc', frameBits: 8448 },
  polar: { type: 'nr-polar', frameBits: 512, codedBits: 1024 },
};

export const JOBS: readonly GpuJob[] = [
  ...[16, 64, 256, 300, 512, 1024, 2048, 3276, 4096, 8192, 16384, 32768, 65536].map(plain),
  job('ccdf 1024 64qam', ofdm(1024, { modulation: '64qam' })),
  job('ccdf 32768 64qam', ofdm(32768, { modulation: '64qam' })),
  job('ccdf nr-100', { preset: 'nr-100' }),
  job('ccdf 1024 per sample', ofdm(1024), { ...CCDF, statistic: 'sample' }),
  job('ccdf 1200', ofdm(1200)),
  job('ccdf 1200 sc-fdma', ofdm(1200, {}, { type: 'sc-fdma' })),
  job('ccdf 256 convolutional', ofdm(256, { code: 'convolutional' })),
  job('ccdf 1024 turbo', ofdm(1024, { code: { type: 'turbo', frameBits: 1024, codedBits: 2048 } })),
  job('ccdf 1024 ldpc', ofdm(1024, { code: { type: 'nr-ldpc', frameBits: 1024, codedBits: 2048 } })),
  ...['slm', 'pts', 'clip'].flatMap((type) => [reduced(type, 256), reduced(type, 2048)]),
  ...['tone-reservation', 'ace', 'mu-law'].map((type) => reduced(type, 1024)),
  ...[
    [128, 16],
    [512, 16],
    [2048, 4],
  ].map(ssCari),
  job('picr 256', ofdm(256), { type: 'picr', symbols: 1e14 }),
  job('spectrum nr-100 rapp', { ...NR, amplifier: 'rapp' }, { type: 'spectrum', symbols: 1e12 }),
  job('ccdf nr-100 peak cancellation', { ...NR, frontEnd: [{ type: 'peak-cancellation' }] }),
  {
    ...job(
      'mpr map 20 MHz',
      { preset: 'nr-uplink', waveform: 'ofdm', amplifier: 'rapp' },
      { type: 'backoff', map: true },
    ),
    toItsEnd: true,
  },
  job(
    'ccdf 1024 zf 64 antennas',
    ofdm(1024, { mimo: { type: 'spatial', transmitters: 64, layers: 8, precoder: 'zf' } }),
  ),
  search('36 par 3', 36, { maxParDb: 3 }),
  search('40 par 4', 40, { maxParDb: 4 }),
  search('48 par 3', 48, { maxParDb: 3 }),
  search('48 par 2.3', 48, { maxParDb: 2.3 }),
  search('40 par 4 picr -12', 40, { maxParDb: 4, maxPicrDb: -12 }),
  // A quick pass counts the words before a slow one fills the surface, so no stretch stands for the whole.
  { ...search('28 surface', 28, { surface: true }), toItsEnd: true },
  search('qpsk 22 par 3', 22, { maxParDb: 3 }, 'qpsk'),
  decoding('ber uncoded', 'none', 4),
  job('ber ofdm 1024 16qam', ofdm(1024, { modulation: '16qam' }, { oversampling: 1 }), berAt(8)),
  job('ber ofdm 1024 rapp', ofdm(1024, { modulation: '16qam', amplifier: 'rapp' }), berAt(8)),
  job('ber tdl-c mmse', onTdl(0, { receiver: { estimation: 'mmse' } }), berAt(10)),
  job('ber tdl-c doppler', onTdl(300), berAt(10)),
  decoding('viterbi 64 states', CODES.viterbi, 2),
  decoding('viterbi 256 states', { ...CODES.viterbi, generators: ['561', '753'] }, 2),
  job('viterbi 802.11a', { preset: '802.11a' }, berAt(2)),
  job('viterbi on tdl-c 16qam', onTdl(0, { modulation: '16qam', code: 'convolutional' }), berAt(8)),
  decoding('turbo 1024', { ...CODES.turbo, frameBits: 1024 }, 0.5),
  decoding('turbo 6144', CODES.turbo, 0.5),
  decoding('turbo 6144 windows f16', { ...CODES.turbo, windowSteps: 32, storage: 'f16' }, 0.5),
  decoding('turbo 6144 log-map', { ...CODES.turbo, algorithm: 'log-map' }, 0.5),
  // At −2 dB no word is solved early, so every iteration runs.
  decoding('ldpc 1944, 10 iterations', CODES.wifi, -2),
  decoding('ldpc 25344, 10 iterations', { ...CODES.nr, codedBits: 25344, iterations: 10 }, -2),
  decoding('ldpc 16896 at 2 dB', { ...CODES.nr, codedBits: 16896 }, 2),
  decoding(
    'ldpc 1024 sum-product at 2 dB',
    { ...CODES.nr, frameBits: 512, codedBits: 1024, algorithm: 'sum-product' },
    2,
  ),
  decoding('polar 1024 sc', { ...CODES.polar, listSize: 1, algorithm: 'min-sum' }, 2),
  decoding('polar 1024 list 8', CODES.polar, 2),
  decoding('rs 255', { type: 'linear-block', name: 'rs-255-223' }, 5.5),
];
