import type { Link } from '../../blocks/link.ts';
import type { RecordedSource } from '../../blocks/source/index.ts';
import { refuse } from '../../options/errors.ts';
import { choice, flag, parseFields, real, type Parsed } from '../../options/fields.ts';
import { lazy } from '../../theory/lazy.ts';
import { countedDistribution } from '../analyze/counted.ts';
import { measureRecording } from '../analyze/measurement.ts';
import { gridOf, measureFamily, type Measurement } from '../measure.ts';
import { drawOptions, measureDistribution, type Quantity } from './draw.ts';
import { peakTheory, sampleTheory } from './formulas.ts';
import { importanceSampler, whyNoImportance } from './importance/index.ts';
import { peakJob, peakRatio, sampleJob } from './jobs.ts';
import type { CcdfOutcome } from './outcome.ts';
import type { Sampler } from './precision.ts';
import { withAntennasApart } from './ratio.ts';
import { ccdfView } from './view.ts';

export const ccdfOptions = {
  ...drawOptions,
  method: choice('monte-carlo', 'auto', 'importance', 'splitting', 'exhaustive')
    .default('monte-carlo')
    .describe(
      'Monte Carlo; the quickest that reaches the levels; importance sampling or splitting (to 1e-15); or every word',
    ),
  normalisation: choice('symbol', 'ensemble', 'array')
    .default('symbol')
    .describe(
      'Compare with the mean power of the same symbol, of all symbols, or of the same symbol over all antennas',
    ),
  perAntenna: flag()
    .optional()
    .describe("Count each antenna's symbol on its own. By default the worst of a symbol's antennas counts"),
  statistic: choice('peak', 'sample')
    .default('peak')
    .describe('Count the peak of each symbol, or every sample as a power meter does'),
};

function quantityOf(options: Parsed<typeof ccdfOptions>, link: Link, antennas: number): Quantity {
  const { statistic, normalisation } = options;
  const meanOver = { ensemble: 0, symbol: 1, array: antennas }[normalisation];
  const importance = {
    covers: !whyNoImportance(link, statistic),
    sampler: (): Sampler => importanceSampler(options, link),
  };
  return statistic === 'sample'
    ? { importance, job: (counted) => sampleJob(counted, meanOver > 0) }
    : { importance, job: (counted) => peakJob(counted, meanOver), ratio: (moved) => peakRatio(moved, meanOver) };
}

function checkAntennaOptions({ statistic, normalisation }: Parsed<typeof ccdfOptions>, antennas: number): void {
  if (normalisation !== 'array') return;
  if (antennas === 1)
    refuse('normalisation', '"array" is the mean over several antennas, and this link has one. Use "symbol".');
  if (statistic === 'sample')
    refuse('normalisation', '"array" is for the peaks of symbols. Use "ensemble", or the statistic "peak".');
}

function measureCcdf(options: Parsed<typeof ccdfOptions>, whole: Link): Measurement<CcdfOutcome> {
  const [{ statistic, perAntenna }, { transmitters }] = [options, whole.antennas];
  checkAntennaOptions(options, transmitters);
  const pooled =
    statistic === 'sample' ? 'every sample of every antenna counts' : transmitters === 1 && 'there is one antenna';
  const link = perAntenna && !pooled ? withAntennasApart(whole) : whole;
  const { frequencies } = gridOf(link);
  const measurement = measureDistribution(options, link, quantityOf(options, link, transmitters));
  const theory = lazy(() => {
    if (!link.waveform.onePointPerSubcarrier) return [];
    return statistic === 'sample' ? sampleTheory() : peakTheory(frequencies, link.antennas.transmitters);
  });
  return {
    unit: measurement.unit,
    unused: { ...measurement.unused, perAntenna: pooled },
    parts: measurement.parts,
    summarise: (tallies) => ({ ...measurement.summarise(tallies), theory: theory() }),
  };
}

/** A recording without a symbol length is one symbol, whose samples are counted against the mean of the whole. */
function recordedCcdf(
  { statistic, normalisation, method, probabilities, precisionDb }: Parsed<typeof ccdfOptions>,
  link: Link,
  source: RecordedSource,
): Measurement<CcdfOutcome> {
  if (precisionDb !== undefined)
    refuse('precisionDb', `${precisionDb} asks for more symbols, and a recording has only its own. Remove it.`);
  if (method !== 'monte-carlo' && method !== 'auto')
    refuse('method', `"${method}" chooses the symbols, and a recording has its own. Remove it.`);
  if (statistic === 'peak' && source.options.symbolLength === undefined)
    refuse(
      'statistic',
      '"peak" needs to know where the symbols of a recording lie. Give link.source.symbolLength, or use "sample".',
    );
  if (normalisation === 'array')
    refuse('normalisation', '"array" is the mean over several antennas, and a recording has one. Use "symbol".');
  const bySymbol = statistic === 'peak' || normalisation === 'symbol';
  const wanted = { probabilities, symbols: bySymbol ? { statistic, normalisation } : undefined };
  const measurement = measureRecording(link, source, wanted, ({ counted, symbols }) => ({
    ...countedDistribution(symbols ?? counted.histogram, probabilities),
    theory: statistic === 'sample' ? sampleTheory() : [],
  }));
  const whole = 'a recording is counted whole';
  return { ...measurement, unused: { moves: whole, maxSymbols: whole, perAntenna: 'a recording has one antenna' } };
}

export const levelProbability = real(1e-15, 0.999)
  .default(1e-3)
  .describe('The probability at which PAPRs are compared');

/** The CCDF into the amplifier under the default conventions, for a measure that needs one level of it. */
export function measureLevel(symbols: number, probability: number, link: Link): Measurement<CcdfOutcome> {
  return measureCcdf(parseFields(ccdfOptions, { symbols, probabilities: [probability] }), {
    ...link,
    ...link.unamplified,
  });
}

export const ccdf = measureFamily<CcdfOutcome>()({
  type: 'ccdf',
  view: ccdfView,
  help: 'How often the peak-to-average power ratio exceeds each level',
  options: ccdfOptions,
  takesRecordings: true,
  build: (options, link) => (link.recorded ? recordedCcdf(options, link, link.recorded) : measureCcdf(options, link)),
});
