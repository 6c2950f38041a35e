import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { concise } from '../../src/experiment/concise.ts';
import { withOption } from '../../src/experiment/edit.ts';
import { patched } from '../../src/experiment/patch.ts';
import { prepare } from '../../src/experiment/prepare.ts';
import { parseExperiment } from '../../src/experiment/text.ts';
import { dashesOf, colour } from '../../src/presentation/figure.ts';
import { range } from '../../src/theory/integers.ts';
import { optionOf } from '../../src/experiment/edit.ts';
import { seenIn, withType, withTyped } from '../../src/ui/document/edits.ts';
import { inPageWords } from '../../src/ui/wording.ts';

const WAVEFORM = ['link', 'waveform'];
const METHOD = ['link', 'reduction', '0'];
const number = (name) => ({ name, kind: 'number' });
const METHODS = {
  link: { waveform: { subcarriers: 64 } },
  curves: [
    { label: 'Plain' },
    { label: 'SLM', link: { reduction: 'slm' } },
    { label: 'PTS', link: { reduction: 'pts' } },
  ],
};
const grids = (draft) =>
  prepare(draft).curves.map(
    ({ link: { settings } }) => `${settings.waveform.subcarriers} × ${settings.waveform.oversampling}`,
  );
const labels = (draft) => prepare(draft).curves.map(({ label }) => label);

describe('an edit changes the one value that was edited', () => {
  test('a curve with an option of its own still follows the shared ones', () => {
    const own = withTyped(METHODS, 2, WAVEFORM, number('oversampling'), '8');
    expect(grids(withTyped(own, undefined, WAVEFORM, number('subcarriers'), '256'))).toEqual([
      '256 × 4',
      '256 × 4',
      '256 × 8',
    ]);
    expect(withTyped(own, 2, WAVEFORM, number('oversampling'), '')).toEqual(METHODS);
  });

  test('so does a curve of another type', () => {
    const own = withType(METHODS, 1, WAVEFORM, 'sc-fdma', ['subcarriers', 'oversampling']);
    expect(own.curves[1].link.waveform).toEqual({ type: 'sc-fdma' });
  });

  test("one curve's value for a swept option leaves the others' sweep", () => {
    const swept = withTyped(METHODS, undefined, WAVEFORM, number('subcarriers'), '16, 32');
    const pinned = withTyped(swept, 1, WAVEFORM, number('subcarriers'), '128');
    expect(grids(pinned)).toEqual(['16 × 4', '32 × 4', '128 × 4', '16 × 4', '32 × 4']);
  });

  test("a new shared sweep leaves a curve's own value", () => {
    const own = withTyped(METHODS, 2, WAVEFORM, number('subcarriers'), '128');
    const swept = withTyped(own, undefined, WAVEFORM, number('subcarriers'), '16, 32');
    expect(grids(swept)).toEqual(['16 × 4', '32 × 4', '16 × 4', '32 × 4', '128 × 4']);
  });

  test('sweeps follow their methods when one before them is removed, from one curve or from all', () => {
    const clip = (levelDb) => ({ type: 'clip', levelDb });
    const levels = (draft) =>
      prepare(draft).curves.map(({ link }) => link.settings.reduction.map(({ levelDb }) => levelDb).join());
    const draft = {
      link: { reduction: [clip(6), clip(3)] },
      curves: [{}, {}],
      sweep: { 'reduction.0.levelDb': [7, 8] },
    };
    expect(levels(withType(draft, 1, METHOD, 'none', []))).toEqual(['7,3', '8,3', '3']);
    const own = withTyped(draft, 1, ['link', 'reduction', '1'], number('levelDb'), '4');
    expect(levels(withType(own, undefined, METHOD, 'none', []))).toEqual(['3', '4']);
  });

  test("a method's option is swept beside a plain curve, by the curve or by the experiment", () => {
    const expected = ['Plain', 'SLM, candidates = 2', 'SLM, candidates = 4', 'PTS'];
    expect(labels(withTyped(METHODS, 1, METHOD, number('candidates'), '2, 4'))).toEqual(expected);
    const two = { ...METHODS, curves: METHODS.curves.slice(0, 2) };
    expect(labels({ ...two, sweep: { 'reduction.0.candidates': [2, 4] } })).toEqual(expected.slice(0, 3));
    expect(() => labels({ ...two, sweep: { 'reduction.0.mu': [2, 4] } })).toThrow(/reduction/);
  });

  test('a curve does not copy the shared list of methods to change one option', () => {
    const shared = { link: { reduction: [{ type: 'mu-law', mu: 5 }] }, curves: [{}, {}] };
    const edited = withTyped(
      withTyped(shared, 1, METHOD, number('peakRatio'), '0.5'),
      undefined,
      METHOD,
      number('mu'),
      '9',
    );
    expect(prepare(edited).curves[1].link.settings.reduction[0]).toMatchObject({ mu: 9, peakRatio: 0.5 });
  });

  test('and in the text, every comment stays', () => {
    const text = `// Mine
{
  "title": "Peaks", // the title
  /* the link */
  "link": {
    // the grid
    "waveform": { "subcarriers": 64 /* N */, "oversampling": 2, },
    "modulation": "qpsk" // last
  },
  "curves": [
    { "label": "A" }, // first
    { "label": "B", "link": { "reduction": ["slm"] } } // second
  ]
}`;
    const edit = fc.oneof(
      fc
        .tuple(
          fc.constantFrom(undefined, 0, 1),
          fc.constantFrom('subcarriers', 'oversampling', 'window'),
          fc.constantFrom('', '8', '2, 4'),
        )
        .map(
          ([scope, name, typed]) =>
            (draft) =>
              withTyped(draft, scope, WAVEFORM, number(name), typed),
        ),
      fc.tuple(fc.constantFrom(undefined, 0, 1), fc.constantFrom('none', 'pts')).map(
        ([scope, type]) =>
          (draft) =>
            withType(draft, scope, METHOD, type, []),
      ),
      fc.constant((draft) => ({ ...draft, curves: [...draft.curves, { label: 'C' }] })),
      fc.constant((draft) => ({ ...draft, title: undefined })),
    );
    const property = fc.property(fc.array(edit), (edits) => {
      const edited = edits.reduce((own, change) => {
        const [before, after] = [parseExperiment(own), change(parseExperiment(own))];
        const next = patched(own, before, after);
        expect(parseExperiment(next)).toEqual(after);
        return next;
      }, text);
      for (const comment of ['Mine', 'the title', 'the link', 'the grid', 'last', 'first', 'second'])
        expect(edited).toContain(comment);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test.each(['ccdf-sweep', 'wifi-methods', 'coded-ber'])(
  "%s's result gives back an experiment without defaults",
  (name) => {
    const written = parseExperiment(readFileSync(`examples/${name}.json`, 'utf8'));
    const { experiment } = prepare(written);
    expect(prepare(concise(experiment)).experiment).toEqual(experiment);
    expect(JSON.stringify(concise(experiment)).length).toBeLessThan(1.3 * JSON.stringify(written).length);
  },
);

test('so that its FFT follows a new number of subcarriers', () => {
  const draft = concise(prepare({ link: { waveform: { subcarriers: 64 } } }).experiment);
  const [{ link }] = prepare(withTyped(draft, undefined, WAVEFORM, number('subcarriers'), '16')).curves;
  expect(link.settings.waveform.fftSize).toBe(16);
});

test.each([
  ['measure', 'symbols', '10,000', 10_000],
  ['measure', 'symbols', '250,500', 250_500],
  ['link', 'subcarriers', '1,024', 1024],
  ['link', 'subcarriers', '1,200', 1200],
  ['link', 'subcarriers', '64,256', [64, 256]],
  ['link', 'subcarriers', '2,048, 4,096', [2048, 4096]],
  ['measure', 'channelWidthHz', '20 MHz', 2e7],
  ['link', 'subcarrierSpacingHz', '15kHz, 312.5 kHz', [15e3, 312.5e3]],
  ['link', 'delaySpreadNs', '0.3 µs', 300],
  ['measure', 'maxPicrDb', '−12 dB', -12],
  ['measure', 'maxPicrDb', '5 MHz', [5, 'MHz']],
])('in the %s, %s typed as "%s" is %j', (key, name, text, value) => {
  const draft = withOption({}, [key, 'block'], { name, kind: 'number', range: [2, 1e9] }, text);
  expect(draft.sweep?.[`block.${name}`] ?? draft[key].block[name]).toEqual(value);
});

test("a message names the form's fields, and leaves a user's words", () => {
  expect(
    inPageWords('link.waveform.fftSize: "a--b.csv" needs it. Give "sampleRateHz" (--sample-rate-hz), or --real.'),
  ).toBe('Waveform, FFT size: "a--b.csv" needs it. Give the field Sample rate (Hz), or the field Real.');
});

test.each([true, false])('no two series of a plot have both one colour and one dash (in print: %s)', (inPrint) => {
  const series = range(70).flatMap((curve) => [
    { curve, label: `BER ${curve}` },
    { curve, label: `FER ${curve}` },
    ...range(5).map((form) => ({ curve, label: `Form ${form}`, theory: true })),
  ]);
  const strokes = dashesOf({ series }, inPrint).map((dash, i) => `${colour(series[i].curve)} ${dash}`);
  expect(new Set(strokes).size).toBe(series.length);
});

test.each([
  [{ mimo: 'spatial' }, 'channel', 'rayleigh', 'awgn'],
  [{ preset: 'nr-uplink', code: { mcs: 12 } }, 'modulation', '16qam', 'qpsk'],
])('the form shows the type that %j implies for the %s, until another is chosen', (link, slot, implied, chosen) => {
  const shown = (draft) => optionOf(seenIn(draft, undefined), ['link', slot], 'type');
  expect(shown({ link })).toBe(implied);
  expect(shown(withType({ link }, undefined, ['link', slot], chosen, []))).toBe(chosen);
});
