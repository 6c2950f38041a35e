import { expect, test } from 'vitest';
import { wifiDestinations } from '../../src/blocks/coding/interleavers.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { PRESET_NAMES } from '../../src/experiment/presets.ts';
import { run } from '../../src/index.ts';

const linkOf = (link) => prepare({ link }).curves[0].link;

test.each([
  ['802.11a', 48, -26, 26, 312.5, 0.8],
  ['802.11ax-80', 980, -500, 500, 78.125, 0.8],
  ['lte-20-down', 1200, -600, 600, 15, 4.69],
  ['lte-20-up', 1200, -600, 599, 15, 4.69],
  ['nr-100', 3276, -1638, 1637, 30, 2.34],
  ['nr-100-dfts', 3240, -1620, 1619, 30, 2.34],
  ['dvb-t2-32k', 27265, -13632, 13632, 1 / 3.584, 28],
])(
  '%s has %i data subcarriers from %i to %i, and at %f kHz a prefix of %f µs',
  (preset, data, low, high, kilohertz, prefix) => {
    const { layout, waveform } = linkOf({ preset });
    const { frequencies, prefixSamples, samplesPerSymbol } = waveform.grid;
    expect([layout.dataPoints, frequencies[0], frequencies.at(-1)]).toEqual([data, low, high]);
    expect((1000 * prefixSamples) / samplesPerSymbol / kilohertz).toBeCloseTo(prefix, 2);
  },
);

test.each([
  ['bpsk', 'none', 24],
  ['bpsk', '3/4', 36],
  ['qpsk', 'none', 48],
  ['qpsk', '3/4', 72],
  ['16qam', 'none', 96],
  ['16qam', '3/4', 144],
  ['64qam', '2/3', 192],
  ['64qam', '3/4', 216],
])('802.11a with %s punctured %s has %i data bits a symbol', (modulation, puncturing, bits) => {
  const { code, symbolsPerFrame } = linkOf({ preset: '802.11g', modulation, code: { puncturing } });
  expect((code.dataBits + 6) / symbolsPerFrame).toBe(bits);
});

test("802.11's interleaver puts neighbours three subcarriers apart, on the two bits of an axis in turn", () => {
  expect(wifiDestinations(48, 1).slice(0, 4)).toEqual([0, 3, 6, 9]);
  expect(wifiDestinations(192, 4).slice(0, 4)).toEqual([0, 13, 24, 37]);
  expect(new Set(wifiDestinations(288, 6)).size).toBe(288);
});

test('802.11a sends its pilots with one sign, and charges Eb/N0 for them', async () => {
  const [row] = linkOf({ preset: '802.11a' }).symbols.twin({ seed: 1, index: 0 });
  expect([5, 19, 32, 46].map((place) => Math.round(row[place].re * row[5].re))).toEqual([1, 1, 1, -1]);
  const link = { preset: '802.11a', code: 'none', interleaver: 'none', modulation: 'bpsk' };
  const [{ points }] = (await run({ link, measure: { type: 'ber', snrDb: 0, maxFrames: 1 } }, { backend: 'cpu' }))
    .curves;
  expect(points[0].esn0Db).toBeCloseTo(10 * Math.log10(48 / 52), 9);
});

test('an experiment with presets, filled in, gives the same curves', () => {
  for (const written of [{ link: { preset: 'lte-20-up' } }, { sweep: { preset: PRESET_NAMES } }]) {
    const first = prepare(written);
    const described = ({ curves }) => curves.map(({ label, link }) => [label, link.settings]);
    expect(described(prepare(first.experiment))).toEqual(described(first));
  }
  expect(() => prepare({ link: { preset: 'lte' } })).toThrow(/^link\.preset: "lte" is unknown/);
});
