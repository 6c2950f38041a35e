import antennasShader from '../../../shaders/measures/ccdf-antennas.wgsl?raw';
import ccdfShader from '../../../shaders/measures/ccdf.wgsl?raw';
import type { Link } from '../../blocks/link.ts';
import { reportPowers, rowPowers } from '../../gpu/powers.ts';
import { wgsl } from '../../gpu/wgsl.ts';
import { meanPower, peakPower, power } from '../../theory/complex.ts';
import { FrameGroups, GROUPS } from '../frame-groups.ts';
import { transmitterCost, type Job } from '../measure.ts';
import { BINS, recorder, twinRecord } from './histogram.ts';
import { countSamples } from './samples.ts';

export function peakJob(link: Link, ownMean: boolean): Job {
  const { transmitters } = link.antennas;
  const groups = new FrameGroups(link, BINS);
  return {
    counters: groups.counters,
    costPerFrame: transmitterCost(link),
    samplesPerFrame: link.symbolsPerFrame,
    gpu(program) {
      const samples = link.samples.gpu(program);
      const externals = { record: recorder(program), setOf: groups.gpu(link.symbolsPerFrame), OWN_MEAN: ownMean };
      if (transmitters === 1) return reportPowers(program, samples, wgsl(ccdfShader, externals).get('report'));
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
        twinRecord(tally, groups.twin(frame), Math.max(...paprs.slice(row, row + transmitters)));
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
