import ccdfShader from '../../../shaders/measures/ccdf.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { reportPowers, rowPowers } from '../../gpu/powers.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { meanPower, peakPower, power } from '../../theory/complex.ts';
import { FrameGroups, GROUPS } from '../frame-groups.ts';
import { transmitterCost, type Job } from '../measure.ts';
import { BINS, recorder, twinRecord } from './histogram.ts';
import { histogramJob, largestRatio, twinLargestRatios, type SymbolRatio } from './ratio.ts';
import { countSamples } from './samples.ts';

/** The PAPR of each symbol, against its own mean power or that of all symbols. */
export function peakRatio(link: Link, ownMean: boolean): SymbolRatio {
  return {
    costPerFrame: transmitterCost(link),
    gpu: (program) => largestRatio(link, rowPowers(program, link.samples.gpu(program)), ownMean),
    twin: (frame) =>
      twinLargestRatios(
        link,
        link.samples.twin(frame).map((signal) => peakPower(signal) / (ownMean ? meanPower(signal) : 1)),
      ),
  };
}

export function peakJob(link: Link, ownMean: boolean): Job {
  const job = histogramJob(link, peakRatio(link, ownMean));
  if (link.antennas.transmitters > 1) return job;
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
    gpu(program) {
      const made = samples.gpu(program);
      countSamples(program, made, ownMean, made.subcarriers && link.waveform.band?.(made.subcarriers, program).input);
    },
    twin(frame, tally) {
      for (const signal of samples.twin(frame)) {
        const mean = ownMean ? meanPower(signal) : 1;
        for (const sample of signal) twinRecord(tally, frame.index % GROUPS, power(sample) / mean);
      }
    },
  };
}
