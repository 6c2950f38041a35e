import { expect, test } from 'vitest';
import { buildLink } from '../../src/blocks/link.ts';
import { aLawOf } from '../../src/blocks/reduction/laws/a-law.ts';
import { exponentialLawOf } from '../../src/blocks/reduction/laws/exponential.ts';
import { muLawOf } from '../../src/blocks/reduction/laws/mu-law.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { run, toCsv, toSvg } from '../../src/index.ts';

test('μ-law keeps the phase and the ceiling, takes A/μ to ln 2/ln(1 + μ) of it, and expands back', () => {
  const signal = [
    { re: 0, im: -3 },
    { re: 3 / 255, im: 0 },
  ];
  const companded = signal.map((x) => muLawOf(255, 1).twin('apply')(x, 3));
  expect(companded).toEqual([
    { re: 0, im: expect.closeTo(-3, 9) },
    { re: expect.closeTo(3 / 8, 9), im: 0 },
  ]);
  expect(muLawOf(255, 1).twin('undo')(companded[1], 3).re).toBeCloseTo(3 / 255, 12);
});

test("the samples of Alamouti's second slot are those of −X2* and X1*", () => {
  const { symbols, samples, antennas, waveform } = buildLink({
    modulation: '16qam',
    waveform: { subcarriers: 6 },
    mimo: 'alamouti',
  });
  const frame = { seed: 1, index: 0 };
  const [x1, x2] = symbols.twin(frame);
  const second = antennas.encode(true).twin(samples.twin(frame)).slice(2).map(waveform.inBand.twin);
  const near = (re, im) => ({ re: expect.closeTo(re, 9), im: expect.closeTo(im, 9) });
  expect(second).toEqual([x2.map(({ re, im }) => near(-re, im)), x1.map(({ re, im }) => near(re, -im))]);
});

test.each([
  [{ reduction: ['ss-cari'] }, /^link.reduction\[0\]: .* two antennas.* Set mimo to "alamouti"/],
  [
    { mimo: 'alamouti', reduction: [{ type: 'ss-cari', subblocks: 12 }] },
    /^link.reduction\[0\].subblocks: 12 does not divide .* 8 and 16/,
  ],
  [{ mimo: 'alamouti', reduction: ['mu-law', 'ss-cari'] }, /^link.reduction\[1\]: .* Put it first/],
  [{ waveform: 'none', reduction: ['mu-law'] }, /needs a waveform/],
  [{ reduction: [{ mu: 3 }] }, /^link.reduction\[0\].type: this is missing/],
])('%j is refused with the reason', (link, message) => {
  expect(() => prepare({ link, measure: 'ber' })).toThrow(message);
});

test('a trade-off draws a line along the last swept path, on which a larger μ gains more', async () => {
  const link = { waveform: { subcarriers: 8, oversampling: 1 }, reduction: ['mu-law'] };
  const measure = { type: 'tradeoff', symbols: 200, probability: 0.1, snrDb: 3, maxFrames: 100 };
  const result = await run({ link, measure, sweep: { 'reduction.0.mu': [1, 255] } }, { backend: 'cpu' });
  expect(result.curves[1].paprGain.low).toBeGreaterThan(result.curves[0].paprGain.high);
  expect(toSvg(result)).toContain('mu varied');
  expect(toCsv(result).trim().split('\n')).toHaveLength(3);
});

test("telephony's A-law has a gain of 16 for small signals, and exponential companding takes Rayleigh's median to the middle", () => {
  const through = (law, direction, re) => law.twin(direction)({ re, im: 0 }, 1, 1).re;
  expect(through(aLawOf(87.6), 'apply', 1e-3)).toBeCloseTo(0.016, 4);
  expect(through(exponentialLawOf(1), 'apply', Math.sqrt(Math.LN2))).toBeCloseTo(Math.sqrt(3) / 2, 12);
  for (const law of [aLawOf(87.6), exponentialLawOf(2)]) {
    for (const x of [1e-3, 0.9]) expect(through(law, 'undo', through(law, 'apply', x))).toBeCloseTo(x, 12);
  }
});
