import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { run } from '../../src/index.ts';
import { memorylessPoint } from '../../src/measures/drive/operating-point.ts';
import {
  add,
  conjugate,
  fromDb,
  magnitude,
  meanPower,
  multiply,
  peakPower,
  phasor,
  power,
  scale,
  toDb,
} from '../../src/theory/complex.ts';
import { range, sum } from '../../src/theory/integers.ts';
import { expectRowsClose } from '../support/gpu.ts';

// Each block, as its options configure it, against its published definition. A twin and its shader share those options,
// so their agreement would not show an option that is misread or ignored.

const frame = { seed: 1, index: 0 };
const waveform = { subcarriers: 16, oversampling: 2 };
const polar = (amplitude, radians = 0) => scale(phasor(radians / (2 * Math.PI)), amplitude);
const overFirst = (signal) => signal.map((x) => scale(multiply(x, conjugate(signal[0])), 1 / power(signal[0])));

/** The link sends `law(|x|, peak)`, turned by the phase of each sample x of the plain link, but for a gain that all share. */
function expectLaw(blocks, law) {
  const link = buildLink({ waveform, ...blocks });
  const { amplifier } = link;
  const uniforms =
    amplifier && memorylessPoint(amplifier, amplifier.gain, [{ power: 1, share: 1 }], amplifier.backoff).uniforms;
  const [plain] = buildLink({ waveform }).samples.twin(frame);
  const expected = plain.map((x) =>
    multiply(scale(x, 1 / magnitude(x)), law(magnitude(x), Math.sqrt(peakPower(plain)))),
  );
  expectRowsClose(link.samples.twin({ ...frame, uniforms }).map(overFirst), [overFirst(expected)], 1e-9);
}

test.each([
  [{ type: 'clip', clippingRatio: 1.2, filterPasses: 0 }, (r) => Math.min(r, 1.2)],
  [{ type: 'mu-law', mu: 25, peakRatio: 2 }, (r, peak) => Math.log1p((25 * r) / (2 * peak))],
  [{ type: 'a-law', compression: 3 }, (r, peak) => (3 * r < peak ? (3 * r) / peak : 1 + Math.log((3 * r) / peak))],
  [{ type: 'exponential', degree: 3 }, (r) => Math.cbrt(1 - Math.exp(-r * r))],
])('%j bends the amplitude by its law', (reduction, law) => expectLaw({ reduction }, (r, peak) => polar(law(r, peak))));

test("the amplifiers follow Rapp's and Saleh's formulas, at a back-off from the input that saturates them", () => {
  const driven = (amplifier, saturation, law) =>
    expectLaw({ amplifier: { ...amplifier, inputBackoffDb: 2 } }, (r) => law(r * saturation * Math.sqrt(fromDb(-2))));
  driven({ type: 'soft-limiter' }, 1, (r) => polar(Math.min(r, 1)));
  driven({ type: 'rapp', smoothness: 3 }, 1, (r) => polar(r / (1 + r ** 6) ** (1 / 6)));
  driven({ type: 'saleh' }, 1.1517 ** -0.5, (r) =>
    polar(r / (1 + 1.1517 * r * r), (4.0033 * r * r) / (1 + 9.104 * r * r)),
  );
});

test.each([
  [{ type: 'rayleigh', fading: 'block' }, [[0, 1]]],
  [{ type: 'rayleigh', fading: 'subcarrier' }, range(16).map((delay) => [delay, 1])],
  [{ type: 'multipath', taps: 4, decay: 2 }, range(4).map((delay) => [delay, Math.exp(-delay / 2)])],
  [
    { type: 'multipath', powersDb: [0, -6], delays: [0, 3] },
    [
      [0, 1],
      [3, 0.251],
    ],
  ],
])('between subcarriers, %j is correlated as the transform of its power delay profile', (written, profile) => {
  const { channel } = buildLink({ waveform: { subcarriers: 16, oversampling: 1, cyclicPrefix: 4 }, channel: written });
  const draws = range(2000).map((index) => channel.gains.twin({ seed: 1, index }, 0, 16));
  const total = sum(profile.map(([, share]) => share));
  const [measured, expected] = [
    (lag) => scale(draws.map((gain) => multiply(gain(0, lag), conjugate(gain(0, 0)))).reduce(add), 1 / draws.length),
    (lag) => profile.map(([delay, share]) => scale(phasor((-lag * delay) / 16), share / total)).reduce(add),
  ].map((correlation) => range(8).map(correlation));
  // A product of two gains has a standard deviation of 1.
  expectRowsClose([measured], [expected], 4 / Math.sqrt(draws.length));
});

test('a random interleaver moves nearly every bit, and its pattern decides where to', () => {
  const orderOf = (pattern) => {
    const { interleaver } = buildLink({ waveform: { subcarriers: 64 }, interleaver: { type: 'random', pattern } });
    return [...interleaver.twin([Uint8Array.from(range(128))], frame).output[0]];
  };
  expect(orderOf(1).toSorted((a, b) => a - b)).toEqual(range(128));
  expect(orderOf(1).filter((origin, place) => origin === place).length).toBeLessThan(8);
  expect(orderOf(2)).not.toEqual(orderOf(1));
});

test.each([
  [{ type: 'repetition', repetitions: 3, frameBits: 2 }, '10', '111000'],
  [{ type: 'repetition', repetitions: 3, modified: true, frameBits: 2 }, '10', '110001'],
  [{ type: 'parity', sense: 'odd', frameBits: 6 }, '110100', '11011000'],
  [{ type: 'parity', sense: 'even', frameBits: 6 }, '110100', '11001001'],
  [{ type: 'product-parity', side: 2, frameBits: 4 }, '1101', '110011101'],
  [{ type: 'linear-block', matrix: '[1 0 1 1; 0 1 0 1]', frameBits: 4 }, '1110', '11101011'],
])('%j encodes %s as %s', (code, data, coded) => {
  const { output } = buildLink({ code })
    .code.codec(false)
    .twin([Uint8Array.from(data, Number)], frame);
  expect(output[0].join('')).toBe(coded);
});

test('distributed SC-FDMA leaves empty the subcarriers between its own', () => {
  const link = buildLink({ waveform: { type: 'sc-fdma', subcarriers: 8, mapping: 'distributed', spacing: 3 } });
  const [samples] = link.samples.twin(frame);
  const used = link.waveform.bins.twin.analyse(samples).flatMap((bin, k) => (power(bin) > 1e-9 ? [(k + 48) % 96] : []));
  expect(new Set(used.map((k) => k % 3)).size).toBe(1);
  expect(Math.max(...used) - Math.min(...used)).toBe(21);
});

test.each(['ce-ofdm', 'ce-sc-fdma'])('the phase of %s has the rms value that is asked for', (type) => {
  const [samples] = buildLink({ waveform: { type, subcarriers: 16, rmsPhase: 0.3 } }).samples.twin(frame);
  expect(Math.sqrt(sum(samples.map(({ re, im }) => Math.atan2(im, re) ** 2)) / samples.length)).toBeCloseTo(0.3, 9);
});

test('the phase of CE-SC-FDMA peaks lower than that of CE-OFDM', () => {
  const meanPeak = (type) => {
    const link = buildLink({ waveform: { type, subcarriers: 32, rmsPhase: 0.3, oversampling: 2 } });
    const peakOf = (index) => Math.max(...link.samples.twin({ seed: 1, index })[0].map(({ im }) => Math.abs(im)));
    return sum(range(50).map(peakOf)) / 50;
  };
  expect(meanPeak('ce-sc-fdma')).toBeLessThan(0.9 * meanPeak('ce-ofdm'));
});

const curveOf = async (link, measure) => (await run({ link, measure }, { backend: 'cpu' })).curves[0];

test("a trade-off's gain and BER are those that `ccdf` and `ber` give", async () => {
  const link = { waveform, reduction: { type: 'slm', candidates: 2 } };
  const counts = { snrDb: 3, maxFrames: 64 };
  const { paprGain, point } = await curveOf(link, { type: 'tradeoff', symbols: 200, probability: 0.1, ...counts });
  const levelOf = async (own) => (await curveOf(own, { symbols: 200, probabilities: 0.1 })).levels[0].db;
  expect(paprGain.db).toBeCloseTo((await levelOf({ waveform })) - (await levelOf(link)), 9);
  expect(point).toEqual((await curveOf(link, { type: 'ber', ...counts })).points[0]);
});

test('the scope shows the PAPR that the CCDF counts, and noise at its Es/N0', async () => {
  const { paprDb, sent, received } = await curveOf(
    { waveform: { subcarriers: 1024 } },
    { type: 'scope', symbols: 1, esn0Db: 10 },
  );
  expect(paprDb[0]).toBeCloseTo((await curveOf({ waveform: { subcarriers: 1024 } }, { symbols: 1 })).largestDb, 2);
  const errors = sent.re.map((re, k) => ({ re: received.re[k] - re, im: received.im[k] - sent.im[k] }));
  // Four standard errors of a power from 1024 values.
  expect(Math.abs(toDb(meanPower(errors)) + 10)).toBeLessThan(toDb(1 + 4 / 32));
});

test("802.11's interleaver sends the second coded bit three subcarriers after the first", () => {
  const link = buildLink({ modulation: 'bpsk', waveform: { subcarriers: 48 }, interleaver: '802.11' });
  expect(link.interleaver.twin([Uint8Array.from(range(48))], frame).output[0].indexOf(1)).toBe(3);
});

test("the turbo code's second encoder takes bit (3i + 10i²) mod 40 at step i (3GPP TS 36.212)", () => {
  const { twin } = buildLink({ code: { type: 'turbo', frameBits: 40 } }).code.codec(false);
  const parity = (bits, which) => range(40).map((i) => twin([bits], frame).output[0][3 * i + which]);
  const data = Uint8Array.from(range(40), (i) => Number(i % 7 < 2));
  expect(parity(data, 2)).toEqual(
    parity(
      data.map((_, i) => data[(3 * i + 10 * i * i) % 40]),
      1,
    ),
  );
});

test('where a codebook has more words than its bits can name, it sends those of the lowest PAR', async () => {
  const plain = { modulation: 'bpsk', waveform: { subcarriers: 8 } };
  const levelsOf = async (allWords) => {
    const link = { ...plain, code: { type: 'codebook', maxParDb: 4, allWords } };
    const { counts, firstDb, stepDb } = (await curveOf(link, { method: 'exhaustive' })).histogram;
    return counts.flatMap((count, bin) => range(count).map(() => Math.round(firstDb / stepDb) + bin));
  };
  const [sent, all] = [await levelsOf(false), await levelsOf(true)];
  expect(sent.length).toBeLessThan(all.length);
  expect(sent).toEqual(all.slice(0, sent.length));
});

test('the LLRs of 16-QAM are the exact one, the max-log one or the plain distance, as asked', () => {
  const [y, noise, step] = [0.2, 0.5, Math.sqrt(0.1)];
  const firstLlr = (llr) => {
    const { receive } = buildLink({ modulation: { type: '16qam', llr } }).modulation.twin([new Uint8Array(4)], frame);
    return receive({ signal: [[{ re: y, im: 0 }]], noise: () => noise })[0][0];
  };
  const likelihood = (level) => Math.exp(-((y - level * step) ** 2) / noise);
  expect(firstLlr('exact')).toBeCloseTo(
    Math.log((likelihood(1) + likelihood(3)) / (likelihood(-1) + likelihood(-3))),
    9,
  );
  expect(firstLlr('max-log')).toBeCloseTo(Math.log(likelihood(1) / likelihood(-1)), 9);
  expect(firstLlr('pragmatic')).toBeCloseTo(y / step, 9);
});

test("`compare` takes SLM's side information off the rate", async () => {
  const measure = { type: 'compare', symbols: 1, snrDb: 0, maxFrames: 1, aclr: false };
  expect((await curveOf({ waveform, reduction: { type: 'slm', candidates: 4 } }, measure)).rate).toBe(30 / 32);
});
