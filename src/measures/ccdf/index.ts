import type { Link } from '../../blocks/link.ts';
import { choice, parseFields, real, type Parsed } from '../../options/fields.ts';

import { lazy } from '../../theory/lazy.ts';
import { gridOf, measureFamily, type Measurement } from '../measure.ts';
import { distribution, type Distribution } from './distribution.ts';
import { draw, drawOptions } from './draw.ts';
import { peakTheory, sampleTheory, type CcdfTheory } from './formulas.ts';
import { peakJob, sampleJob } from './jobs.ts';

export interface CcdfOutcome extends Distribution {
  readonly theory: readonly CcdfTheory[];
}

export const ccdfOptions = {
  ...drawOptions,
  normalisation: choice('symbol', 'ensemble')
    .default('symbol')
    .describe('Compare with the mean power of the same symbol, or of all symbols'),
  statistic: choice('peak', 'sample')
    .default('peak')
    .describe('Count the peak of each symbol, or every sample as a power meter does'),
};

export function measureCcdf(options: Parsed<typeof ccdfOptions>, whole: Link): Measurement<CcdfOutcome> {
  const { probabilities, normalisation, statistic } = options;
  const { link, frames, exact } = draw(options, whole);
  const { points, frequencies } = gridOf(link);
  const perSample = statistic === 'sample';
  const job = (perSample ? sampleJob : peakJob)(link, normalisation === 'symbol');
  const theory = lazy(() => {
    if (link.settings.waveform.type !== 'ofdm') return [];
    return perSample ? sampleTheory() : peakTheory(frequencies, link.antennas.transmitters);
  });
  return {
    unit: 'symbols',
    parts: [{ job, frames }],
    summarise: ([tally]) => ({
      ...distribution(tally.counters, probabilities, { perIndependent: perSample ? points : 1, exact: exact(tally) }),
      theory: theory(),
    }),
  };
}

export const levelProbability = real(1e-15, 0.999)
  .default(1e-3)
  .describe('The probability at which PAPRs are compared');

/** The CCDF under the default conventions, for a measure that needs one level of it. */
export function measureLevel(symbols: number, probability: number, link: Link): Measurement<CcdfOutcome> {
  return measureCcdf(parseFields(ccdfOptions, { symbols, probabilities: [probability] }), link);
}

export const ccdf = measureFamily<CcdfOutcome>()({
  type: 'ccdf',
  help: 'How often the peak-to-average power ratio exceeds each level',
  options: ccdfOptions,
  build: measureCcdf,
});
