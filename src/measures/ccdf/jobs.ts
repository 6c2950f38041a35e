import ccdfShader from '../../../shaders/measures/ccdf.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { reportPowers, rowPowers } from '../../gpu/graph/powers.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { meanPower, peakPower, power } from '../../theory/complex.ts';
import { sum } from '../../theory/integers.ts';
import { FrameGroups, GROUPS } from '../frame-groups.ts';
import { transmitterCost, type Job } from '../measure.ts';
import { BINS, recorder, twinRecord } from './histogram.ts';
import { againstArray, histogramJob, largestRatio, twinLargestRatios, type SymbolRatio } from './ratio.ts';
import { countSamples } from './samples.ts';

/** The antennas over which a symbol's mean power is taken for its PAPR. 0 takes the ensemble mean. */
export type MeanOver = number;

/** The PAPR of each symbol. */
export function peakRatio(link: Link, meanOver: MeanOver): SymbolRatio {
  return {
    costPerFrame: transmitterCost(link),
    gpu(program) {
      const powers = rowPowers(program, link.samples.gpu(program));
      return largestRatio(link, meanOver > 1 ? againstArray(powers, meanOver) : powers, meanOver > 0);
    },
    twin(frame) {
      const rows = link.samples.twin(frame);
      const means = rows.map(meanPower);
      const meanAt = (row: number): number => sum(means.slice(row - (row % meanOver)).slice(0, meanOver)) / meanOver;
      return twinLargestRatios(
        link,
        rows.map((signal, row) => peakPower(signal) / (meanOver > 0 ? meanAt(row) : 1)),
      );
    },
  };
}

export function peakJob(link: Link, meanOver: MeanOver): Job {
  const [job, ownMean] = [histogramJob(link, peakRatio(link, meanOver)), meanOver > 0];
  if (link.antennas.transmitters > 1 || meanOver > 1) return job;
  // With one antenna, the kernel that makes a symbol counts its PAPR too.
  return {
    ...job,
    gpu(program) {
      const setOf = new FrameGroups(link, BINS).gpu(link.symbolsPerFrame);
      const report = wgsl(ccdfShader, { record: recorder(program), setOf, OWN_MEAN: ownMean }).get('report');
      reportPowers(program, link.samples.gpu(program), report);
    },
  };
}

export function sampleJob(link: Link, ownMean: boolean): Job {
  const samples = ownMean ? link.samples : link.everySample;
  return {
    counters: GROUPS * BINS,
    costPerFrame: transmitterCost(link),
    samplesPerFrame: link.symbolsPerFrame,
    gpu: (program) => countSamples(program, samples.gpu(program), ownMean),
    twin(frame, tally) {
      for (const signal of samples.twin(frame)) {
        const mean = ownMean ? meanPower(signal) : 1;
        for (const sample of signal) twinRecord(tally, frame.index % GROUPS, power(sample) / mean);
      }
    },
  };
}
