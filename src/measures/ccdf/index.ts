import antennasShader from '../../../shaders/measures/ccdf-antennas.wgsl?raw';
import peakShader from '../../../shaders/measures/ccdf-peak.wgsl?raw';
import sampleShader from '../../../shaders/measures/ccdf-sample.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { reportPowers, rowPowers } from '../../gpu/powers.ts';
import { settle } from '../../gpu/samples.ts';
import { loader } from '../../gpu/values.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { choice, parseFields, real, type Parsed } from '../../options/fields.ts';
import { meanPower, peakPower, power } from '../../theory/complex.ts';
import { lazy } from '../../theory/lazy.ts';
import { gridOf, measureFamily, transformCost, type Job, type Measurement } from '../measure.ts';
import { distribution, type Distribution } from './distribution.ts';
import { draw, drawOptions } from './draw.ts';
import { peakTheory, sampleTheory, type CcdfTheory } from './formulas.ts';
import { BINS, recorder, twinRecord } from './histogram.ts';

export interface CcdfOutcome extends Distribution {
  readonly theory: readonly CcdfTheory[];
}

/** A power of 2, so that the low word of a frame's number decides its group. */
const GROUPS = 16;

type Counting = Pick<Job, 'counters' | 'gpu' | 'twin'>;

function peakJob(link: Link, ownMean: boolean): Counting {
  const { transmitters } = link.antennas;
  return {
    counters: BINS,
    gpu(program) {
      const samples = link.samples.gpu(program);
      const externals = { record: recorder(program), OWN_MEAN: ownMean };
      if (transmitters === 1) return reportPowers(samples, wgsl(peakShader, externals).get('report'));
      const largest = wgsl(antennasShader, {
        ...externals,
        powers: rowPowers(program, samples),
        ANTENNAS: transmitters,
      });
      program.each('ccdf', largest.get('visit'), samples.rows / transmitters, 1);
    },
    twin(frame, tally) {
      const paprs = link.samples.twin(frame).map((signal) => peakPower(signal) / (ownMean ? meanPower(signal) : 1));
      for (let row = 0; row < paprs.length; row += transmitters)
        twinRecord(tally, 0, Math.max(...paprs.slice(row, row + transmitters)));
    },
  };
}

function sampleJob(link: Link, ownMean: boolean): Counting {
  return {
    counters: GROUPS * BINS,
    gpu(program) {
      const samples = link.samples.gpu(program);
      const load = loader(program, settle(program, samples));
      const externals = { load, powers: rowPowers(program, samples), ROWS: samples.rows, GROUPS, OWN_MEAN: ownMean };
      const visit = wgsl(sampleShader, { ...externals, record: recorder(program) }).get('visit');
      program.each('ccdf', visit, samples.rows, samples.length);
    },
    twin(frame, tally) {
      for (const signal of link.samples.twin(frame)) {
        const mean = ownMean ? meanPower(signal) : 1;
        for (const sample of signal) twinRecord(tally, frame.index % GROUPS, power(sample) / mean);
      }
    },
  };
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
  const job = {
    ...(perSample ? sampleJob : peakJob)(link, normalisation === 'symbol'),
    costPerFrame: link.symbolsPerFrame * link.antennas.transmitters * transformCost(points),
    samplesPerFrame: link.symbolsPerFrame,
  };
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
