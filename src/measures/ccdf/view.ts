import type { PicrOutcome } from '../picr/outcome.ts';
import { type MeasuredCurve, type View, effortCells, effortColumns } from '../view.ts';
import { theoryLook, type CcdfTheory } from './formulas.ts';
import { methodOf, samplingNotes, samplingOffers, wanted, type Ccdf } from './sampling-notes.ts';
import { listed } from '../../options/phrases.ts';
import type { Figure, Series } from '../../presentation/figure.ts';
import { ABSENT, dbWithInterval, scientific } from '../../presentation/numbers.ts';
import type { Sheet, Table } from '../../presentation/report.ts';
import type { CcdfOutcome } from './outcome.ts';

/** The flat top of a curve is left out of the plot from this probability up. */
const FLAT = 0.99;

function perSample({ experiment }: Ccdf): boolean {
  return experiment.measure.statistic === 'sample';
}

function theoryOf(curve: MeasuredCurve<CcdfOutcome | PicrOutcome>): readonly CcdfTheory[] {
  return 'theory' in curve ? curve.theory : [];
}

/** The closed forms stand once for each set of subcarriers, in the colour of its first curve. */
function seriesOf(own: MeasuredCurve<CcdfOutcome | PicrOutcome>, curve: number, curves: Ccdf['curves']): Series[] {
  const { label, ccdf } = own;
  const theory = theoryOf(own);
  const oversampled = curves.some(({ link }) => link.waveform.oversampling !== 1);
  const repeated = curves
    .slice(0, curve)
    .some((other) => theoryOf(other).at(-1)?.probability.at(-1) === theory.at(-1)?.probability.at(-1));
  // All values lie above the bin before the first, which also gives a curve of one bin something to draw.
  const x = ccdf.db.length > 0 ? [ccdf.db[0] - 0.01, ...ccdf.db] : [];
  const from = (values: readonly number[]): number[] => (x.length > 0 ? [1, ...values] : []);
  const band = { low: from(ccdf.low), high: from(ccdf.high) };
  return [
    { label, curve, x, y: from(ccdf.probability).map((p) => p || null), band },
    ...(repeated ? [] : theory).map((form) => ({
      ...theoryLook(form, oversampled),
      curve,
      x: form.db,
      y: form.probability,
      theory: true,
    })),
  ];
}

export function ccdfFigure(result: Ccdf): Figure {
  const drawn = result.curves.map(({ ccdf }) => ccdf).filter(({ db }) => db.length > 0);
  const starts = drawn.map(({ db, probability }) => db[probability.findIndex((p) => p < FLAT)]);
  const low = perSample(result) ? 0 : Math.floor(Math.min(...starts) - 0.01);
  const high = Math.ceil(Math.max(low + 1, ...drawn.map(({ db }) => db[db.length - 1])));
  const least = Math.min(0.1, ...drawn.map(({ probability }) => probability.findLast(Boolean) ?? 1));
  return {
    title: 'CCDF of the PAPR',
    x: {
      title: perSample(result) ? 'Power above the mean, γ (dB)' : 'PAPR threshold γ (dB)',
      range: drawn.length > 0 ? [low, high] : [4, 13],
    },
    y: {
      title: `Pr(${perSample(result) ? 'power' : 'PAPR'} > γ)`,
      log: true,
      range: [10 ** Math.floor(Math.log10(least) + 1e-9), 1],
    },
    series: result.curves.flatMap(seriesOf),
  };
}

export function levelTable(result: Ccdf): Table {
  const exact = result.curves.length > 0 && result.curves.every((curve) => curve.exact);
  const chosen = result.experiment.measure.method === 'auto';
  const largest = exact || result.curves.some((curve) => curve.worst);
  const cell = (curve: MeasuredCurve<PicrOutcome>, probability: number): string => {
    const level = curve.levels.find((candidate) => candidate.probability === probability);
    if (!level) return ABSENT;
    return curve.exact ? level.db.toFixed(2) : dbWithInterval(level.db, level);
  };
  return {
    title: `Level in dB at each probability, ${exact ? 'over every word' : 'with its 95% interval'}`,
    columns: [
      'Curve',
      ...wanted(result).map(scientific),
      ...(largest ? [exact ? 'Largest' : 'Largest met'] : []),
      ...(chosen ? ['Method'] : []),
      ...effortColumns('symbols'),
    ],
    rows: result.curves.map((curve) => [
      curve.label,
      ...wanted(result).map((p) => cell(curve, p)),
      ...(largest ? [curve.largestDb?.toFixed(2) ?? ABSENT] : []),
      ...(chosen ? [methodOf(curve, result)] : []),
      ...effortCells(curve),
    ]),
  };
}

/** The reference power, under each normalisation. */
const MEANS = {
  symbol: "that symbol's own mean power",
  ensemble: 'the mean power of all symbols',
  array: "that symbol's mean power over all antennas",
};

export function ccdfNotes(result: Ccdf): string[] {
  const { experiment, curves } = result;
  const what = perSample(result) ? 'The power of every sample' : "Each symbol's peak";
  const { normalisation = 'symbol', perAntenna } = experiment.measure;
  const mean = MEANS[normalisation as keyof typeof MEANS];
  const simulated = curves.filter(({ recording }) => !recording);
  const rates = [...new Set(simulated.map(({ link }) => `${String(link.waveform.oversampling)}×`))];

  return [
    ...(simulated.length < curves.length
      ? [
          `A recording is counted whole, prefixes included, against ${perSample(result) ? 'its mean power' : "each symbol's own mean power"}; its count is of samples.`,
        ]
      : []),
    ...(simulated.length > 0
      ? [
          `${perSample(result) ? '' : 'A curve shows how often a peak exceeds each level: further left is kinder to an amplifier. '}${what}, against ${mean}, without the prefix, at ${listed(rates, 'and')} oversampling.`,
        ]
      : []),
    ...(curves.some(({ link }) => link.mimo.type !== 'none') && !perSample(result)
      ? [`With several antennas, ${perAntenna ? 'the symbol of each counts on its own' : 'the largest PAPR counts'}.`]
      : []),
    ...samplingNotes(result),
  ];
}

export function ccdfSheet({ curves }: Ccdf): Sheet {
  return {
    columns: ['label', 'db', 'probability', 'low', 'high'],
    rows: curves.flatMap(({ label, ccdf }) =>
      ccdf.db.map((db, i) => [label, db, ccdf.probability[i] || undefined, ccdf.low[i], ccdf.high[i]]),
    ),
  };
}

export const ccdfView: View<CcdfOutcome> = (result) => ({
  figures: [ccdfFigure(result)],
  tables: [levelTable(result)],
  notes: ccdfNotes(result),
  sheet: ccdfSheet(result),
  offers: samplingOffers(result),
});
